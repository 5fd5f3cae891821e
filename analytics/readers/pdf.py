"""PDF files: text with positions where a page has it, OCR where the page is a picture."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import pypdfium2 as pdfium
from pypdfium2 import raw

from analytics.problems import Refusal
from analytics.readers.geometry import Box, page_grids
from analytics.readers.grids import read_list
from analytics.readers.limits import require_within
from analytics.readers.listing import heads_a_list, listing_grid
from analytics.readers.reading import Grid, Progress, Reading
from analytics.readers.tables.assemble import looks_like_statement, read_grids
from analytics.readers.tables.labels import STRONG, best_score
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES
from analytics.text import fold

_CELL_GAP = 0.62  # of a line's height: wider than the space between words or thousands
_WORD_GAP = 0.1
_RENDERED_SIDE = 2340  # A4 at 200 dpi
_BANK_STATEMENT = re.compile(r"vypis z (?:\w+ )?uctu|pocatecni zustatek|account statement")
_RULING = "|¦│┃║"
_PAGES_BEFORE_A_LIST, _COVER_LINES = 2, 25


def read_pdf(data: bytes, source: str, progress: Progress) -> Reading:
    try:
        document = pdfium.PdfDocument(data)
        document.init_forms()
        require_within("pages", len(document))
        if listed := _read_as_list(document, source):
            return listed
        grids, pictures = _text_pages(document)
    except pdfium.PdfiumError as error:
        raise Refusal("password" if "password" in str(error).lower() else "damaged") from error
    try:
        cover = document[0].get_textpage().get_text_range().splitlines()[:_COVER_LINES] if len(document) else []
        reading = read_grids(grids, source, [[line] for line in cover])
        if not pictures or {ASSETS, LIABILITIES, INCOME} <= {column.part.kind for column in reading.columns}:
            return reading
    except Refusal as refusal:
        if refusal.code == "not_a_statement" and _BANK_STATEMENT.search(fold(" ".join(cover))):
            raise Refusal("bank_pdf") from None
        if not pictures or refusal.code != "not_a_statement":
            raise
    require_within("scanned_pages", len(pictures))
    from analytics.readers.scans.pages import read_scan

    return read_scan({number: partial(_render, document, number) for number in pictures}, grids, source, progress)


def _read_as_list(document: Any, source: str) -> Reading | None:
    def boxes(page: Any) -> list[Box]:
        return [] if _has_hidden_text(page) else list(_text_boxes(page.get_textpage()))

    if not any(heads_a_list(boxes(document[at])) for at in range(min(len(document), _PAGES_BEFORE_A_LIST))):
        return None
    return read_list(listing_grid([boxes(page) for page in document]), source)


def _text_pages(document: Any) -> tuple[list[Grid], list[int]]:
    grids: list[Grid] = []
    pictures = []
    for number, page in enumerate(document, 1):
        text = page.get_textpage()
        lines = text.get_text_range().splitlines()
        continuing = bool(grids) and grids[-1].page == str(number - 1)
        if _is_picture(page, len(lines)) and (len(lines) < 12 or _has_hidden_text(page)):
            pictures.append(number)
            continue
        words = " ".join(lines).split()
        if sum(len(word) == 1 for word in words) > 0.7 * len(words):
            lines = [box.text for box in _text_boxes(text)]
        labels = (re.sub(r"[\d\s.,()-]+$", "", line) for line in lines if len(line) < 220)
        if len(document) > 3 and not continuing and sum(best_score(label) >= STRONG for label in labels) < 3:
            pictures += [number] if _is_picture(page, len(lines)) else []
            continue
        found = page_grids([*_text_boxes(text), *_field_boxes(document, page)], number)
        if any(looks_like_statement(grid, continuing=continuing) for grid in found):
            grids += found
        elif _is_picture(page, len(lines)):
            pictures.append(number)
    return grids, pictures


def _is_picture(page: Any, text_lines: int) -> bool:
    width, height = page.get_size()
    area = 0.0
    for image in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE], max_depth=3):
        left, bottom, right, top = image.get_bounds()
        # An image inside a form object reports its own coordinates, which say nothing of its size on the page.
        area += width * height if image.level and min(image.get_px_size()) > 600 else (right - left) * (top - bottom)
    return area > 0.15 * width * height or (text_lines < 3 and raw.FPDFPage_CountObjects(page) > 200)


def _has_hidden_text(page: Any) -> bool:
    """A scanner's own text layer is too unreliable for figures."""
    texts = page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT], max_depth=3)
    return any(raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for text in texts)


