"""A scanned report, read whole, against stock RapidOCR on six of its statement pages in the same run.

Usage: python -m benchmarks.scan FILE.pdf FIRST_STATEMENT_PAGE
"""

import sys
import time
from pathlib import Path

from benchmarks.formats import measured
from tests.support.writers import page_pictures

STOCK_PAGES = 6


def stock_seconds(report: bytes, first_page: int) -> float:
    """With the default settings at 200 dpi, and without the time to load the models or to render."""
    from analytics.readers.scans.ocr import RapidOCR  # that package turns the runtime's telemetry off first

    pages = page_pictures(report)[first_page - 1 :][:STOCK_PAGES]
    engine, started = RapidOCR(params={"Global.log_level": "critical"}), time.perf_counter()
    for page in pages:
        engine(page.convert("RGB"))
    return time.perf_counter() - started


def main() -> None:
    report, first_page = Path(sys.argv[1]).read_bytes(), int(sys.argv[2])
    seconds, megabytes = measured([report])
    print(f"the whole report: {seconds:.1f} s, {megabytes:.0f} MB", flush=True)
    print(f"stock RapidOCR, {STOCK_PAGES} pages: {stock_seconds(report, first_page):.1f} s")


if __name__ == "__main__":
    main()
