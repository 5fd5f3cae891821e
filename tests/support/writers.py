"""Statements written out as files, with the untidiness of real ones."""

import csv
import io
import json
import random
import re
import tempfile
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from analytics.readers.trial_balance.mapping import chart
from analytics.statements.layouts import ASSETS, INCOME, LIABILITIES, NEW, form, row_name

NAME = "Zkouška s.r.o."


@dataclass(frozen=True)
class Style:
    layout: str = NEW
    statutory: bool = True  # Brutto, Korekce, Netto and last year, as against a column for each year
    designations: str = "own"  # own, short, glued or none
    row_numbers: bool = True
    drop_zeros: bool = False
    depth: int = 9
    language: str = "cs"
    letters: str = "as is"  # or upper, bare
    numbers: str = "spaced"  # or plain, dotted, brackets, minus
    newest_first: bool = True
    typos: bool = False

    @classmethod
    def at_random(cls, seed):
        rng = random.Random(seed)
        return cls(
            rng.choice((NEW, NEW, "2015")),
            rng.random() < 0.5,
            rng.choice(("own", "short", "glued", "none")),
            rng.random() < 0.5,
            rng.random() < 0.6,
            rng.choice((9, 9, 3)),
            rng.choice(("cs", "cs", "cs", "en")),
            rng.choice(("as is", "as is", "upper", "bare")),
            rng.choice(("spaced", "plain", "dotted", "brackets", "minus")),
            rng.random() < 0.5,
            rng.random() < 0.3,
        )


def _number(value, style):
    if style.numbers == "plain":
        return value
    if value == 0:
        return {"spaced": "0", "brackets": "-"}.get(style.numbers, "")
    text = f"{abs(value):,}".replace(",", {"dotted": ".", "brackets": ","}.get(style.numbers, " "))
    return text if value > 0 else {"brackets": f"({text})", "minus": f"− {text}"}.get(style.numbers, f"-{text}")


def _letters(text, style):
    bare = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return {"upper": text.upper(), "bare": bare}.get(style.letters, text)


def _slip(label, rng):
    words = label.split()
    at = rng.randrange(len(words))
    if len(words[at]) > 7 and rng.random() < 0.2:
        cut = rng.randrange(3, len(words[at]) - 1)
        words[at] = words[at][:cut] + words[at][cut + 1 :]
    return " ".join(words)


def tables(years, style=Style(), last=2024):
    """The three statements as lists of rows; `years` is oldest first."""
    rng, english = random.Random(1), style.language == "en"
    titles = (
        {ASSETS: "Balance sheet", INCOME: "Income statement"}
        if english
        else {ASSETS: "Rozvaha", INCOME: "Výkaz zisku a ztráty"}
    )
    heads = (
        {ASSETS: "ASSETS", LIABILITIES: "", INCOME: ""}
        if english
        else {ASSETS: "AKTIVA", LIABILITIES: "PASIVA", INCOME: "TEXT"}
    )
    order = list(enumerate(years, last - len(years) + 1))
    order = order[::-1] if style.newest_first or style.statutory else order
    written = []
    for kind in (ASSETS, LIABILITIES, INCOME):
        rows = []
        if kind in titles:
            dated = f"as at 31 December {last}" if english else f"ke dni 31.12.{last}"
            rows += [
                [NAME],
                [f"{titles[kind]} {dated}"],
                ["(in thousands of CZK)" if english else "(v celých tisících Kč)"],
            ]
        lead = (
            ["Označení"] * (style.designations in ("own", "short"))
            + [heads[kind] or "Item"]
            + ["řádek"] * style.row_numbers
        )
        now, before = ("Current period", "Prior period") if english else ("Běžné období", "Minulé období")
        gross = style.statutory and kind == ASSETS
        if gross:
            rows += [
                [*lead, now, "", "", before],
                [
                    *[""] * len(lead),
                    *(("Gross", "Adjustment", "Net", "Net") if english else ("Brutto", "Korekce", "Netto", "Netto")),
                ],
            ]
        else:
            rows.append([*lead, *((now, before) if style.statutory else (year for year, _ in order))])
        shape = form(style.layout, kind)
        for number, row in enumerate((r for r in shape.rows.values() if not r.optional and r.id != "net_turnover"), 1):
            values = [each[kind][row.id] for _, each in order][: 2 if style.statutory else None]
            too_deep = row.depth > (style.depth if kind != INCOME or style.depth > 3 else 0)
            if too_deep or (style.drop_zeros and not any(values)):
                continue
            worn = (
                sum(
                    abs(order[0][1][kind]["equipment"]) // 2
                    for r in ["equipment", *shape.ancestors("equipment")]
                    if r == row.id
                )
                if gross
                else 0
            )
            values = [values[0] + worn, -worn, *values] if gross else values
            label = row_name(row.id, style.language)
            label = _slip(label, rng) if style.typos else label
            short = (
                row.designation.split(".")[-2] + "." if row.depth > 2 and "." in row.designation else row.designation
            )
            cells = {
                "own": [row.designation, label],
                "short": [short, label],
                "glued": [f"{row.designation} {label}".strip()],
                "none": [label],
            }
            rows.append(
                [
                    *cells[style.designations],
                    *[f"{number:03}"] * style.row_numbers,
                    *(_number(v, style) for v in values),
                ]
            )
        written.append([[_letters(cell, style) if isinstance(cell, str) else cell for cell in row] for row in rows])
    return written


