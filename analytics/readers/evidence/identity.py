"""Whose statements these are: the name and the IČO, from the statement's own heading before anything else."""

import re
from collections.abc import Iterator, Sequence

from analytics.readers.evidence.kind import TITLE
from analytics.readers.evidence.unit import MONEY, unit_in
from analytics.readers.reading import Cell, cell_text
from analytics.text import LEGAL_FORM, clean_name, find_dates, fold, is_ico

Rows = Sequence[Sequence[Cell]]

_ICO_CAPTION = r"\b(?:ico?|identifikacni cislo|company id|id no)\b(?: (?:ucetni jednotky|firmy|spolecnosti|klienta))?"
_EIGHT_DIGITS = r"(?<![\d.,/])((?:\d ?){7}\d)(?!\d|[.,/]\d)"
# Those who made, audited or receive the statements, and the makers of accounting programs.
_SOMEONE_ELSE = re.compile(
    r"audit|zpracova(?:l|tel|no (?!v souladu|dle|podle))|vyhotovil|sestavil|ucetni kancelar|\bprogram(?:em"
    r"|u)?\b|©|licenc"
    r"|(?:^|\W)(?:pro|pro potreby|adresat|prijemce|banka|for|to|odberatel|software) ?:|stormware|solitea|seyfor|asseco"
)
# No name begins with these, so they are captions even without a colon.
_PLAIN_CAPTION = r"(?:nazev(?: a sidlo)? )?ucetni jednotk[ay]|obchodni firma|nazev (?:firmy|spolecnosti)"
_NAME_CAPTION = rf"(?:{_PLAIN_CAPTION}|firma|spolecnost|company|nazev)"
_HEADING_WORDS = re.compile(rf"{_PLAIN_CAPTION}|\b(?:rozvaha|predvaha|vykaz|vysledovka|obdobi|sidlo|ico)\b")
_BEFORE_NAME = (
    rf"(?:.*[:;|] ?|(?:{_PLAIN_CAPTION}) )?"
    rf"(?:(?:{TITLE}|hlavni kniha|trial balance)[^,]*(?:, | - |spolecnosti |firmy |\d{{4}} "
    rf"|{MONEY}\)? )|(?:ico? ?)?\d{{8}},? |)"
)
# The clerk's name after the firm's own number says nothing against that number.
_WHO_WORKED = r"(?<=\d{8})\W+(?:zpracoval|vyhotovil|sestavil)a?: .*"
_SIGNATURE = r"jednatel|schval|podp|podepsal|predsed|reditel|sestavil|prokurist"
_MOST_WORDS, _LINES_UNDER_CAPTION = 8, 3


def identity(headings: Sequence[Rows]) -> tuple[str | None, str | None]:
    """`headings` are stretches of text, the most trusted first."""
    headings = [*_captioned_as_own(headings), *headings]
    names = (name for find in (_with_legal_form, _by_caption) for rows in headings for name in find(_cells(rows)))
    icos = (ico for rows in headings for ico in _icos(rows))
    return next(filter(_is_only_a_name, names), None), next(icos, None)


def _is_only_a_name(text: str) -> bool:
    """A name that was cut out badly keeps a piece of the heading. No name is better than that."""
    plain = fold(text)
    is_caption = re.fullmatch(rf"{_NAME_CAPTION}|{_ICO_CAPTION}", plain)
    return bool(text) and not (is_caption or _HEADING_WORDS.search(plain) or find_dates(text))


def _captioned_as_own(headings: Sequence[Rows]) -> Iterator[Rows]:
    lines = (row for rows in headings for row in rows if any(cell != "" for cell in row))
    caption = rf"{_NAME_CAPTION}\b ?:|(?:{_PLAIN_CAPTION}) \w"
    return ([row] for row in lines if re.match(caption, fold(" ".join(map(cell_text, row)))))


def _cells(rows: Rows) -> list[tuple[int, str]]:
    return [(line, cell_text(cell).strip()) for line, row in enumerate(rows) for cell in row if cell != ""]


