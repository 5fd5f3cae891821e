"""Opening the reports as their readers do."""

import shutil
import subprocess

import openpyxl
import pypdfium2

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
CALC = shutil.which("localc")


def pages_of(path):
    return [page.get_textpage().get_text_range().replace("\u00a0", " ") for page in pypdfium2.PdfDocument(path)]


def recalculated(book, path):
    """Saving drops the stored results, so that every value that comes back is LibreOffice's own."""
    book.save(path)
    command = [
        CALC,
        f"-env:UserInstallation={(path.parent / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        "xlsx",
    ]
    subprocess.run([*command, "--outdir", path.parent / "new", path], capture_output=True, timeout=120, check=True)
    return openpyxl.load_workbook(path.parent / "new" / path.name, data_only=True)