def stacked(parts):
    return [row for part in parts for row in (*part, [])]


def side_by_side(parts):
    """Assets and liabilities next to each other on one sheet, the income statement on another."""
    left, right, income = parts
    width = max(map(len, left)) + 1
    right = [[]] * 3 + right
    pairs = (
        (left[n] if n < len(left) else [], right[n] if n < len(right) else [])
        for n in range(max(len(left), len(right)))
    )
    return [[[*a, *[""] * (width - len(a)), *b] for a, b in pairs], income]


def as_text(sheets, separator=";", encoding="utf-8", line_end="\r\n"):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=line_end).writerows(stacked(sheets))
    text = output.getvalue()
    return (text if encoding.startswith("utf") else text.replace("−", "-").replace("–", "-")).encode(encoding)


def as_xlsx(sheets):
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for line, row in enumerate(rows, 2):
                sheet.write_row(line, 1, row)
    return output.getvalue()


def as_xls(sheets):
    import xlwt

    book, output = xlwt.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.add_sheet(f"List{number}")
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(line, column, cell)
    book.save(output)
    return output.getvalue()


def as_ods(sheets):
    import pandas as pd

    output = io.BytesIO()
    with pd.ExcelWriter(output, engine="odf") as book:
        for number, rows in enumerate(sheets):
            padded = [[*row, *[""] * (max(map(len, rows)) - len(row))] for row in rows]
            pd.DataFrame(padded, dtype=object).to_excel(book, sheet_name=f"List{number}", header=False, index=False)
    return output.getvalue()


def as_html(sheets):
    rows = ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in stacked(sheets))
    return f"<html><body><table>{''.join(rows)}</table></body></html>".encode()


_PDF = """
#let spec = json("spec.json")
#set text(size: spec.size * 1pt, font: spec.font, hyphenate: false)
#set page(margin: 14mm, flipped: spec.flipped)
#let prose(count) = for n in range(count) { [= Kapitola #n]; lorem(520); pagebreak() }
#prose(spec.before)
#for part in spec.parts {
  for title in part.titles [#title \\ ]
  let count = part.rows.first().len()
  table(
    columns: range(count).map(x => if x in part.labels { if spec.wrap == none { 1fr } else { 42mm } } else { auto }),
    stroke: if spec.ruled { 0.5pt } else { none },
    inset: (x: 6pt, y: if spec.wrap == none { 3.5pt } else { 2.2pt }),
    align: (x, y) => (if x <= part.labels.first() or x in part.labels { left } else { right })
      + if spec.wrap != none { eval(spec.wrap) } else if spec.ruled { horizon } else { bottom },
    table.header(repeat: spec.ruled, ..part.rows.slice(0, part.header).flatten()),
    ..part.rows.slice(part.header).flatten(),
  )
  if spec.ruled { pagebreak(weak: true) }
}
#pagebreak(weak: true)
#prose(spec.after)
"""


