"""CAMT.053, the XML statement. The libraries for it pin lxml or pydantic, and only a dozen fields are needed."""

import re
from datetime import date
from xml.etree.ElementTree import Element

from analytics.cash.movements import BankStatement, Movement
from analytics.cash.parties import movement
from analytics.readers.bank.statements import bank_reading, hellers, statement
from analytics.readers.markup import child, children, text_at
from analytics.readers.reading import Reading


def read_camt(root: Element, source: str) -> Reading:
    reports = [*children(root, "BkToCstmrStmt/Stmt"), *children(root, "BkToCstmrAcctRpt/Rpt")]
    return bank_reading(source, [_statement(each) for each in reports])


def _day(element: Element, *paths: str) -> date | None:
    return date.fromisoformat(text[:10]) if (text := text_at(element, *paths)) else None


def _signed(element: Element) -> int:
    return hellers(text_at(element, "Amt")) * {"CRDT": 1, "DBIT": -1}[text_at(element, "CdtDbtInd")]


def _statement(report: Element) -> BankStatement:
    balances = {text_at(each, "Tp/CdOrPrtry/Cd"): each for each in children(report, "Bal")}
    opening, closing = balances.get("OPBD", balances.get("PRCD")), balances.get("CLBD")
    booked = (each for each in children(report, "Ntry") if text_at(each, "Sts/Cd", "Sts") in ("BOOK", ""))
    amount = child(report, "Bal/Amt")
    last = _day(report, "FrToDt/ToDtTm") or (None if closing is None else _day(closing, "Dt/Dt", "Dt/DtTm"))
    return statement(
        text_at(report, "Acct/Id/IBAN", "Acct/Id/Othr/Id"),
        text_at(report, "Acct/Ccy") or ("" if amount is None else amount.get("Ccy", "")),
        (_day(report, "FrToDt/FrDtTm"), last),
        [_movement(each) for each in booked],
        (None if opening is None else _signed(opening), None if closing is None else _signed(closing)),
    )


def _movement(entry: Element) -> Movement:
    """A batch that was booked as one sum has no one party."""
    details, amount = children(entry, "NtryDtls/TxDtls"), _signed(entry)
    own, side = details[0] if len(details) == 1 else Element(""), "Cdtr" if amount < 0 else "Dbtr"
    references = " ".join(" ".join(each.itertext()) for path in ("Refs", "RmtInf") for each in children(own, path))
    symbol, constant = (re.search(rf"{name}[:/ ]*(\d+)", references) for name in ("VS", "KS"))
    return movement(
        date.fromisoformat(text_at(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt")[:10]),
        amount,
        account=text_at(own, f"RltdPties/{side}Acct/Id/IBAN", f"RltdPties/{side}Acct/Id/Othr/Id"),
        bank=text_at(own, *(f"RltdAgts/{side}Agt/FinInstnId/{path}" for path in ("Othr/Id", "BIC", "BICFI"))),
        name=text_at(own, f"RltdPties/{side}/Nm", f"RltdPties/{side}/Pty/Nm", f"RltdPties/{side}Acct/Nm"),
        symbol=symbol[1] if symbol else "",
        constant=constant[1] if constant else "",
        message=text_at(own, "RmtInf/Ustrd", "AddtlTxInf") or text_at(entry, "AddtlNtryInf"),
    )
