"""Text tables: CSV with any usual separator and encoding, and tables pasted into a chat."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from analytics.problems import Refusal
from analytics.readers.limits import require_within
from analytics.readers.reading import Grid
from analytics.readers.spaced.invoices import invoice_grid
from analytics.readers.spaced.statements import statement_grid

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Not beside a digit: what one code page reads as a letter is another's space between thousands.
_CZECH_LETTER = re.compile(r"(?<!\d)[áčďéěíňóřšťúůýžäôľÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ–](?!\d)")
_NUMBER_WITH_COMMAS = re.compile(r"[-−–(]?(?:\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d[\d.\u00a0\u202f]*,(?:\d\d?|-))\)?")


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _BOMS if data.startswith(mark)), None)
    if encoding is None and data[:2000].count(0) > len(data[:2000]) / 5:
        encoding = "utf-16-le" if data[1:2000:2].count(0) > data[0:2000:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # General detectors confuse these code pages, which differ in three letters; counting Czech letters does not.
        readings = [data.decode(page, "replace") for page in ("utf-8", "cp1250", "iso-8859-2", "cp852")]
        text = max(readings, key=lambda each: len(_CZECH_LETTER.findall(each[:50_000])))
    text = text.rstrip("\x00\x1a")
    if len(re.findall(r"[\x00-\x08\x0e-\x1f]", text[:5000])) > len(text[:5000]) / 100:
        raise Refusal("unknown_format")
    return unicodedata.normalize("NFC", text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


def text_grid(text: str, *, is_limited: bool = True) -> Grid:
    text = re.sub(r"\A\"?sep=.\"?\n", "\n", text.replace("\x00", "").replace("\ufeff", ""))
    lines = text.split("\n")
    # A short table may have more lines of titles than of figures, so a line with several separators counts as well.
    separator = _separator([line for line in lines[:2000] if re.search(r"\d", line) or line.count(";") > 1])
    require_within("cells", len(lines) + text.count(separator or " ") * (is_limited or not separator))
    if separator is None:
        lines = [line.rstrip() for line in lines]
        return invoice_grid(lines) or statement_grid(lines)
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise Refusal("damaged") from error
    if len(rows) < len(lines) / 2:  # a stray quotation mark swallowed the lines after it
        rows = [line.split(separator) for line in lines]
    return Grid([[" ".join(cell.split()) for cell in row] for row in rows])


def _separator(lines: Sequence[str]) -> str | None:
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    is_comma_table = len(bare) > 2 and len({line.count(",") for line in bare}) == 1 and bare[0].count(",") > 3
    if is_comma_table and not all(re.search(r"[\t;|]", line) for line in bare):  # those are inside its cells
        return ","
    for separator in "\t;|":
        if sum(separator in line for line in bare) > len(bare) / 2 or _has_even_columns(bare, separator):
            return separator
    return "," if sum(map(_has_separating_comma, bare)) > len(bare) / 2 else None


def _has_even_columns(lines: Sequence[str], separator: str) -> bool:
    counts = Counter(count for line in lines if (count := line.count(separator)) > 1)
    return max(counts.values(), default=0) >= max(2, len(lines) / 4)


def _has_separating_comma(line: str) -> bool:
    """A comma within a number, or one between two words of a label, separates nothing."""
    first, *others = line.split(" ")
    rest = " ".join([first, *(word for word in others if not _NUMBER_WITH_COMMAS.fullmatch(word))])
    return bool(re.search(r",(?! [^\W\d])(?!\d\d?(?: |$))", rest))