def as_pdf(sheets, ruled=True, before=0, after=0, size=8.5, font="DejaVu Sans", flipped=False, wrap=None):
    """With `wrap` (top, horizon or bottom), labels run over several tight lines, with the figures so aligned."""
    parts = []
    for rows in sheets:
        titles = (
            [str(row[0]) for row in rows if sum(cell != "" for cell in row) == 1 and row[0] != ""][:3]
            if len(rows[0]) and NAME[:4].lower() in str(rows[0][0]).lower()
            else []
        )
        body = rows[len(titles) :]
        width = max(map(len, body))
        body = [[*map(str, row), *[""] * (width - len(row))] for row in body]
        lengths = [max(len(row[column]) for row in body) for column in range(width)]
        labels = [column for column in range(width) if lengths[column] > 0.5 * max(lengths) and lengths[column] > 16]
        parts.append({"titles": titles, "rows": body, "labels": labels, "header": 1 + (body[1][labels[0]] == "")})
    spec = {
        "parts": parts,
        "ruled": ruled,
        "before": before,
        "after": after,
        "size": size,
        "font": font,
        "flipped": flipped,
        "wrap": wrap,
    }
    return _typeset(_PDF, spec)


_LISTING = """
#let spec = json("spec.json")
#set text(size: 8pt, font: spec.font, hyphenate: false)
#set page(margin: 12mm, flipped: true, footer: context [Strana #counter(page).display()])
#for title in spec.titles [#title \\ ]
#table(
  columns: spec.rows.first().len(),
  stroke: if spec.ruled { 0.5pt } else { none },
  inset: (x: 7pt, y: 4pt),
  align: (x, y) => if x in spec.amounts and (y >= spec.header or not spec.ruled) { right } else { left },
  table.header(repeat: spec.repeats, ..spec.rows.slice(0, spec.header).flatten()),
  ..spec.rows.slice(spec.header).flatten(),
)
#for footer in spec.footers [#footer \\ ]
"""


def as_listing(generated, seed=0):
    """A generated trial balance or list of invoices, printed."""
    rows = [list(map(str, row)) for row in generated.rows]
    amounts = [at for at in range(2, len(rows[0])) if re.fullmatch(r"[-\d .,]+", rows[-1][at])]
    spec = {"titles": generated.titles, "footers": generated.footers, "rows": rows, "amounts": amounts}
    spec |= {"header": 1 + (rows[1][0] == ""), "ruled": seed % 2 == 0, "repeats": seed % 4 < 3}
    return _typeset(_LISTING, spec | {"font": ("DejaVu Sans", "DejaVu Sans Mono", "Libertinus Serif")[seed % 3]})


def _typeset(template, spec):
    import matplotlib
    import typst

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spec.json").write_text(json.dumps(spec))
        Path(folder, "main.typ").write_text(template)
        fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf"))]
        return typst.compile(str(Path(folder, "main.typ")), font_paths=fonts, ignore_system_fonts=True)


def page_pictures(pdf, dpi=200):
    import pypdfium2

    return [page.render(scale=dpi / 72, grayscale=True).to_pil() for page in pypdfium2.PdfDocument(pdf)]


def as_scan(pdf, angle=0.7):
    pages = [page.rotate(angle, resample=2, fillcolor=255) for page in page_pictures(pdf)]
    output = io.BytesIO()
    pages[0].save(output, "PDF", save_all=True, append_images=pages[1:], resolution=200, quality=60)
    return output.getvalue()


