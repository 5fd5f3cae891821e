"""What the 13 weeks hold, and that nothing in them counts twice."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from analytics.cash.forecast import Sources, forecast
from analytics.cash.history import History, with_statements
from analytics.cash.invoiced import Listed
from analytics.cash.parties import movement
from analytics.cash.said import Balance, Edit, Pause, Planned, Said
from analytics.cash.settlement import settled
from analytics.cash.simulated import SimulatedFirm
from analytics.invoices.invoice import Invoice
from analytics.problems import Refusal
from benchmarks.cash import shortfall_trial
from tests.support.bank import day, export, row, workshop
from tests.support.firms import ROOT, read

TODAY = day("2026-11-13")


def outlook(rows=None, on=None, **sources):
    (reading,) = read(export(rows or workshop(), 300_000, until=TODAY.isoformat())).readings
    return forecast(Sources(with_statements(History(), reading.bank), **sources), on)


def dated(found, kind):
    return [(each.day.isoformat(), each.amount) for each in found.items if each.kind == kind]


def invoice(number, due, amount, customer="Alfa s.r.o.", **rest):
    return Invoice(number, customer, day(due), Decimal(amount), **rest)


def test_levies_fall_on_their_legal_days_and_wages_on_the_usual_one():
    found = outlook()
    assert dated(found, "vat") == [("2026-11-25", -70_000), ("2026-12-28", -70_000), ("2027-01-25", -70_000)]
    assert [when for when, _ in dated(found, "social_insurance")] == ["2026-11-20", "2026-12-21", "2027-01-20"]
    assert dated(found, "wages") == [("2026-12-14", -210_000), ("2027-01-12", -210_000), ("2027-02-12", -210_000)]


def test_quarterly_vat_and_half_yearly_advances_keep_their_rhythm():
    rows = [each for each in workshop("2026-01-01") if not each[2].startswith("705") or each[0].month % 3 == 1]
    found = outlook(sorted([*rows, row("2026-06-15", -24_000, "7704-77628031/0710")]))
    assert (dated(found, "vat"), dated(found, "income_tax")) == ([("2027-01-25", -70_000)], [("2026-12-15", -24_000)])


def test_weeks_add_up_from_the_items():
    found = outlook()
    assert [each.end for each in found.weeks] == [TODAY + timedelta(7 * week) for week in range(1, 14)]
    for week in found.weeks:
        so_far = sum(each.amount for each in found.items if each.day <= week.end)
        assert week.closing == pytest.approx(found.opening + so_far, abs=1)
        assert week.low < week.closing < week.high and week.lowest <= week.closing
    assert found.lowest.balance == pytest.approx(min(each.lowest for each in found.weeks), abs=0.01)


def test_a_trend_is_not_extrapolated():
    rows = [(when, amount * 1.3 if amount > 0 else amount, *rest) for when, amount, *rest in workshop()]
    found = outlook(rows)
    assert abs(found.weeks[-1].closing - found.opening) < 100_000  # the past gained 380,000 a quarter


def test_nothing_after_the_date_is_looked_at():
    earlier, rows = day("2026-09-30"), workshop()
    windfall = sorted([*rows, row("2026-10-01", 9_000_000, "1/0100")])
    assert outlook(rows, earlier).weeks == outlook(windfall, earlier).weeks


def test_an_invoice_comes_when_its_customer_usually_pays():
    paid = [invoice(f"90{n}", f"2026-0{n}-01", 1000, paid_on=day(f"2026-0{n}-15")) for n in (6, 7, 9)]
    listed = (*paid, invoice("901", "2026-12-01", 5000), invoice("902", "2026-12-01", 7000, "Beta a.s."))
    found = outlook(receivables=Listed(listed, TODAY))
    assert dated(found, "invoice") == [("2026-12-01", 7000), ("2026-12-15", 5000)]


def test_a_long_overdue_invoice_is_not_counted_on():
    found = outlook(receivables=Listed((invoice("901", "2026-01-10", 500_000),), TODAY))
    assert dated(found, "invoice") == [] and "invoices_doubtful" in {each.code for each in found.problems}


def test_a_bill_takes_the_place_of_the_regular_payment_that_it_is():
    found = outlook(bills=Listed((invoice("555", "2026-12-07", 60_000, "Haly Morava s.r.o."),), TODAY))
    assert dated(found, "bill") == [("2026-12-07", -60_000)]
    assert [when for when, _ in dated(found, "rent")] == ["2027-01-05", "2027-02-05"]


@pytest.mark.parametrize(("paid", "left"), [([1000], 0), ([400], 600), ([400, 600], 0), ([-1000], 1000)])
def test_a_payment_with_its_symbol_settles_an_invoice_once(paid, left):
    listed = [invoice("FV260101", "2026-11-10", 1000, issued=day("2026-10-10"))]
    payments = [movement(date(2026, 11, at), 100 * each, symbol="0260101") for at, each in enumerate(paid, 1)]
    once = settled(listed, payments)
    assert [sum(e.amount for e in each if e.is_open) for each in (once, settled(once, payments))] == [left, left]


def test_what_the_owner_says_moves_the_curve_by_just_that():
    base, when = outlook(), day("2027-01-15")
    bought = outlook(said=Said(planned=(Planned(1, when, -300_000),)))
    assert [round(bought.at(each) - base.at(each)) for each in (when - timedelta(1), when)] == [0, -300_000]
    told = outlook(said=Said(planned=(Planned(1, day("2027-01-25"), -90_000, kind="vat"),)))
    assert told.weeks[-1].closing == pytest.approx(base.weeks[-1].closing - 20_000)
    without = outlook(said=Said(edits={"vat": Edit(amount=0)}))
    assert without.weeks[-1].closing == pytest.approx(base.weeks[-1].closing + 210_000)


def test_a_pause_in_invoicing_costs_money_only_when_those_invoices_would_be_paid():
    base, paused = outlook(), outlook(said=Said(pauses=(Pause(day("2026-12-01"), day("2026-12-31")),)))
    assert paused.at(day("2026-12-02")) == pytest.approx(base.at(day("2026-12-02")))
    assert base.weeks[-1].closing - paused.weeks[-1].closing == pytest.approx(420_000, rel=0.15)


def test_a_rough_outlook_holds_only_what_was_said_and_has_no_band():
    said = Said(Balance(TODAY, 100_000), planned=(Planned(1, day("2026-11-20"), -40_000, is_monthly=True),))
    found = forecast(Sources(said=said))
    assert found.is_rough and found.weeks[-1].low is None and found.lowest == (day("2027-01-20"), -20_000)
    with pytest.raises(Refusal, match="nothing_planned"):
        forecast(Sources(said=Said(Balance(TODAY, 100_000))))


@pytest.mark.parametrize("seed", range(4))
def test_a_simulated_shortfall_is_found_four_weeks_ahead(seed):
    real, told = shortfall_trial(SimulatedFirm(TODAY + timedelta(11 * seed), seed))
    assert (real - TODAY).days - 11 * seed >= 28 and abs((told - real).days) <= 7


def test_the_command(cli, tmp_path):
    file = ROOT / "examples" / "bank-statement.csv"
    document = cli("cash", file, "--floor", 250_000, "--overdraft", 500_000, "--json")
    assert (document["date"], document["opening"]) == ("2026-11-13", document["accounts"][0]["closing"])
    assert len(document["weeks"]) == 13 and document["bridges"][0]["way"] == "overdraft"
    assert document["shortfall"]["amount"] == pytest.approx(250_000 - document["lowest"]["balance"])
    assert cli("cash", file, "--date", "2026-10-30", "--balance", 5, "--json")["opening"] == 5
    (bare := tmp_path / "bare.csv").write_text(export(workshop()))
    assert "--balance" in cli("cash", bare, status=2)


def with_a_monthly_payer(*more):
    return sorted([*workshop(), *(row(f"2026-{m:02}-20", 300_000, "55/0100", "Kovo a.s.") for m in (7, 8, 10)), *more])


def from_kovo(*invoices, more=()):
    rows = with_a_monthly_payer(row("2026-09-21", 300_000, "55/0100", "Kovo a.s."), *more)
    found = outlook(rows, receivables=Listed(invoices, TODAY))
    return [(each.day.isoformat(), each.amount) for each in found.items if each.label.startswith("Kovo")]


def test_an_invoice_of_a_late_regular_payer_is_their_next_payment():
    assert from_kovo(invoice("901", "2026-11-25", 280_000, "Kovo a.s."))[1:] == [
        ("2026-12-21", 300_000),
        ("2027-01-20", 300_000),
    ]
    assert from_kovo(invoice("901", "2026-11-30", 280_000, "Kovo a.s.")) == [
        ("2026-11-20", 300_000),
        ("2026-12-21", 280_000),
        ("2027-01-20", 300_000),
    ]


def test_a_small_invoice_is_only_a_part_of_the_regular_payment():
    assert sum(amount for _, amount in from_kovo(invoice("901", "2026-12-15", 5000, "Kovo a.s."))) == 900_000


def test_what_is_left_of_a_part_paid_invoice_is_no_coming_payment():
    left = invoice("901", "2026-10-20", 200_000, "Kovo a.s.", billed=Decimal(500_000))
    assert sum(amount for _, amount in from_kovo(left)) == 1_100_000


def test_a_firm_that_trades_on_working_days_moves_no_money_on_others():
    daily = outlook().daily
    weekend = daily[[each.weekday() > 4 for each in daily.index]]
    assert not weekend[["inflow", "outflow"]].to_numpy().any()


def test_one_past_purchase_does_not_widen_the_band():
    usual, with_one = (
        outlook(sorted([*workshop(), *more])) for more in ([], [row("2026-08-04", -2_000_000, "9/0100")])
    )
    assert with_one.at(with_one.last_day, "spread") < 2 * usual.at(usual.last_day, "spread")
