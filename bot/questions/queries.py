"""From a sentence to a query about the firm's figures."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from bot.questions.request import Doubt, Limit, Query
from bot.questions.rows import ROW, row_named
from bot.questions.sentence import Number, Sentence, Word

_FIGURE, _NONE = "figure.", "figure.none"
_RATIOS = (
    "ros",
    "roe",
    "ebit_margin",
    "customer_days",
    "supplier_days",
    "stock_days",
    "debt_service_cover",
    "net_loans_to_ebitda",
    "interest_rate",
)
_WHOLES = ("sales", "costs", "total_assets", "liabilities")
_EXTREMES = {"best": "best", "worst": "worst", "most": "highest", "least": "lowest"}
_BALANCES = (
    "equity",
    "liabilities",
    "loans",
    "cash",
    "inventories",
    "trade_receivables",
    "trade_payables",
    "fixed_assets",
    "short_term_debt",
    "long_term_debt",
)
_MARGINS = {"gross_profit": "sales", "goods_profit": "goods_sales"}  # and what each is a share of
_PERS = ("quarterly", "monthly", "weekly", "daily")
_ONE_MONTH = ("months", Decimal(30))
_MOST_FIGURES = 4
_NEGATED_VERB = re.compile(r"ne(?:kles|spad|stoup|vzrost|prekro|presah|pujd|smi)")  # "must not fall below"


def _named(word: Word) -> list[str]:
    return [each.removeprefix(_FIGURE) for each in sorted(word.meanings) if each.startswith(_FIGURE) and each != _NONE]


def figures_in(sentence: Sentence) -> list[str]:
    """The everyday names of figures, in the order said."""
    return list(dict.fromkeys(figure for word in sentence.words for figure in _named(word)))


def _with_row(sentence: Sentence) -> list[str]:
    """A row's printed name stands in for the everyday names inside it, unless it is only one of them again."""
    row, places = row_named([word.text for word in sentence.words]) or ("", set())
    inside = [tuple(_named(sentence.words[at])) for at in sorted(places)]
    is_everyday = len(set(inside)) == 1 and bool(inside[0] or figures_in(sentence))
    is_everyday = is_everyday or ("ratio" in sentence.meanings() and len(set(filter(None, inside))) == 2)
    if not row or is_everyday or any(_NONE in sentence.words[at].meanings for at in places) or ("invested",) in inside:
        return figures_in(sentence)
    named = ([row] if at in places else _named(word) for at, word in enumerate(sentence.words))
    return list(dict.fromkeys(figure for each in named for figure in each))