def as_photo(page, seed=0, turn=0, side=1800):
    """A page on a dark desk, at an angle, in uneven light."""
    import cv2
    import numpy as np

    rng, paper = np.random.default_rng(seed), np.asarray(page.convert("L"))
    height, width = paper.shape
    corners = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    seen = corners * 0.88 + [0.06 * width, 0.06 * height] + rng.uniform(-0.03, 0.03, (4, 2)) * [width, height]
    photo = cv2.warpPerspective(
        paper, cv2.getPerspectiveTransform(corners, np.float32(seen)), (width, height), borderValue=70
    )
    photo = cv2.GaussianBlur(photo, (3, 3), 0) * np.linspace(0.62, 0.95, width) + rng.normal(0, 4, photo.shape)
    photo = cv2.resize(
        np.clip(photo, 0, 255).astype(np.uint8), None, fx=side / height, fy=side / height, interpolation=cv2.INTER_AREA
    )
    return cv2.imencode(".jpg", np.rot90(photo, turn), [cv2.IMWRITE_JPEG_QUALITY, 80])[1].tobytes()


def as_tax_return(years, last=2024, **header):
    (before, now), lines = years[-2:], []
    for kind, element, names in (
        (ASSETS, "VetaUA", "kc_netto kc_netto_min"),
        (INCOME, "VetaUB", "kc_sled kc_min"),
        (LIABILITIES, "VetaUD", "kc_sled kc_min"),
    ):
        for row in form(NEW, kind).rows.values():
            if row.tax_return_number and not row.optional and (now[kind][row.id] or before[kind][row.id]):
                figures = " ".join(
                    f'{name}="{year[kind][row.id]}"' for name, year in zip(names.split(), (now, before), strict=True)
                )
                lines.append(f'<{element} c_radku="{row.tax_return_number}" {figures}/>')
    head = {
        "zdobd_od": f"1.1.{last}",
        "zdobd_do": f"31.12.{last}",
        "uv_vyhl": "500",
        "uv_rozsah": "P",
        "uz_rad": "T",
        **header,
    }
    head |= {
        "typ_dapdpp": "A",
        "typ_zo": "A",
        "typ_popldpp": "1",
        "c_ufo_cil": "451",
        "dokument": "DP9",
        "dapdpp_forma": "B",
        "k_uladis": "DPP",
    }
    attributes = " ".join(f'{name}="{value}"' for name, value in head.items())
    return (
        f'<?xml version="1.0" encoding="UTF-8"?><Pisemnost><DPPDP9><VetaD {attributes}/>'
        f'<VetaP zkrobchjm="{NAME}" rod_c="12345679"/><VetaO/><VetaS poc_zam="12"/>'
        f"{''.join(lines)}</DPPDP9></Pisemnost>"
    ).encode()


def trial_balance(year, title="Obratová předvaha 1.1.2024 - 31.12.2024", signed=False):
    """A year's rows as accounts; a row that has no account of its own goes to a sundry one."""
    accounts = {row: code for code, entries in reversed(chart().items()) for mark, row in entries[:1]}
    accounts |= {"bank_accounts": "221", "bank_debt": "231", "short.shares_controlled": "251"}
    rows = [
        [NAME],
        [title],
        [
            "Účet",
            "Název",
            "Počáteční stav",
            "Obrat MD",
            "Obrat Dal",
            *(["Zůstatek"] if signed else ["Zůstatek MD", "Zůstatek Dal"]),
        ],
    ]
    balances = {}
    for kind, figures in year.items():
        shape = form(NEW, kind)
        for row, value in figures.items():
            is_leaf = not shape.rows[row].optional and all(term.optional for term in shape.terms[row])
            if value and is_leaf and row != "current_result":
                debit = 1000 * value * (1 if kind == ASSETS else -shape.weight(row))
                code = (
                    accounts.get(row)
                    or {ASSETS: "378", LIABILITIES: "379", INCOME: "568" if debit > 0 else "668"}[kind]
                )
                balances[code] = balances.get(code, 0) + debit
    for code, debit in sorted(balances.items()):
        rows.append(
            [
                int(f"{code:0<3}100"),
                "Účet",
                0,
                max(debit, 0),
                max(-debit, 0),
                *([debit] if signed else [max(debit, 0), max(-debit, 0)]),
            ]
        )
    return [*rows, ["", "Celkem", 0, 1, 1, 0]]
