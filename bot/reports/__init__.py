"""Charts, and the PDF, XLSX and HTML reports. The drawing libraries load only when one is asked for."""

import re
from typing import TYPE_CHECKING

from analytics.text import fold

if TYPE_CHECKING:
    from bot.views.case import Case

FORMATS = ("pdf", "xlsx", "html")
PACK_FORMATS = ("pdf", "html")
CHARTS = ("scores", "business", "liquidity", "cycle", "structure", "du_pont", "waterfall", "spider")


def file_name(title: str, kind: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", fold(title)).strip("-") + f".{kind}"


def make_report(case: "Case", kind: str) -> bytes:
    if kind == "xlsx":
        from bot.reports.workbook import workbook

        return workbook(case)
    from bot.reports import content, pages

    return (pages.pdf if kind == "pdf" else pages.html)(content.report_document(case))


def make_pack(case: "Case", kind: str = "pdf") -> bytes:
    from bot.reports import pack, pages

    return (pages.pdf if kind == "pdf" else pages.html)(pack.pack_document(case))
