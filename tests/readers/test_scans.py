import csv
from dataclasses import replace

import pytest

from analytics.analysis import Analysis
from analytics.readers.reading import Grid, Upload
from analytics.readers.settling import one_firm
from analytics.readers.tables.assemble import read_grids
from analytics.readers.worker import read_safely
from tests.support import writers
from tests.support.firms import SHARED, random_rows

YEARS = [random_rows(1), random_rows(2)]


@pytest.mark.skipif(not SHARED.exists(), reason="the real scans are in ../shared, which is absent")
@pytest.mark.parametrize("name", ["amber-2024.pdf", "isotra-2019.pdf"])
def test_real_scans(name):
    pages = []
    batch = read_safely([Upload(name, (SHARED / "scans" / name).read_bytes())], lambda done, total: pages.append(done))
    analysis = Analysis(one_firm(batch.readings))
    expected = [
        row
        for row in csv.DictReader((SHARED / "scans" / "expected.csv").read_text().splitlines())
        if name.startswith(row["firm"])
    ]
    assert [analysis.in_year(int(row["year"]))[row["id"]] for row in expected] == [
        float(row["value"]) for row in expected
    ]
    assert len(expected) == 12 and analysis.problems == [] and pages[:3] == [0, 1, 2]


def misread(*slips):
    """The statements as a scan would give them, with some cells (a label, a column, a new value) read wrongly."""
    parts = writers.tables(YEARS, writers.Style(numbers="plain", row_numbers=False))
    for label, column, value in slips:
        next(row for part in parts for row in part if label in row)[column] = value
    grids = [
        Grid([[c if isinstance(c, str) else float(c) for c in row] for row in part], str(n), paged=True, scanned=True)
        for n, part in enumerate(parts, 1)
    ]
    analysis = Analysis(one_firm([read_grids(grids, "scan")]))
    return analysis, {(each.code, each.details.get("row")) for each in analysis.problems}


@pytest.mark.parametrize("value", [77, ""])
def test_a_misread_that_two_sums_pin_down_is_repaired_and_said(value):
    analysis, problems = misread(("Oběžná aktiva", 4, value))
    assert analysis.latest["current_assets"] == 1000 * YEARS[1]["assets"]["current_assets"]
    assert problems == {("repaired_figure", "current_assets")}


def test_a_misread_that_the_sums_cannot_place_is_never_repaired():
    analysis, problems = misread(("Tržby z prodeje výrobků a služeb", 2, YEARS[1]["income"]["product_sales"] + 700))
    assert ("unconfirmed_figure", "product_sales") in problems and "repaired_figure" not in {
        code for code, _ in problems
    }
    assert "unconfirmed" in analysis.latest.note("sales").reasons and analysis.latest.note("current_ratio") is None


def test_the_chat_puts_an_unconfirmed_figure_to_the_user(chat):
    from analytics.readers.reading import Batch
    from bot.records.messages import Event

    right = YEARS[1]["income"]["product_sales"]
    parts = writers.tables(YEARS, writers.Style(numbers="plain", row_numbers=False, drop_zeros=True))
    next(row for row in parts[2] if "Tržby z prodeje výrobků a služeb" in row)[2] = right + 700
    grids = [Grid([[str(cell) for cell in row] for row in part], str(n)) for n, part in enumerate(parts, 1)]
    reading = read_grids([replace(grid, paged=True, scanned=True) for grid in grids], "scan")
    assert "součty to nepotvrzují" in chat.event(Event(files=Batch((reading,))), "scan")
    assert "Tržby z prodeje výrobků" in chat.tap("Ověřit")
    assert "neověřen" not in chat.say(str(right))
    assert chat.firm.analysis({}).problems == []