def read_query(sentence: Sentence, technical: Sequence[str], periods: Sequence[int], this_year: int) -> Query | None:
    """`technical` are the figures named by their proper names, and `periods` the years that the firm has."""
    meanings = sentence.meanings()
    technical = [] if len((row_named([word.text for word in sentence.words]) or ("", ()))[1]) > 3 else technical
    technical = (
        []
        if meanings & {*_PERS} and {*technical} <= {*_RATIOS, "payroll_cover"} and figures_in(sentence)
        else technical
    )
    figures = list(technical[:1]) or _without_false_friends(_with_row(sentence), meanings)
    years = _years(sentence, meanings, periods, this_year)
    sizes = [number for number in sentence.numbers if number.unit not in ("year", "years")]
    if [(each.unit, each.value) for each in sizes] == [_ONE_MONTH] and sizes[0].relation in ("at", "to"):
        sizes, meanings = [], meanings | {"monthly"}
    limit = _limit(sentence, sizes)
    if limit and sizes[0].unit == "percent" and meanings & {"up", "down"} and _is_a_step(sentence, sizes[0]):
        sizes, limit, meanings = [], None, meanings | {"move"}  # "did it fall by over a quarter?" gets the fall
    if extreme := next((name for meaning, name in _EXTREMES.items() if meaning in meanings), None):
        if "which_year" in meanings and "by_how_much" in meanings and figures and len(periods) == 2:
            return Query("change", figures[:1], periods)
        if "which_year" in meanings and (figures or extreme in ("best", "worst")):
            return Query(extreme, figures[:1] or ["net_income"])
    if "which_year" in meanings and meanings & {"loss_word", "zero"} and not years:
        return Query("lowest", ["net_income"])
    if (
        meanings & {"zero", "in_profit"}
        and not sizes
        and {*figures} <= {"net_income"}
        and not meanings & {"how_much", "move", "what"}
    ):
        return Query("in_profit", ["net_income"], years)
    if margin := next((each for each in figures_in(sentence) if each in _MARGINS), None):
        return Query("share", [margin, _MARGINS[margin]], years, limit=limit)
    if "per_head" in meanings and not technical and not sizes:
        return Query("per_head", [*figures[:1], "employees"] if figures else ["personnel_costs", "employees"], years)
    if not figures:
        compares = len(years) == 2 or ("compare" in meanings and "last_year" in meanings)
        return Query("years", [], years if len(years) == 2 else periods[-2:]) if compares and not sizes else None
    per = next((each for each in _PERS if each in meanings), "")
    is_of_amounts = not technical and figures[0] not in _RATIOS
    if limit and is_of_amounts and sizes[0].unit == "percent":
        meanings |= {"share", "percent_word"}
    if sizes and limit is None:
        raise Doubt("", "number_unplaced", number=sizes[0])
    operation, figures = _operation(
        sentence, meanings, figures, years, is_technical=bool(technical), has_limit=bool(limit)
    )
    if limit and is_of_amounts and operation not in ("share", "ratio") and sizes[0].unit != "money":
        raise Doubt("", "number_unplaced", number=sizes[0])
    if limit and len(years) > 1:  # a limit on a sum or on each year?
        raise Doubt("", "number_unplaced", number=sizes[0])
    if operation == "change" and len(years) != 2:
        is_start = len(years) != 1 or meanings & {"since", "instead", "above", "below"} or years[0] == periods[0]
        last = periods[-1] if is_start else years[0]
        years = [years[0] if years and years[0] < last else last - 1, last]
    if operation in ("average", "total", "series") and len(years) <= 2:
        years = [year for year in periods if len(years) < 2 or years[0] <= year <= years[-1]]
    return Query(operation, figures[:_MOST_FIGURES], years, per, limit)


def _without_false_friends(figures: list[str], meanings: set[str]) -> list[str]:
    """A general word only leads up to a particular one, as the costs do in "costs of materials"."""
    if {*figures} == {"inventories", "materials"} and "share" in meanings:
        return [f"{ROW}assets:raw_materials", "inventories"]
    for general, particular in (
        ("costs", {"materials", "services", "personnel_costs", "interest_expense", "wages", "depreciation"}),
        ("liabilities", {"loans", "trade_payables"}),
        ("net_income", {"ebt", "operating_result", "ros", "ebit_margin"}),
        ("loans", {"interest_expense"}),
        ("net_income", {"roe"}),
        ("cash", {"roe", "cash_from_operations"}),
        ("trade_payables", {"supplier_days"}),
        ("cash", {"inventories", "trade_receivables"}),
        ("sales", {"ros", "ebit_margin"}),
    ):
        is_whole = general == "costs" and "share" in meanings
        if general in figures and particular & set(figures) and not is_whole and "ratio" not in meanings:
            figures = [each for each in figures if each != general]
    return figures


