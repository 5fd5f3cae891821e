"""Who the other side of a payment is. Names of people, messages and whole account numbers go no further than here."""

import hashlib
import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from analytics.cash.movements import Movement
from analytics.text import LEGAL_FORM, clean_name, fold

NATIONAL_BANK = "0710"
# The prefixes of the tax offices' and the social security administration's accounts there.
_BY_PREFIX = {
    "705": "vat",
    "7704": "income_tax",
    "721": "income_tax",
    "713": "wage_tax",
    "7720": "withholding_tax",
    "7712": "withholding_tax",
    "748": "road_tax",
    "7755": "property_tax",
    "2866": "flat_tax",
    "21012": "social_insurance",
    "1011": "pension_insurance",
    "11017": "pension_insurance",
}
_HEALTH_INSURERS = ("111", "201", "205", "207", "209", "211", "213")
LEVIES = frozenset({*_BY_PREFIX.values(), "health_insurance"})
_BY_WORDS = {
    "wages": r"\b(?:mzd[ay]|vyplat[ay](?! (?:hotov|pojist|podil|divid|z ))|salary|payroll|wages?)\b",
    "loan": r"splatk\w* (?:uver|jistin)|leasing|loan repayment",
    "rent": r"\bnajem|\bpronajem|\brent\b",
}
# For a file that gives no counter-account.
_LEVY_WORDS = {"vat": r"financni urad.*\bdph\b|^(?:odvod |platba )?dph\b", "social_insurance": r"^[op]ssz\b"}
_WAGE_SYMBOLS = ("38", "138")
KINDS = frozenset({*LEVIES, *_BY_WORDS})
_INSTITUTION = re.compile(rf"\b(?:{LEGAL_FORM}|z\. ?s\b|druzstvo|banka?\b|pojistovna|urad\b|obec\b|mesto\b|s\. ?e\.)")
_CZECH_IBAN = re.compile(r"CZ\d\d(\d{4})(\d{6})(\d{10})")
_DOMESTIC = re.compile(r"(?:(\d{1,6})-)?(\d{1,16})(?:/(\d{3,4}))?")


class AccountNumber(NamedTuple):
    number: str  # with its prefix, and without leading zeros
    bank: str = ""


@lru_cache(maxsize=4096)
def account_number(text: str, bank: str = "") -> AccountNumber:
    """However a bank writes it: as an IBAN, padded with zeros, or with the prefix run into the number."""
    text = re.sub(r"[\s'\"=]|(?:CZK|EUR|USD)$", "", text.strip().upper())
    if iban := _CZECH_IBAN.fullmatch(text):
        bank, prefix, number = iban.groups()
    elif domestic := _DOMESTIC.fullmatch(text):
        prefix, number, bank = domestic[1] or domestic[2][:-10], domestic[2][-10:], domestic[3] or bank
    else:
        return AccountNumber("" if re.search(r"[X*]{4}", text) or not re.search(r"\d", text) else text[:34])  # a card
    bank = NATIONAL_BANK if bank.startswith("CNBACZ") else bank.zfill(4) if bank.isdecimal() else ""
    return AccountNumber("-".join(filter(None, (prefix.lstrip("0"), number.lstrip("0")))), bank)


@lru_cache(maxsize=4096)
def fingerprint(text: str) -> str:
    return hashlib.blake2s(text.encode(), digest_size=5).hexdigest() if text else ""


def masked(account: str) -> str:
    return f"…{account[-4:]}" if account else ""


def bare_symbol(text: str) -> str:
    return re.sub(r"\D", "", text).lstrip("0")[-10:]


def movement(
    day: date,
    hellers: int,
    *,
    account: str = "",
    bank: str = "",
    name: str = "",
    symbol: str = "",
    constant: str = "",
    message: str = "",
) -> Movement:
    other = account_number(account, bank)
    party, label = _party(other.number, name)
    kind = _levy(other) or (_by_words(name, message, has_account=bool(other.number)) if hellers < 0 else "")
    kind = kind or ("wages" if hellers < 0 and constant.lstrip("0") in _WAGE_SYMBOLS else "")
    if (
        kind in LEVIES or kind == "wages" or (other.bank == NATIONAL_BANK and hellers < 0)
    ):  # their symbol may be a person's birth number
        return Movement(day, hellers, party, kind, "" if kind else label)
    return Movement(day, hellers, party, kind, label, bare_symbol(symbol))


@lru_cache(maxsize=4096)
def _party(account: str, name: str) -> tuple[str, str]:
    plain = fold(name)
    label = clean_name(name)[:60] if _INSTITUTION.search(plain) else masked(account)
    return fingerprint(account or re.sub(r"\d{4,}", "", plain).strip()), label


def _levy(account: AccountNumber) -> str:
    if account.bank != NATIONAL_BANK:
        return ""
    prefix, _, number = account.number.rpartition("-")
    return _BY_PREFIX.get(prefix, "") if prefix else "health_insurance" if number.startswith(_HEALTH_INSURERS) else ""


@lru_cache(maxsize=4096)
def _by_words(name: str, message: str, *, has_account: bool) -> str:
    text = fold(f"{name} {message}".strip()[:200])
    is_firm = _INSTITUTION.search(fold(name))
    patterns = _BY_WORDS if has_account else _LEVY_WORDS | _BY_WORDS
    kind = next((kind for kind, pattern in patterns.items() if re.search(pattern, text)), "")
    return "" if kind == "wages" and (is_firm or re.search(r"zpracovani|ucetni|faktur", text)) else kind
