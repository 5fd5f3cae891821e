"""Trial balances and lists of invoices with the untidiness of real ones, and the figures that each must give."""

import random
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

DAY = date(2026, 11, 16)
FIRM, ICO = "Pozemní stavby Kalina s.r.o.", "11111119"
# Debit accounts are positive. The bank and a customer are sometimes in credit.
ACCOUNTS = {
    "021": ("Stavby", 1), "022": ("Stroje", 1), "082": ("Oprávky ke strojům", -0.2), "112": ("Materiál", 1),
    "211": ("Pokladna", 0.1), "221": ("Účet u banky", 1), "311": ("Odběratelé", 1), "321": ("Dodavatelé", -1),
    "331": ("Zaměstnanci", -0.2), "343": ("DPH", -0.2), "411": ("Základní kapitál", -0.2), "461": ("Úvěry", -1),
    "501": ("Spotřeba materiálu", 2), "518": ("Ostatní služby", 1), "521": ("Mzdové náklady", 2),
    "551": ("Odpisy", 0.3), "562": ("Úroky", 0.1), "602": ("Tržby za služby", -6), "604": ("Tržby za zboží", -1),
}  # fmt: skip
PERIODS = [  # what the file says, the last day, the months, and whether revenues began before the turnover did
    ("za období 1.1.2025 - 31.12.2025", date(2025, 12, 31), 12, False),
    ("Období: 1 - 6 / 2025", date(2025, 6, 30), 6, False),
    ("za leden až září 2025", date(2025, 9, 30), 9, False),
    ("za 3. čtvrtletí 2025", date(2025, 9, 30), 9, True),
    ("od 1.4.2025 do 31.3.2026", date(2026, 3, 31), 12, False),
    ("Výběr: Datum >= 01.01.2025, Datum <= 09.05.2025", date(2025, 5, 9), 4.24, False),
]


@dataclass(frozen=True)
class Generated:
    titles: list
    rows: list  # with the headings first
    footers: list
    expected: dict

    @property
    def sheet(self):
        return [*([title] for title in self.titles), *self.rows, *([footer] for footer in self.footers)]


def written(amount, style):
    if style == "number":
        return amount
    text = f"{amount:,.2f}"
    return {
        "czech": text.replace(",", " ").replace(".", ","),
        "points": f"{amount:,.0f}".replace(",", "."),
        "english": text,
    }[style]


def _balances(rng):
    found = {}
    for code, (_, size) in ACCOUNTS.items():
        for analytic in range(1, rng.choice((2, 2, 4))):
            found[f"{code}{analytic}00"] = round(size * rng.uniform(2e5, 2e6))
    found["343900"] = round(rng.uniform(1e3, 3e4))  # VAT on purchases, less than that on sales
    found |= {rng.choice(("221900", "311900")): -round(rng.uniform(1e4, 9e4))}
    found["428100"] = -sum(found.values())
    return dict(sorted(found.items()))


def _statement_figures(balances):
    def total(*prefixes, sign=0):
        return sum(value for code, value in balances.items() if code.startswith(prefixes) and value * sign >= 0)

    profit = -total("5", "6")
    assets = total("0", "1") + total("2", "311", sign=1)
    return {"total_assets": assets, "equity": profit - total("41", "42"), "sales": -total("6"), "net_income": profit}


def trial_balance(seed, *, as_text=False):
    rng = random.Random(seed)
    balances, (period, end, months, is_late_quarter) = _balances(rng), rng.choice(PERIODS)
    style = rng.choice(("czech", "points", "english", *([] if as_text else ["number"])))
    layout = "turnover" if is_late_quarter else rng.choice(("sides", "signed", "marks", "turnover", "two lines"))
    subtotals, separator = (
        rng.choice(("none", "synthetic", "zeros", "classes", "words")),
        rng.choice(("", "", ".", " ")),
    )
    half = rng.choice((None, None, None, "income"))
    balances = {code: value for code, value in balances.items() if half is None or code[0] in "56"}

    def cells(code, balance):
        opening = round(balance * 0.6) if code[0] not in "56" or is_late_quarter else 0
        pair = lambda value: [written(max(value, 0), style), written(max(-value, 0), style)]  # noqa: E731
        return {
            "sides": pair(balance),
            "signed": [written(balance, style)],
            "marks": [written(abs(balance), style), "MD" if balance > 0 else "D"],
            "turnover": [written(opening, style), *pair(balance - opening), written(balance, style)],
            "two lines": [*pair(opening), *pair(balance - opening), *pair(balance)],
        }[layout]

    rows = {
        "sides": [["Účet", "Název", "Zůstatek MD", "Zůstatek Dal"]],
        "signed": [["Číslo účtu", "Název účtu", "Konečný stav"]],
        "marks": [["Účet", "Název", "Zůstatek", "Strana"]],
        "turnover": [["Účet", "Název", "Počáteční stav", "Obrat MD", "Obrat Dal", "Konečný stav"]],
        "two lines": [
            ["Účet", "Název", "Počáteční stav", "", "Obraty", "", "Konečný stav", ""],
            ["", "", *["MD", "Dal"] * 3],
        ],
    }[layout]
    for digit, group in groupby(balances, key=lambda code: code[0]):
        in_class = list(group)
        for synthetic, own in groupby(in_class, key=lambda code: code[:3]):
            codes, name = list(own), ACCOUNTS.get(synthetic, ("Nerozdělený zisk",))[0]
            rows += [[separator.join((code[:3], code[3:])), name, *cells(code, balances[code])] for code in codes]
            labels = {
                "zeros": [f"{synthetic}{separator}000", name],
                "words": [synthetic, f"{name} celkem"],
                "none": None,
            }
            if label := labels.get(subtotals, [synthetic, name]):
                rows.append([*label, *cells(synthetic, sum(map(balances.get, codes)))])
        if subtotals == "classes":
            rows.append([digit, f"Třída {digit}", *cells(digit, sum(map(balances.get, in_class)))])
    expected = _statement_figures(balances) | ({"total_assets": None, "equity": None} if half else {})
    titles, in_footer = (
        [FIRM, f"IČO: {ICO}", "Výsledovka po účtech" if half else "Obratová předvaha"],
        rng.random() < 0.3,
    )
    return Generated(
        titles + [period] * (not in_footer), rows, [period] * in_footer, expected | {"end": end, "months": months}
    )