def _text_boxes(text: Any) -> Iterator[Box]:
    count = text.count_chars()
    angles = Counter(round(raw.FPDFText_GetCharAngle(text, at) / (math.pi / 2)) % 4 for at in range(0, count, 7))
    turns = angles.most_common(1)[0][0] if angles else 0
    run: Box | None = None
    spaced, width = False, 0.0
    for at in range(count):
        letter = chr(raw.FPDFText_GetUnicode(text, at)).replace("\x02", "-").replace("\ufffe", "-")
        if letter in _RULING:  # a table drawn with characters
            yield from _split_figures(run)
            run = None
            continue
        if letter.isspace() or not letter.isprintable():
            spaced = spaced or not raw.FPDFText_IsGenerated(text, at)  # the library's own guesses can part every letter
            continue
        left, bottom, right, top = text.get_charbox(at, loose=True)
        for _ in range(turns):
            left, bottom, right, top = -top, left, -bottom, right
        box, height = Box(letter, left, right, -top, -bottom), top - bottom
        # In a typewriter font a space is as wide as a letter, and every letter as wide as the one before.
        typewriter = abs(right - left - width) < 0.01 * width
        reach, width = max(_CELL_GAP * height, 1.15 * width * typewriter), right - left
        if run and abs(box.y - run.y) < 0.4 * height and -0.8 * height < box.left - run.right < reach:
            spaced = spaced or box.left - run.right > _WORD_GAP * height
            run = Box(run.text + " " * spaced + letter, run.left, max(run.right, right), run.top, run.bottom)
        else:
            yield from _split_figures(run)
            run = box
        spaced = False
    yield from _split_figures(run)


def _split_figures(box: Box | None) -> Iterator[Box]:
    """Part a row number from the label or the figure that it almost touches."""
    if box is None:
        return
    match = re.fullmatch(r"(.*[^\W\d]{3}\W*) (\d{2,3})|(0\d\d?) (-?\d[\d ]*)", box.text)
    if match is None or re.search(r"(?i)[uú][cč]t|praha", box.text):
        yield box
        return
    first, second = (text for text in match.groups() if text)
    cut = box.right - (box.right - box.left) * len(second) / len(box.text)
    yield Box(first, box.left, cut - 1, box.top, box.bottom)
    yield Box(second, cut, box.right, box.top, box.bottom)


def _field_boxes(document: Any, page: Any) -> Iterator[Box]:
    for at in range(raw.FPDFPage_GetAnnotCount(page) if document.formenv else 0):
        annotation, area = raw.FPDFPage_GetAnnot(page, at), raw.FS_RECTF()
        buffer = (ctypes.c_ushort * 256)()
        size = raw.FPDFAnnot_GetFormFieldValue(document.formenv, annotation, buffer, ctypes.sizeof(buffer))
        raw.FPDFAnnot_GetRect(annotation, area)
        raw.FPDFPage_CloseAnnot(annotation)
        if value := bytes(buffer)[: max(0, size - 2)].decode("utf-16-le", "ignore").strip("\x00 "):
            margin = (area.right - area.left) / 10
            yield Box(value, area.left + margin, area.right - margin, -area.top, -area.bottom)


def _render(document: Any, number: int) -> Any:
    page = document[number - 1]
    return page.render(scale=_RENDERED_SIDE / max(page.get_size()), grayscale=True).to_numpy().squeeze().copy()
