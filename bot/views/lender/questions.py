"""For the owner alone: what the bank will probably ask."""

from bot.views.case import Case, lines, paragraphs
from bot.views.lender.facts import material_facts
from bot.views.lender.pack import Pack
from bot.views.standing import duties

_MOST_SHOWN = 6


def likely_questions(case: Case) -> str:
    words, pack = case.words, Pack(case)
    subjects = list(dict.fromkeys(each.subject for each in material_facts(pack) if each.subject != "trouble"))
    asked = [f"• {words(f'pack.question.{each}')}" for each in subjects[:_MOST_SHOWN]]
    most, request = case.gate.maximum("loan"), case.firm.forecast.loan
    is_too_much = most and request and request.use != "refinancing" and request.amount > most.value
    size = words("pack.too_much" if most.value else "pack.no_room", most=most.value) if most and is_too_much else None
    return paragraphs(
        duties(case),
        lines(words("pack.questions"), *asked, f"• {words('pack.question.usual')}"),
        size,
        words("pack.is_disclosed") if asked else None,
    )
