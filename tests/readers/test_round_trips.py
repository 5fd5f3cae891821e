"""Consistent statements, written in each format with ordinary untidiness, read back as the same figures."""

import random
import re
from dataclasses import replace

import pytest
from lxml import etree

from analytics.analysis import Analysis
from tests.support import writers
from tests.support.firms import SHARED, random_rows, sample_text, statement_from, statement_of
from tests.support.writers import Style

ALWAYS = (
    "total_assets current_assets inventories cash equity liabilities short_term_debt long_term_debt net_income ebit"
).split()
IN_FULL_FORMS = "sales revenues trade_receivables trade_payables depreciation output retained_earnings".split()


def generated(seed, style):
    return [random_rows(10 * seed + year, style.layout) for year in range(2)]


def assert_same(years, style, *files):
    expected, found = Analysis(statement_from(years, style.layout)), Analysis(statement_of(*files))
    figures = ALWAYS + IN_FULL_FORMS * (style.depth > 3)
    assert {each: found.series(each) for each in figures} == {each: expected.series(each) for each in figures}
    assert [each for each in found.problems if each.code not in ("pass_through_revenue", "repaired_figure")] == []
    assert [period.end.year for period in found.statement.periods] == [2023, 2024]
    assert found.statement.name.lower().startswith("zkou")


