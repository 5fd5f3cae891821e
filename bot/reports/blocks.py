"""The blocks that a document is made of, which the PDF and the web page each lay out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from bot.locales import BOLD, UNBOLD
from bot.views.case import Case

Block = dict[str, Any]
_PICTOGRAMS = re.compile("[\U0001f300-\U0001faff⚪✅❗❌⛔❓➡▫➕✏]\ufe0f? ?")


class Document(NamedTuple):
    language: str
    title: str
    subtitle: str
    blocks: Sequence[Block]
    pictures: Mapping[str, bytes]  # by name


def titled(case: Case, kind: str) -> str:
    ico = f", IČO {case.firm.ico}" if case.firm.ico and case.firm.name else ""
    return f"{kind}: {case.name}{ico}"


def bare(line: str) -> str:
    return _PICTOGRAMS.sub("", line).strip(BOLD + UNBOLD)


def text(whole: str | None, *, is_small: bool = False) -> Iterator[Block]:
    """A paragraph for each line; its runs alternate between plain and bold."""
    for line in (whole or "").splitlines():
        if shown := _PICTOGRAMS.sub("", line).replace("⚠", "!"):
            runs = re.split(f"[{BOLD}{UNBOLD}]", shown)
            yield {"kind": "text", "runs": runs, "priced": line.startswith("💡"), "small": is_small}


def heading(title: str, *, new_page: bool = False) -> Block:
    return {"kind": "heading", "text": title, "new_page": new_page}


def table(header: Sequence[str], rows: Sequence[Sequence[str]], strong: Sequence[int] = ()) -> Iterator[Block]:
    if rows:
        cells = [[cell.replace("⚠", "!") for cell in row] for row in rows]
        yield {"kind": "table", "header": list(header), "rows": cells, "strong": list(strong)}


def picture(name: str, title: str, width: int = 100) -> Block:
    """`width` is in percent of the page."""
    return {"kind": "picture", "name": name, "title": title, "width": width}
