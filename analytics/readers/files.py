"""Recognising a file by its content and handing it to its reader."""

import io
import re
import zipfile
import zlib
from collections.abc import Sequence
from functools import partial
from pathlib import PurePosixPath

from analytics.problems import Refusal
from analytics.readers.delimited import decode, text_grid
from analytics.readers.grids import read_sheets
from analytics.readers.invoice_lists.pohoda import read_pohoda
from analytics.readers.limits import MEGABYTE, require_within
from analytics.readers.reading import Batch, Progress, Reading, Upload
from analytics.readers.settling import share_units
from analytics.readers.spreadsheet import markup_grid, workbook_grids
from analytics.readers.tax_return import elements, read_tax_return

_IMAGE = re.compile(rb"\xff\xd8\xff|\x89PNG|II\*\x00|MM\x00\*|RIFF....WEBP|GIF8|BM....\x00\x00", re.DOTALL)
# A text may begin with "<" too, as in "<název firmy>"; markup goes on with a declaration, attributes or another tag.
_MARKUP = re.compile(r"\s*<(?:[?!]|[\w:.-]+(?:\s+[\w:.-]+\s*=|\s*/?>[^<\n;\t]*\s*<))")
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
    if not _MARKUP.match(text):
        return read_sheets([text_grid(text)], file.name)
    if re.search(r"(?i)<table[ >]", text) and "<!ENTITY" not in text:
        return read_sheets([markup_grid(text)], file.name)
    return _read_xml(text, file.name)


def _read_xml(text: str, source: str) -> Reading:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*\?>", "", text))
    except DefusedXmlException as error:
        raise Refusal("xml_entities") from error
    except ElementTree.ParseError as error:
        raise Refusal("damaged") from error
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