def _icos(rows: Rows) -> Iterator[str]:
    texts = [fold(" ".join(cell_text(cell) for cell in row if cell != "")) for row in rows]
    lines = (re.sub(_WHO_WORKED, "", text) for text in texts)
    own = [
        (line, text)
        for line, text in enumerate(lines)
        if not _SOMEONE_ELSE.search(text) and "audit" not in texts[line - 1] * (line > 0)
    ]
    for line, text in own:
        if match := re.search(rf"{_ICO_CAPTION}[.:/) ]*(?:dic[.: ]*)?{_EIGHT_DIGITS}", text):
            yield match[1].replace(" ", "")
        elif (match := re.search(rf"{_ICO_CAPTION}[.: ]*(\d{{6,7}})\b", text)) and is_ico(match[1].zfill(8)):
            yield match[1].zfill(8)  # a spreadsheet drops the leading zeros
        elif re.search(_ICO_CAPTION, text):
            yield from _under_caption(rows[line], rows[line + 1 : line + 1 + _LINES_UNDER_CAPTION])
    named = (text for _, text in own if re.search(LEGAL_FORM, text))
    yield from (
        digits for text in named for digits in re.findall(r"(?<![\w.,/])\d{8}(?![\w.,/])", text) if is_ico(digits)
    )
    yield from (ico for _, text in own for ico in re.findall(r"\bdic[.: ]*cz ?(\d{8})\b", text))


def _under_caption(caption: Sequence[Cell], below: Rows) -> Iterator[str]:
    """In the caption's own column any eight digits will do. Elsewhere the check digit must hold."""
    columns = [at for at, cell in enumerate(caption) if re.fullmatch(rf"{_ICO_CAPTION}\W*", fold(cell_text(cell)))]
    for row in below:
        for at, cell in enumerate(row):
            digits = re.sub(r"[ |]", "", cell_text(cell))
            if at in columns and re.fullmatch(r"\d{8}", digits):
                yield digits
            elif re.fullmatch(r"\d{6,8}" if at in columns else r"\d{8}", digits) and is_ico(digits.zfill(8)):
                yield digits.zfill(8)
            else:
                yield from filter(is_ico, re.findall(r"(?<![\d.,/])\d{8}(?![\d.,/])", cell_text(cell)))


def _with_legal_form(cells: Sequence[tuple[int, str]]) -> Iterator[str]:
    for position, (line, text) in enumerate(cells):
        plain = _same_length_fold(text)
        legal = re.search(rf"(?:^|[ ,])(?:{LEGAL_FORM}(?:,? v likvidaci)?|druzstvo\b[^,:(]*)", plain)
        caption = fold(cells[position - 1][1]) if position and cells[position - 1][0] == line else ""
        if not legal or _SOMEONE_ELSE.search(f"{caption} {plain[: legal.end()]}"):
            continue
        start = re.match(_BEFORE_NAME, plain[: legal.start()])
        name = text[start.end() if start else 0 : legal.end()].strip(" ,-–")
        if re.search(_SIGNATURE, plain[legal.end() :]):
            name = re.sub(r"^Za (?:společnost |firmu )?", "", name)
        if legal.start() == 0 and position and not re.match(r"D\w+ \w", text):  # "Družstvo" may begin a name
            name = f"{_name_above(cells[:position])} {name}".strip()
        if not _is_prose(name, text[legal.end() :]):
            yield clean_name(name)


def _is_prose(name: str, after: str) -> bool:
    words = name.split()
    runs_on = re.match(r" (?:[^\W\d]+ ){2}[^\W\d]", after) and after[1].islower() and not unit_in([after])
    has_title = re.search(TITLE, fold(after))
    small_words = sum(word.isalpha() and word.islower() for word in words)
    return len(words) > _MOST_WORDS or (small_words > 3 and not name.islower()) or bool(runs_on and not has_title)


def _by_caption(cells: Sequence[tuple[int, str]]) -> Iterator[str]:
    for position, (line, text) in enumerate(cells):
        plain = _same_length_fold(text)
        if titled := re.match(rf"(?!{TITLE}|priloh|tabulk|.*zaverk|.*zprava)(.{{2,80}}?) ?[-,:] {TITLE}", plain):
            yield clean_name(text[: titled.end(1)])
        elif caption := re.match(rf"{_NAME_CAPTION} ?:|(?:{_PLAIN_CAPTION})$", plain):
            beside = [other for own, other in cells[position + 1 : position + 2] if own == line]
            name = text[caption.end() :].strip() or "".join(beside)
            yield "" if name.endswith(":") else clean_name(name)


def _name_above(cells: Sequence[tuple[int, str]]) -> str:
    """The first line of a name whose legal form wrapped onto the next."""
    wordy = (text for _, text in reversed(cells) if re.search(r"[^\W\d]{3}", text) and not unit_in([text]))
    return next((text for text in wordy if not find_dates(text) and not re.match(TITLE, fold(text))), "")


def _same_length_fold(text: str) -> str:
    return "".join(fold(letter)[:1] or " " for letter in text)
