"""The ways over a shortfall, with their prices."""

from analytics.cash.bridges import Bridge, Gap
from analytics.cash.outlook import Outlook
from analytics.reference.rates import REPO
from analytics.whatif.lever import OVERDRAFT_MARGIN, overdraft_rate
from bot.locales import Words
from bot.views.case import Case, lines, paragraphs
from bot.views.standing import duties, is_in_trouble
from rules.cash import bridges

_UNSURE = ("chase", "postpone")  # they cost nothing, and depend on someone else or on the owner's plans
_SHOWN_ITEMS = 3


def ways_over(case: Case, outlook: Outlook) -> list[Bridge]:
    if outlook.shortfall is None:
        return []
    today, has_figures = max(case.today, outlook.day), case.firm.has_figures
    rate = overdraft_rate(case.books).rate if has_figures else REPO.on(today) + OVERDRAFT_MARGIN
    gap = Gap(outlook, outlook.shortfall, today if today < outlook.shortfall.end else outlook.day, float(rate))
    return (
        bridges(gap, case.rules, case.assessment.forbidden, case.situation) if has_figures else bridges(gap, case.rules)
    )


def _way(words: Words, bridge: Bridge) -> str:
    names = [each.label or words("cash.kind.planned_out") for each in bridge.items]
    listed = ", ".join(names[:_SHOWN_ITEMS]) + ", …" * (len(names) > _SHOWN_ITEMS)
    text = words(f"cash.way.{bridge.way}", items=listed, amount=bridge.amount, cost=bridge.cost, rate=bridge.rate)
    lack = "cash.way.until_then" if bridge.way == "new_overdraft" else "cash.way.not_enough"
    return text if bridge.is_enough else f"{text} {words(lack, missing=bridge.missing)}"


def _best(found: list[Bridge]) -> Bridge | None:
    """With none that is enough in time, an overdraft that comes before the worst."""
    enough = (each for each in found if each.is_enough and each.way not in _UNSURE)
    late = (each for each in found if each.way == "new_overdraft" and each.missing < each.amount - 1)
    return next(enough, None) or next(late, None)


def cheapest_text(words: Words, outlook: Outlook, found: list[Bridge]) -> str:
    if outlook.lowest.balance >= 0:
        return words("cash.way.only_reserve")
    if (best := _best(found)) is None:
        return words("cash.way.none_enough")
    return words("cash.way.cheapest" if best.is_enough else "cash.way.hurry", way=_way(words, best))


def bridges_text(case: Case, words: Words, outlook: Outlook) -> str:
    if (gap := outlook.shortfall) is None:
        return words("cash.way.no_need")
    found = ways_over(case, outlook)
    best = _best(found) if outlook.lowest.balance < 0 else None
    free = [f"• {_way(words, each)}" for each in found if each.way in _UNSURE]
    others = [f"• {_way(words, each)}" for each in found if each.way not in _UNSURE and each is not best]
    need = "cash.way.need_lasting" if gap.is_open_ended else "cash.way.need"
    return paragraphs(
        lines(
            cheapest_text(words, outlook, found),
            words(need, amount=gap.amount, start=gap.start, end=gap.end, days=gap.days),
        ),
        lines(words("cash.way.free"), *free) if free else None,
        lines(words("cash.way.others"), *others) if others else None,
        None if outlook.is_rough else words("cash.way.margin", spread=outlook.at(gap.deepest, "spread")),
        words("cash.way.assumed") if best or others else None,
        duties(case) if case.firm.has_figures and is_in_trouble(case) else None,
    )
