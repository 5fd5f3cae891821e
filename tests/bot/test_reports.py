import html
import io
import json
import re
import subprocess

import openpyxl
import pytest
from PIL import Image

from tests.support.documents import CALC, CHROMIUM, pages_of, recalculated
from tests.support.firms import sample_paths, sample_text
from tests.support.key_figures import SAFE_YEAR, summary_table

MARKUP_NAME = "=A1 <b>x</b> #panic() $_{$ *y* s.r.o."
PHONE = """<iframe src="report.html" style="width: 360px; height: 700px; border: 0" onload="
  const page = this.contentDocument;
  document.body.textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    pictures: [...page.images].map(image => image.naturalWidth > 0 && image.width > 250),
    title: page.querySelector('h1').textContent,
    fetching: page.querySelectorAll('script, link, [src]:not([src^=data])').length,
  })"></iframe>"""


@pytest.fixture
def oddly_named(tmp_path):
    (path := tmp_path / "firm.tsv").write_text(sample_text("oseva").replace("OSEVA UNI, a. s.", MARKUP_NAME, 1))
    return path


def test_the_pdf_has_a_one_page_summary_and_every_section(cli, tmp_path):
    cli("report", *sample_paths("prefa"), "-o", tmp_path / "out.pdf")
    summary, advice, *rest = pages_of(tmp_path / "out.pdf")
    assert all(words in summary for words in ("šedá zóna", "Silné stránky", "Peníze leží ve fakturách", "1,09"))
    assert advice.startswith("Doporučení") and "Faktoring 35,8 mil. Kč" in advice
    assert all(words in "".join(rest) for words in ("865 508", "Tomczak", "Metod"))


def test_a_pdf_for_a_micro_firm_and_a_name_that_looks_like_markup(cli, tmp_path, oddly_named):
    micro = tmp_path / "micro.csv"
    micro.write_text("v tis. Kč\n;2024\nAktiva celkem;1200\nOběžná aktiva;800\nVlastní kapitál;450\nCizí zdroje;750")
    for path, words in ((micro, "1,20 mil. Kč"), (oddly_named, MARKUP_NAME)):
        cli("report", path, "-o", tmp_path / "out.pdf")
        assert words in pages_of(tmp_path / "out.pdf")[0]


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_the_page_fits_a_phone_and_fetches_nothing(cli, tmp_path, oddly_named):
    cli("report", oddly_named, "--sector", "agriculture", "-o", tmp_path / "report.html")
    (tmp_path / "phone.html").write_text(PHONE)
    flags = ["--headless", "--no-sandbox", "--allow-file-access-from-files", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = [CHROMIUM, *flags, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", tmp_path / "phone.html"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True)
    found = json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout, re.DOTALL)[1]))
    assert MARKUP_NAME in found.pop("title")
    assert found == {"overflow": 0, "pictures": [True] * 9, "fetching": 0}


@pytest.mark.skipif(not CALC, reason="LibreOffice Calc is not installed")
@pytest.mark.parametrize(
    ("firm", "options"),
    [("prefa", ()), ("oseva", ("--set", "balances=average", "--set", "days=365")), ("xy", ()), ("half-year", ())],
)
def test_the_workbooks_formulas_recalculate_to_the_json(cli, tmp_path, firm, options):
    (interim := tmp_path / "interim.csv").write_text(summary_table("30.6.2024", {**SAFE_YEAR, "months": 6}))
    files = sample_paths(firm) or [interim, "--months", 6]
    cli("report", *files, *options, "-o", path := tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(path)
    sheet = recalculated(book, path).worksheets[0]
    rows = list(sheet.iter_rows(min_row=3, values_only=True))
    assert len(rows) > 100 and all(row[2].data_type == "f" for row in book.worksheets[0].iter_rows(min_row=3))
    for column, period in enumerate(cli("analyze", *files, *options, "--json")["periods"], 2):
        for row in rows:
            expected = period["values"][row[1]]
            rounding = 0.51 if isinstance(expected, int) else 1e-5
            assert row[column] == ("–" if expected is None else pytest.approx(expected, abs=rounding)), row[1]


def test_a_name_stays_text_in_the_workbook(cli, tmp_path, oddly_named):
    cli("report", oddly_named, "-o", tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").worksheets[0]["A1"]
    assert cell.data_type == "s" and cell.value.startswith(MARKUP_NAME)


def test_the_chat_sends_a_chart_and_a_report(chat):
    chat.send(sample_text("prefa"))
    chat.say("faktoring")
    chat.tap("Graf před a po")
    picture = Image.open(io.BytesIO(chat.replies[0].attachment.data))
    assert picture.width >= 900 and len(picture.convert("L").getcolors()) > 50
    chat.say("pošli mi zprávu v pdf")
    assert chat.replies[-1].attachment.data.startswith(b"%PDF")
