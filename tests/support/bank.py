"""Bank statements and invoice lists, written as banks and programs export them."""

from datetime import date, timedelta

from analytics.cash.deadlines import MONTHLY_VAT, Schedule, is_working_day

OWN, SAVINGS = "2900123456/2010", "2900654321/2010"
HEADINGS = "Datum;Objem;Měna;Protiúčet;Název protiúčtu;VS;Zpráva pro příjemce"
ISDOC = """<Invoice xmlns="http://isdoc.cz/namespace/2013"><DocumentType>1</DocumentType><ID>FV7001</ID>
<IssueDate>2026-11-10</IssueDate><LocalCurrencyCode>CZK</LocalCurrencyCode>
<AccountingSupplierParty><Party><PartyIdentification><ID>27829049</ID></PartyIdentification>
<PartyName><Name>Stroje s.r.o.</Name></PartyName></Party></AccountingSupplierParty>
<AccountingCustomerParty><Party><PartyIdentification><ID>46901078</ID></PartyIdentification>
<PartyName><Name>Dílna s.r.o.</Name></PartyName></Party></AccountingCustomerParty>
<LegalMonetaryTotal><PayableAmount>121000</PayableAmount></LegalMonetaryTotal>
<PaymentMeans><Payment><Details><PaymentDueDate>2026-12-10</PaymentDueDate></Details></Payment></PaymentMeans></Invoice>"""


def day(text):
    return date.fromisoformat(text)


def czech(when):
    return f"{when:%d.%m.%Y}"


def crowns(amount):
    return f"{amount:.2f}".replace(".", ",")


def row(when, amount, account="", name="", symbol="", message=""):
    return (day(when) if isinstance(when, str) else when, amount, account, name, symbol, message)


def workshop(start="2026-05-01", end="2026-11-13"):
    """A firm that ends each month about where it began. It takes 20,000 on every working day."""
    first, last = day(start), day(end)
    days = (first + timedelta(step) for step in range((last - first).days + 1))
    rows = [
        row(each, 20_000, f"7{each:%m%d}01/0100", f"Zákazník {each:%j} s.r.o.") for each in days if is_working_day(each)
    ]

    def monthly(schedule, *payment):
        return [row(each, *payment) for each in schedule.between(first - timedelta(1), last)]

    rows += monthly(Schedule(5), -60_000, "4000001/0600", "Haly Morava s.r.o.", "77", "nájem")
    rows += monthly(Schedule(12), -100_000, "3010001/0800", "Jana Dvořáková", "", "mzda")
    rows += monthly(Schedule(12), -110_000, "3020001/0800", "Petr Svoboda", "", "mzda")
    rows += monthly(Schedule(20), -80_000, "21012-7928311/0710")
    rows += monthly(MONTHLY_VAT, -70_000, "705-77628031/0710")
    return sorted(rows)


def export(rows, opening=None, *, since=None, until=None, account=OWN, currency="CZK"):
    """`opening` is the balance before all the rows. Without it the file gives neither balances nor its account."""
    since, until = day(since) if since else rows[0][0], day(until) if until else rows[-1][0]
    own = [each for each in rows if since <= each[0] <= until]
    lines = [";".join((czech(when), crowns(amount), currency, *rest)) for when, amount, *rest in own]
    if opening is None:
        return "\n".join([HEADINGS, *lines])
    before = opening + sum(each[1] for each in rows if each[0] < since)
    title = [
        f"Číslo účtu;{account}",
        f"Období;{czech(since)} - {czech(until)}",
        f"Počáteční zůstatek;{crowns(before)}",
        f"Konečný zůstatek;{crowns(before + sum(each[1] for each in own))}",
    ]
    return "\n".join([*title, "", HEADINGS, *lines])


def invoice_list(*invoices, party="Odběratel"):
    """Each is a number, a name, the day of issue, the due day and the amount."""
    lines = (f"{n};{name};{czech(day(issued))};{czech(day(due))};{amount}" for n, name, issued, due, amount in invoices)
    return "\n".join([f"Číslo;{party};Datum vystavení;Splatnost;Zbývá uhradit", *lines])