def _operation(
    sentence: Sentence,
    meanings: set[str],
    figures: list[str],
    years: Sequence[int],
    *,
    is_technical: bool,
    has_limit: bool,
) -> tuple[str, list[str]]:
    is_share = "share" in meanings and ("percent_word" in meanings or len(figures) > 1)
    is_gap = meanings & {"or", "by_how_much", "than", "gap"} and not has_limit and not _asks_how_many_times(sentence)
    if len(figures) == 2 and is_gap and all(map(_is_balance, figures)) and len(years) < 2 and "grew" not in meanings:
        return "difference", figures
    if (
        "ebitda" in figures[1:]
        and figures[0] in ("liabilities", "loans", "net_debt")
        and (has_limit or "ratio" in meanings or _joined(sentence))
    ):
        return "ratio", ["net_debt" if figures[0] == "net_debt" else "loans", "ebitda"]
    if (
        not is_technical
        and len(figures) == 2
        and "ratio" in meanings
        and "percent_word" not in meanings
        and ("move" not in meanings or _asks_how_many_times(sentence))
    ):
        return "ratio", figures
    if (
        not is_technical
        and is_share
        and (has_limit or not meanings & {"move", "compare", "by_how_much"})
        and figures[0] not in _RATIOS
    ):
        whole = next((each for each in reversed(figures) if each in _WHOLES and len(figures) > 1), None)
        whole = "total_assets" if whole == "liabilities" and "total_assets" in figures else whole
        parts = [each for each in figures if each != whole]
        if figures == ["income_tax", "net_income"]:  # tax is a share of the profit before it
            return "share", ["income_tax", "ebt"]
        if whole is None and len(figures) == 2:
            is_whole_first = (
                figures[1].startswith(ROW)
                or figures[0] == "current_assets"
                or _follows_a_preposition(sentence, figures[0])
            )
            return "share", figures[::-1] if is_whole_first else figures
        return "share", [*parts, whole or ("total_assets" if _is_balance(parts[0]) else "sales")]
    if (
        len(figures) == 2
        and "or" in meanings
        and "grew" not in meanings
        and not meanings & {"compare", "sooner"}
        and len(years) < 2
    ):
        return "difference", figures
    if "average" in meanings and not meanings & {*_PERS, "move", "last_year"} and not is_technical:
        return "average", figures
    if "together" in meanings and "move" not in meanings and (len(years) > 1 or "all_years" in meanings):
        return "total", figures
    if len(figures) == 2 and "instead" in meanings and not years and not meanings & {"move", "last_year"}:
        return "difference", figures
    if len(figures) == 1 and "difference_between" in meanings and years and not has_limit:
        return "change", figures
    if (
        meanings & {"move", "compare", "instead", "by_how_much"} or {"than", "last_year"} <= meanings
    ) and not has_limit:
        return "change", figures
    return "series" if len(years) > 2 or (meanings & {"all_years", "last_n"} and len(years) != 1) else "value", figures


def _is_a_step(sentence: Sentence, number: Number) -> bool:
    return any("by" in word.meanings for word in sentence.words[max(0, number.at - 3) : number.at])


def _asks_how_many_times(sentence: Sentence) -> bool:
    return any(word.text.startswith(("kolikrat", "times", "nasob")) for word in sentence.words)


def _is_balance(figure: str) -> bool:
    return figure in _BALANCES or figure.startswith((f"{ROW}assets", f"{ROW}liabilities"))


def _follows_a_preposition(sentence: Sentence, figure: str) -> bool:
    """As the whole does in "what share of stock are finished goods?"."""
    return any(
        before.meanings & {"to", "from", "of"} and figure in _named(word) for before, word in pairwise(sentence.words)
    )


def _joined(sentence: Sentence) -> bool:
    """As in "debt to EBITDA" or "debt/EBITDA"."""
    words = [word.text for word in sentence.words]
    return any(before in ("to", "za") and word.startswith("ebitd") for before, word in pairwise(words))


def _years(sentence: Sentence, meanings: set[str], periods: Sequence[int], this_year: int) -> list[int]:
    """ "Last year" is the calendar's if the figures reach it, and else the latest that they hold."""
    named = sorted({int(number.value) for number in sentence.numbers if number.unit == "year"})
    spans = [int(number.value) for number in sentence.numbers if number.unit == "years"]
    last_year = this_year - 1 if this_year - 1 in periods else periods[-1]
    if spans and "ago" in meanings:
        return [(this_year if this_year - 1 in periods else periods[-1]) - spans[0]]
    if spans and not named and meanings & {"last_n", "at", "above"}:
        return list(periods[-max(spans[0], 2) :])
    if named:
        return named
    compared = meanings & {"instead", "compare"} or "below" in meanings or "above" in meanings
    if "two_years_back" in meanings:
        return [last_year - 1, last_year] if "last_year" in meanings or compared else [last_year - 1]
    return [last_year] if "last_year" in meanings and not compared else []


def _limit(sentence: Sentence, sizes: Sequence[Number]) -> Limit | None:
    if len(sizes) != 1:
        return None
    nearby = {
        each for at, distance in sentence.around(sizes[0]) if distance <= 4 for each in sentence.words[at].meanings
    }
    sides = nearby & {"above", "below"} or sentence.meanings([sizes[0].clause]) & {"above", "below"}
    is_unwanted = "unwanted" in sentence.meanings([sizes[0].clause])  # "we do not want it over 50 %"
    is_negated = any(
        _NEGATED_VERB.match(word.text) and after.meanings & sides for word, after in pairwise(sentence.words)
    )
    is_plain = len(sides) == 1 and not is_negated and not sentence.meanings() & {"breach", "or"}
    return Limit(("above" in sides) != is_unwanted if is_plain else None, Decimal(sizes[0].value)) if sides else None
