"""Recognising a file by its content and handing it to its reader."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import PurePosixPath
from typing import TypeVar

from analytics.problems import Refusal
from analytics.readers.bank import gpc, swift
from analytics.readers.bank.camt import read_camt
from analytics.readers.bank.fio import read_fio
from analytics.readers.bank.table import heading_line
from analytics.readers.delimited import decode, text_grid
from analytics.readers.grids import read_sheets
from analytics.readers.invoice_lists import programs
from analytics.readers.invoice_lists.pohoda import read_pohoda
from analytics.readers.limits import MEGABYTE, require_within
from analytics.readers.markup import child
from analytics.readers.personal_return import read_personal_return
from analytics.readers.reading import Batch, Progress, Reading, Upload
from analytics.readers.settling import share_units
from analytics.readers.spreadsheet import markup_grid, workbook_grids
from analytics.readers.tax_return import elements, read_tax_return

_IMAGE = re.compile(rb"\xff\xd8\xff|\x89PNG|II\*\x00|MM\x00\*|RIFF....WEBP|GIF8|BM....\x00\x00", re.DOTALL)
# A text may begin with "<" too, as in "<název firmy>"; markup goes on with a declaration, attributes or another tag.
_MARKUP = re.compile(r"\s*<(?:[?!]|[\w:.-]+(?:\s+[\w:.-]+\s*=|\s*/?>[^<\n;\t]*\s*<))")
_JSON = re.compile(r"\s*(?:\[\s*)?\{\s*\"")
_BY_CHILD = {
    **dict.fromkeys(("BkToCstmrStmt", "BkToCstmrAcctRpt"), read_camt),
    **dict.fromkeys(("SeznamFaktVyd", "SeznamFaktPrij"), programs.read_money),
    **dict.fromkeys(("DPFDP5", "DPFDP6", "DPFDP7", "DPFDP8"), read_personal_return),
    "LegalMonetaryTotal": programs.read_isdoc,
}
Parsed = TypeVar("Parsed")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_uploads(uploads: Sequence[Upload], progress: Progress = lambda done, total: None) -> Batch:
    """Read each file; pictures sent together are the pages of one document."""
    files, readings, refusals = [], [], []
    for upload in uploads:
        try:
            files += _unpack(upload)
        except Refusal as refusal:
            refusals.append((upload.name, refusal))
    pictures = [file for file in files if _IMAGE.match(file.data)]
    jobs = [(file.name, partial(_read_file, file, progress)) for file in files if file not in pictures]
    jobs += [(pictures[0].name, partial(_read_pictures, pictures, progress))] if pictures else []
    for name, job in jobs:
        try:
            readings.append(job())
        except Refusal as refusal:
            refusals.append((name, refusal))
    return Batch(tuple(share_units(readings)), tuple(refusals))


def _unpack(upload: Upload) -> list[Upload]:
    require_within("megabytes", len(upload.data) / MEGABYTE)
    if not upload.data.strip(b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"):
        raise Refusal("empty")
    if not upload.data.startswith(b"PK"):
        return [upload]
    try:
        archive = zipfile.ZipFile(io.BytesIO(upload.data))
        entries = [entry for entry in archive.infolist() if not entry.is_dir()]
        require_within("unpacked_megabytes", sum(entry.file_size for entry in entries) / MEGABYTE)
        names = {entry.filename for entry in entries}
        if names & {"word/document.xml", "ppt/presentation.xml"}:
            raise Refusal("unknown_format")
        if names & {"[Content_Types].xml", "content.xml", "mimetype"}:
            return [upload]
        if any(entry.flag_bits & 1 for entry in entries):
            raise Refusal("password")
        wanted = [e for e in entries if not re.search(r"(^|/)(__MACOSX|\.[^/.]|Thumbs\.db)", e.filename)]
        if "manifest.xml" in names:  # an ISDOCX, whose other files are pictures of the invoice
            wanted = [entry for entry in wanted if entry.filename.lower().endswith(".isdoc")] or wanted
        require_within("files", len(wanted))
        if not wanted:
            raise Refusal("empty")
        wanted.sort(key=lambda entry: re.sub(r"\d+", lambda digits: digits[0].zfill(9), entry.filename))
        return [Upload(PurePosixPath(entry.filename).name, archive.read(entry)) for entry in wanted]
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, EOFError) as error:
        raise Refusal("damaged") from error


def _read_file(file: Upload, progress: Progress) -> Reading:
    if b"%PDF-" in file.data[:1024]:
        from analytics.readers.pdf import read_pdf

        return read_pdf(file.data, file.name, progress)
    if file.data.startswith((b"PK", _OLD_OFFICE)):
        return read_sheets(workbook_grids(file.data), file.name)
    text = decode(file.data)
    if gpc.HEADER.match(text):
        return gpc.read_gpc(text, file.name)
    if swift.SIGNATURE.search(text[:2000]):
        return _guarded(swift.read_mt940, text, file.name)
    if _JSON.match(text):
        return _read_json(text, file.name)
    if not _is_markup(text):
        return read_sheets([text_grid(text, is_limited=not _is_long_bank_export(text))], file.name)
    if re.search(r"(?i)<table[ >]", text) and "<!ENTITY" not in text:
        return read_sheets([markup_grid(text)], file.name)
    return _read_xml(text, file.name)


def _is_markup(text: str) -> bool:
    """A table whose first cell only looks like a tag has hardly any others."""
    if not _MARKUP.match(text):
        return False
    lines = [line for line in text[:20_000].splitlines() if line.strip()]
    is_table = sum("<" not in line and bool(re.search(r"[\t;,]", line.strip())) for line in lines) > 0.7 * len(lines)
    return not is_table or bool(re.match(r"(?i)\s*<(?:[?!]|html|table)", text))


def _is_long_bank_export(text: str) -> bool:
    """It is limited by its movements, and not by its cells."""
    return len(text) > MEGABYTE and heading_line(text_grid(text[:20_000].rpartition("\n")[0]).rows) is not None


def _guarded(read: Callable[[Parsed, str], Reading], document: Parsed, source: str) -> Reading:
    """For formats with a fixed shape, in which a missing or malformed field means that the file is damaged."""
    try:
        return read(document, source)
    except (LookupError, ValueError, TypeError, AttributeError, ArithmeticError) as error:
        raise Refusal("field_unreadable") from error


def _read_json(text: str, source: str) -> Reading:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise Refusal("damaged") from error
    if "accountStatement" in document:
        return _guarded(read_fio, document, source)
    documents = document if isinstance(document, list) else [document]
    if all(isinstance(each, dict) and {"due_on", "total"} <= each.keys() for each in documents):
        return _guarded(programs.read_fakturoid, documents, source)
    raise Refusal("not_a_statement")


def _read_xml(text: str, source: str) -> Reading:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*\?>", "", text))
    except DefusedXmlException as error:
        raise Refusal("xml_entities") from error
    except ElementTree.ParseError as error:
        raise Refusal("damaged") from error
    for mark, read in _BY_CHILD.items():
        if child(root, mark) is not None:
            return _guarded(read, root, source)
    if root.tag.endswith(("responsePack", "dataPack")):
        return read_pohoda(root, source)
    if any(next(elements(root, name), None) is not None for name in ("VetaD", "VetaUA", "VetaUB", "VetaUD")):
        return read_tax_return(root, source)
    raise Refusal("not_a_statement")


def _read_pictures(pictures: Sequence[Upload], progress: Progress) -> Reading:
    from analytics.readers.scans.image import open_image
    from analytics.readers.scans.pages import read_scan

    pages = {number: partial(open_image, picture.data) for number, picture in enumerate(pictures, 1)}
    return read_scan(pages, [], pictures[0].name, progress)