@pytest.mark.parametrize("seed", range(40))
def test_text(seed):
    style, rng = Style.at_random(seed), random.Random(seed)
    years = generated(seed, style)
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1250", "iso-8859-2"])
    assert_same(
        years,
        style,
        writers.as_text(writers.tables(years, style), rng.choice(";,\t|"), encoding, rng.choice(["\n", "\r\n", "\r"])),
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("arrange", [list, lambda parts: [writers.stacked(parts)], writers.side_by_side])
@pytest.mark.parametrize("write", [writers.as_xlsx, writers.as_xls, writers.as_ods])
def test_spreadsheets(write, arrange, seed):
    style = Style.at_random(100 + seed)
    years = generated(seed, style)
    assert_same(years, style, write(arrange(writers.tables(years, style))))


def test_html_saved_as_a_spreadsheet():
    years = generated(1, Style())
    assert_same(years, Style(), writers.as_html(writers.tables(years)))


@pytest.mark.parametrize("seed", range(12))
def test_text_pdf(seed):
    style, rng = Style.at_random(seed), random.Random(seed)
    years = generated(seed, style)
    font = ("DejaVu Sans", "DejaVu Sans Mono", "Libertinus Serif")[seed % 3]
    pdf = writers.as_pdf(
        writers.tables(years, style), ruled=rng.random() < 0.5, before=rng.choice([0, 6]), font=font, size=8
    )
    assert_same(years, style, pdf)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("wrap", ["top", "horizon", "bottom"])
def test_text_pdf_with_wrapped_labels(wrap, seed):
    style = Style(designations=("own", "none", "glued")[seed % 3], drop_zeros=seed % 2 == 1, statutory=seed % 4 < 2)
    years = generated(seed, style)
    assert_same(years, style, writers.as_pdf(writers.tables(years, style), ruled=False, size=7, wrap=wrap))


def test_text_pdf_with_both_sides_on_one_page():
    style = Style(statutory=False, drop_zeros=True, depth=3, row_numbers=False)
    years = generated(3, style)
    assert_same(years, style, writers.as_pdf(writers.side_by_side(writers.tables(years, style)), flipped=True))


def test_a_scanned_report_and_photographs():
    style = Style(drop_zeros=True, depth=3)
    years = generated(2, style)
    parts = writers.tables(years, style)
    assert_same(years, style, writers.as_scan(writers.as_pdf(parts, before=2, after=1)))
    pages = writers.page_pictures(writers.as_pdf(parts))
    assert_same(years, style, *(writers.as_photo(page, seed, turn=seed) for seed, page in enumerate(pages)))


@pytest.mark.parametrize("seed", range(8))
def test_tax_return(seed):
    years = generated(seed, Style())
    assert_same(years, Style(), writers.as_tax_return(years))


def test_a_tax_return_gives_its_heading_and_the_registers_xml_reads_alike():
    xml = writers.as_tax_return(generated(1, Style()), uz_rad="M", uv_mena="EUR", zdobd_od="1.7.2024")
    firm = statement_of(xml)
    assert (firm.ico, firm.currency, firm.periods[-1].months, str(firm.periods[0].end)) == (
        "12345679",
        "EUR",
        6,
        "2024-06-30",
    )
    assert firm.periods[-1].parts["assets"].unit == 1_000_000 and Analysis(firm).latest["employees"] == 12
    register = xml.replace(b"<Pisemnost>", b'<UcetniZaverka xmlns="urn:x">').replace(
        b"</Pisemnost>", b"</UcetniZaverka>"
    )
    assert statement_of(register) == firm


@pytest.mark.skipif(not SHARED.exists(), reason="the tax return's schema is in ../shared, which is absent")
def test_generated_tax_returns_are_valid():
    schema = etree.XMLSchema(etree.parse(SHARED / "formats" / "dppdp9_epo2.xsd"))
    for seed in range(4):
        assert schema.validate(etree.fromstring(writers.as_tax_return(generated(seed, Style())))), schema.error_log


@pytest.mark.parametrize("seed", range(8))
def test_trial_balance(seed):
    year = random_rows(seed)
    rows = [writers.trial_balance(year, signed=seed % 2)]
    expected = Analysis(statement_from([year])).latest
    found = Analysis(statement_of((writers.as_xlsx if seed < 4 else writers.as_text)(rows))).latest
    figures = (
        "total_assets cash inventories equity liabilities provisions sales net_income personnel_costs consumption"
    ).split()
    assert {each: found[each] for each in figures} == {each: expected[each] for each in figures}
    assert (
        {"maturity_assumed", "unit_assumed"}
        <= {each.code for each in found.analysis.problems}
        <= {"maturity_assumed", "unit_assumed", "pass_through_revenue"}
    )


def _numbers(change):
    return lambda text: re.sub(
        r"(?<=\t)-?\d{1,3}( \d{3})+(?=\t|$)", lambda match: change(match[0]), text, flags=re.MULTILINE
    ).encode()


RESAVED = {
    "windows": lambda text: text.replace("\t", ";").replace("\n", "\r\n").encode("cp1250"),
    "latin2": lambda text: text.replace("–", "-").encode("iso-8859-2"),
    "utf16": lambda text: text.encode("utf-16"),
    "upper": lambda text: text.upper().encode(),
    "lower": lambda text: text.lower().encode(),
    "no accents": lambda text: writers._letters(text, Style(letters="bare")).encode(),
    "no blank lines": lambda text: text.replace("\n\n", "\n").encode(),
    "quoted commas": lambda text: writers.as_text([[line.split("\t") for line in text.splitlines()]], ","),
    "workbook": lambda text: writers.as_xlsx([[line.split("\t") for line in text.splitlines()]]),
    "hard spaces": _numbers(lambda number: number.replace(" ", "\u00a0").replace("-", "−")),
    "dots": _numbers(lambda number: number.replace(" ", ".") + ",00"),
    "commas": _numbers(lambda number: number.replace(" ", ",") + ".00"),
    "brackets": _numbers(lambda number: f"({number[1:]})" if number[0] == "-" else number),
}


@pytest.mark.parametrize("how", RESAVED)
@pytest.mark.parametrize("firm", ["prefa", "oseva", "xy"])
def test_the_samples_resaved_give_the_same_result(firm, how):
    clean, found = (Analysis(statement_of(data)) for data in (sample_text(firm), RESAVED[how](sample_text(firm))))
    assert [each.values() for each in found.results] == [each.values() for each in clean.results]
    assert [replace(each, details=each.details.get("row")) for each in found.problems] == [
        replace(each, details=each.details["row"]) for each in clean.problems
    ]
