"""Time and memory to read each format, at its usual size and at ten times that.

Usage: python -m benchmarks.formats [FILE...]        (with files, measures those instead)

The time is that of the capped reader process, from its start to its answer, as the bot waits for it.
"""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measuring import run_measured
from tests.support import writers
from tests.support.firms import random_rows

_READ = """
import pathlib, sys, time
from analytics.readers.reading import Upload
from analytics.readers.settling import one_firm
from analytics.readers.worker import read_safely
uploads = [Upload(name, pathlib.Path(name).read_bytes()) for name in sys.argv[2:]]
started = time.perf_counter()
batch = read_safely(uploads)
pathlib.Path(sys.argv[1]).write_text(str(time.perf_counter() - started))
assert not batch.refusals and one_firm(batch.readings).periods
"""


def samples() -> Iterator[tuple[str, list[bytes]]]:
    for count in (2, 20):
        years = [random_rows(year) for year in range(count)]
        parts = writers.tables(years, writers.Style(statutory=count == 2))
        for name in ("text", "xlsx", "xls", "ods"):
            yield f"{name}, {count} years", [getattr(writers, f"as_{name}")(parts)]
        returns = [writers.as_tax_return(years[: at + 2], 2016 + at) for at in range(count // 2)]
        yield f"tax return, {len(returns)} files", returns
        rows = writers.trial_balance(years[0])
        pieces = count * 2
        accounts = [
            [account + piece, name, *(amount / pieces for amount in amounts)]
            for account, name, *amounts in rows[3:-1]
            for piece in range(pieces)
        ]
        yield f"trial balance, {len(accounts)} accounts", [writers.as_xlsx([rows[:3] + accounts])]
    parts = writers.tables([random_rows(1), random_rows(2)], writers.Style(drop_zeros=True))
    for prose in (0, 36):
        report = writers.as_pdf(parts, before=prose // 2, after=prose // 2)
        pages = writers.page_pictures(report)
        yield f"text PDF, {len(pages)} pages", [report]
        yield f"scanned PDF, {len(pages)} pages", [writers.as_scan(report)]
        if not prose:
            yield f"photos, {len(pages)}", [writers.as_photo(page, seed) for seed, page in enumerate(pages)]


def measured(files: Sequence[bytes]) -> tuple[float, float]:
    """Seconds and megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        clock, paths = Path(folder, "seconds"), [Path(folder, f"file{number}") for number in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            path.write_bytes(data)
        _, megabytes = run_measured([sys.executable, "-c", _READ, clock, *paths])
        return float(clock.read_text()), megabytes


def main() -> None:
    given = [(Path(name).name, [Path(name).read_bytes()]) for name in sys.argv[1:]]
    for name, files in given or samples():
        print("{}: {:.2f} s, {:.0f} MB".format(name, *measured(files)), flush=True)


if __name__ == "__main__":
    main()