CUSTOMERS = ("Pekárna Klas s.r.o.", "Hotel Jasan", "Kovo Brod a.s.", "Obec Lhota")
RATES = {"CZK": (1, 1), "EUR": (24.5, 1), "HUF": (6.25, 100)}
SORTS = ("unpaid",) * 5 + ("part", "paid", "cancelled", "draft", "proforma", "received", "credit")
STATUSES = {"paid": "Uhrazeno", "cancelled": "Stornováno", "draft": "Koncept", "part": "Částečně uhrazeno"}
TYPES = {"proforma": "Zálohová faktura", "received": "Přijatá faktura", "credit": "Dobropis"}


def invoice_list(seed, *, as_text=False):
    rng = random.Random(seed)
    style = rng.choice(("czech", "points", "english", *([] if as_text else ["number"])))
    day_format = rng.choice(("%d.%m.%Y", "%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y"))
    is_grouped, has_currencies, credits_signed = (rng.random() < 0.4 for _ in range(3))
    amounts = rng.choice(
        (["Celkem", "Uhrazeno"], ["Částka", "DPH", "Uhrazeno"], ["Bez DPH", "Celkem s DPH", "Zbývá uhradit"])
    )
    headings = ["Typ", "Vystaveno", "Splatnost", "Stav", *amounts, *["Měna", "Kurz"] * has_currencies]
    rng.shuffle(headings)
    headings = ["Číslo", *["Odběratel"] * (not is_grouped), *headings]
    rows, owed = [headings], {}
    for customer in CUSTOMERS:
        rows += [[customer, *[""] * (len(headings) - 1)]] * is_grouped
        for sort in ("unpaid", *rng.sample(SORTS, 3)):
            currency = rng.choice(list(RATES)) if has_currencies and sort != "credit" else "CZK"
            net = 100 * rng.randrange(1, 5) if sort == "credit" else 100 * rng.randrange(100, 2000)
            total, sign = net * 121 // 100, -1 if sort == "credit" and credits_signed else 1
            paid, (rate, units) = {"paid": total, "part": 1000}.get(sort, 0), RATES[currency]
            due = (
                DAY.replace(day=rng.choice((3, 25))) - timedelta(rng.choice((0, 31, 61)))
                if len(rows) > 2
                else DAY.replace(day=25)
            )
            money = {
                "Celkem": total,
                "Celkem s DPH": total,
                "Částka": net,
                "Bez DPH": net,
                "DPH": total - net,
                "Uhrazeno": paid,
                "Zbývá uhradit": total - paid,
            }
            cells = {name: written(sign * value, style) for name, value in money.items()}
            cells |= {
                "Číslo": f"FV26{len(rows):03}",
                "Odběratel": customer,
                "Měna": currency,
                "Kurz": f"{rate:.3f}".replace(".", ","),
            }
            cells |= {"Vystaveno": (due - timedelta(30)).strftime(day_format), "Splatnost": due.strftime(day_format)}
            cells |= {"Typ": TYPES.get(sort, "Faktura"), "Stav": STATUSES.get(sort, "Neuhrazeno")}
            rows += [[cells[name] for name in headings]] * rng.choice((1,) * 9 + (2,))
            if sort in ("unpaid", "part", "credit"):
                owed[customer] = owed.get(customer, 0) + (total - paid) * rate / units * (-1 if sort == "credit" else 1)
    return Generated([FIRM, "Kniha faktur"], rows, [], owed)
