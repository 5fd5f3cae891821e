"""What the words on a row say of its document: its type, and whether it is paid."""

import re
from collections.abc import Collection, Mapping

from analytics.text import find_dates, fold

UNPAID, PART_PAID, PAID, CREDIT_NOTE = "unpaid", "part_paid", "paid", "credit_note"
NO_RECEIVABLE = ("cancelled", "draft", "proforma", "received", "written_off")
# In the order of trying.
_WORDS = {
    "cancelled": r"storn|zrusen|anulov|cancel|\bvoid|neplatn",
    "draft": r"koncept|rozprac|\bdraft|navrh|nevystaven|nabidka|objednavka|\bquote|estimate|dodaci list",
    "proforma": r"zalohov|^zaloha|pro.?forma|vyzva k|advance|prepayment|^(?:zf|zal|zfv|vzf)$",
    "received": r"prijat[aey]\b(?! (?:platb|uhrad))|dosl[aey]|^zavaz|received inv|^received$|purchase|\bbill$"
    r"|^(?:fp|pf|fap)$|nakup",
    "written_off": r"odepsan|odpis|written off|write.?off|postoupen",
    CREDIT_NOTE: r"dobropis|credit (?:note|memo)|opravn|^(?:odd?|dob|cn)$",
    PART_PAID: r"castec|cast\b|partial|part.?paid|partly|nedoplat|zcasti",
    UNPAID: r"neuhraz|nezaplac|nezlikv|unpaid|not paid|overdue|past due|splatn|odeslan|\bsent|\bopen|otevr"
    r"|vystaven|k uhrade"
    r"|ceka|upomin|pending|issued|^due$|awaiting|outstanding|vymah|^nov[ay]$|aktivni|^platn|dluz|nedobytn|uncollect|zauctov",
    PAID: r"uhrazen|zaplacen|\bpaid|zlikvid|vyrovnan|settled|preplac|zapoc|closed|uzavren",
    "invoice": r"faktur|invoice|vydan|^(?:fv|fa|vf|fav|inv)$|pohledavk|vrubopis|debit note|penal|danovy doklad"
    r"|bezn|standard|normal",
}
_PAID_LATE = re.compile(r"^(?:uhrazen|zaplacen|paid)\w* (?:po splat|late)")
_NOT_YET = re.compile(rf"\b(?:ne|un|not (?:yet )?|neni |nebyl\w* |bez )(?:{_WORDS[PAID]}|storn|zrusen|cancel|odepsan)")
_CANCELLATION = re.compile(r"\b(?:storn(?!\w* ?popl)|zrusen[aoy]\b|anulovan|cancell?ed|void)")
_PAYMENT = re.compile(r"\b(?:(?:zaplacen|uhrazen)[ao]|(?:zaplat|uhrad)il[ai]?|paid)\b")
_NUMBER_SERIES = {"proforma": r"(?:zf|zal|zfv|prof|pro)[\W\d]", CREDIT_NOTE: r"(?:dob|dobr|odd?|cn)[\W\d]"}
_HOW_PAID = re.compile(r"hotov|prevod|bank|kart|cash|card|transfer|na ucet|uctem|pokladn|dobirk")
_NO = ("", "ne", "n", "no", "false", "nepravda", "0", "zatim ne", "jeste ne", "nic", "neni")
_YES = ("ano", "a", "yes", "y", "true", "pravda", "1", "x", "✓", "✔", "ok", "jo", "hotovo")


def is_yes(text: str) -> bool:
    return re.sub(r"^(ano|yes)\W+(?:hotove|prevodem|kartou|cash|[\d. ]+)$", r"\1", fold(text)) in _YES


def is_understood(meaning: str, text: str) -> bool:
    """Whether the word in a column that decides a row's fate is one of those known."""
    plain = fold(text)
    if meaning in ("status", "type"):
        return not plain or word_for(plain) is not None
    is_answer = (
        is_yes(plain) or plain in _NO or find_dates(plain) or (meaning == "paid_flag" and _HOW_PAID.match(plain))
    )
    return bool(is_answer) or word_for(plain) is not None


def decides_standing(texts: Collection[str]) -> str:
    """What a column without a known heading is, by its words: "status", "answer" for yes and no, or nothing."""
    plain = {fold(text) for text in texts}
    if plain and plain <= {*_YES, *_NO}:
        return "answer"
    words = [word_for(text) if len(text) < 30 else None for text in plain]
    return "status" if {PAID, *NO_RECEIVABLE} & {*words} and 2 * sum(map(bool, words)) > len(words) else ""


def word_for(text: str) -> str | None:
    plain = fold(text).removeprefix("code:")
    if _PAID_LATE.match(plain):
        return PAID
    if _NOT_YET.search(plain):
        return PART_PAID if re.search(_WORDS[PART_PAID], plain) else UNPAID
    return next((name for name, pattern in _WORDS.items() if re.search(pattern, plain)), None)


def hints_at_no_debt(text: str, *, shows_payments: bool) -> bool:
    """A word of cancellation anywhere on a row, or of a payment that its amounts do not show."""
    plain = fold(text)
    is_hinted = _CANCELLATION.search(plain) or (not shows_payments and _PAYMENT.search(plain))
    return bool(is_hinted) and not _NOT_YET.search(plain)


def standing_of(texts: Mapping[str, str]) -> set[str]:
    """By the row's cells, which are keyed by their columns' meanings."""
    found = {word_for(texts.get(meaning, "")) for meaning in ("status", "type", "paid_flag", "paid_on")}
    found |= {"cancelled" if is_yes(texts.get("cancelled", "")) else word_for(texts.get("cancelled", ""))}
    is_marked_paid = is_yes(flag := texts.get("paid_flag", "")) or _HOW_PAID.match(fold(flag)) or find_dates(flag)
    found |= {PAID} if is_marked_paid else set()
    if "type" not in texts:
        number = fold(texts.get("number", ""))
        found |= {name for name, pattern in _NUMBER_SERIES.items() if re.match(pattern, number)}
        found |= {word_for(number)} & {CREDIT_NOTE, "proforma", "cancelled"}
    # A note speaks for the row only when it opens with the word: "Odečtena zálohová faktura" is about another one.
    note = re.sub(r"^\W+", "", fold(texts.get("note", "")))
    opening = " ".join(note.split()[:1])
    if re.match(r"dobropis|opravny|storn(?!\w* ?popl)|zaplaceno|uhrazeno|paid|zalohova|proforma", note):
        is_partial = (
            re.search(r"\d{3}|cast|pul|polov|jen|zaloh|part", fold(texts["note"])) and word_for(opening) == PAID
        )
        found.add(PART_PAID if is_partial and not re.search(r"\d\.\d", texts["note"]) else word_for(opening))
    return {each for each in found if each}
