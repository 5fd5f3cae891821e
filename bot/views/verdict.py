"""The verdict, and each score in detail."""

from analytics.analysis import Result
from analytics.catalogue import HEADLINE_SCORES, SCORES
from analytics.indicators.settings import Settings
from analytics.reference.peers import reliability
from analytics.scores.szif import grade
from analytics.scores.zones import ZONES
from analytics.verdict import band, contributions, distances, movers, verdict
from bot.locales import Words, lower_first
from bot.views.case import ZONE_MARKS, Case, lines, paragraphs, period_name
from bot.views.figures import note_text, written
from bot.views.findings import brief, title
from bot.views.standing import age_line, duties, is_in_trouble, kind_line, why_not_as_printed
from rules.advice import TOP

# An unremarkable healthy firm. A term is said to help or hurt a score by how far it stands from this one's.
_ORDINARY = {
    "assets_to_liabilities": 2.0,
    "capped_cover": 6.0,
    "ebit_to_assets": 0.1,
    "revenues_to_assets": 1.4,
    "current_ratio": 1.8,
    "working_capital_to_assets": 0.2,
    "retained_to_assets": 0.25,
    "capital_to_liabilities": 1.0,
    "sales_to_assets": 1.4,
    "cash_flow_to_liabilities": 0.2,
    "ebt_to_assets": 0.08,
    "ebt_to_output": 0.06,
    **dict.fromkeys(("kralicek_equity", "kralicek_payback", "kralicek_cash_flow", "kralicek_return"), 2.0),
}
_TOLD_ABOVE = ("figures_missing", "figures_old")
_KNOWN_WITHOUT_SCORES = ("total_assets", "equity", "equity_ratio", "debt_ratio", "current_ratio", "net_income")


def title_line(case: Case) -> str:
    zone = case.standing.zone
    if case.firm.registered.insolvency:
        key = "listed_title"
    else:
        key = "title" if zone else "dormant_title" if case.standing.kind_id == "dormant" else "untitled"
    return case.words(f"view.verdict.{key}", mark=ZONE_MARKS[zone], name=case.name, period=case.period, zone=zone)


def score_lines(case: Case) -> list[str]:
    words, now, before = case.words, case.result, case.result.previous
    found = []
    for score in (score for score in HEADLINE_SCORES if now[score] is not None):
        value = written(words, score, now[score])
        if before and before[score] is not None:
            value = words("view.verdict.before", now=value, before=written(words, score, before[score]))
        if score in case.standing.unfit_scores:
            found.append(words("view.verdict.unfit_score", score=score, value=value))
        else:
            zone = now.zone(score)
            found.append(f"{ZONE_MARKS[zone]} {words.name(score)} {value}: {words(f'term.zone.{zone}')}")
    return found


def missing_items(result: Result) -> list[str]:
    notes = (result.note(score) for score in HEADLINE_SCORES)
    return list(dict.fromkeys(item for note in notes if note for item in note.missing))


def meaning(case: Case) -> str:
    standing, words = case.standing, case.words
    alarm = "listed" if case.firm.registered.insolvency else "trouble" if is_in_trouble(case) else None
    opening = words(f"view.verdict.{alarm or standing.zone}", zone=standing.zone) if standing.zone else None
    gaps = _missing_scores(case) if len(standing.unfit_scores) < len(HEADLINE_SCORES) else []
    return " ".join(filter(None, (opening, *why_not_as_printed(case), *gaps)))


def _missing_scores(case: Case) -> list[str]:
    words, result = case.words, case.result
    undefined = [score for score in HEADLINE_SCORES if result[score] is None]
    if not undefined:
        return []
    known = [figure for figure in _KNOWN_WITHOUT_SCORES if result[figure] is not None]
    figures = ", ".join(f"{words.format_field(each, 'lname')} {written(words, each, result[each])}" for each in known)
    if len(undefined) < len(HEADLINE_SCORES):
        sentences = [words("view.verdict.partial")]
    else:
        sentences = [words("view.verdict.known", figures=figures)] if known else []
    if missing := missing_items(result):
        names = ", ".join(words.format_field(item, "lname") for item in missing)
        return [*sentences, words("view.verdict.needs", names=names)]
    return [
        *sentences,
        f"{words.name(undefined[0])} – {lower_first(note_text(words, result.note(undefined[0])) or '')}",
    ]


def disagreement(case: Case) -> str | None:
    result, zones = case.result, verdict(case.result, case.standing.unfit_scores).zones
    if len(set(zones.values())) < 2:
        return None
    best, worst = (pick(zones, key=lambda score: ZONES.index(zones[score])) for pick in (max, min))
    helps, hurts = _edges(result, best), _edges(result, worst)
    text = case.words(
        "view.verdict.disagree",
        best=best,
        best_zone=zones[best],
        helps=max(helps, key=helps.__getitem__),
        worst=worst,
        worst_zone=zones[worst],
        hurts=min(hurts, key=hurts.__getitem__),
    )
    return f"{text} {case.words('view.verdict.weights')}" if {"kralicek", "altman_private"} <= zones.keys() else text


def _edges(result: Result, score: str) -> dict[str, float]:
    table, model = result.analysis.table, SCORES[score]
    return {
        ratio.id: model.better * table.at(weight, result.position) * ((result[ratio.id] or 0) - _ORDINARY[ratio.id])
        for ratio, weight in model.weights.items()
        if ratio.id in _ORDINARY
    }


def variant_name(words: Words, setting: str, option: str) -> str:
    keys = (f"term.variant.{setting}_{option}", f"term.variant.{option}")
    return next((words(key) for key in keys if words.has(key)), None) or words.number(option.replace(",", "."), "plain")


def variants_text(words: Words, settings: Settings, *, everything: bool = False) -> str | None:
    chosen = settings.in_force() if everything else settings.changed()
    listed = "; ".join(
        f"{lower_first(words(f'term.setting.{name}'))}: {variant_name(words, name, option)}"
        for name, option in chosen.items()
    )
    return words("view.verdict.variants", variants=listed) if listed else None


def strengths_line(case: Case) -> str | None:
    titles = [lower_first(title(case.words, finding)) for finding in case.assessment.strengths]
    return case.words("view.verdict.strengths", titles=", ".join(titles)) if titles else None


def verdict_text(case: Case) -> str:
    words, period = case.words, case.result.period
    concerns = [finding for finding in case.assessment.concerns if finding.rule.id not in _TOLD_ABOVE][:TOP]
    all_clear = words("view.verdict.no_concerns") if not concerns and case.standing.zone == "safe" else None
    return paragraphs(
        lines(title_line(case), meaning(case), kind_line(case), age_line(case)),
        lines(*score_lines(case), words("problem.part_year", months=period.months) if period.months != 12 else None),
        *(brief(case, finding, priced=at == 0) for at, finding in enumerate(concerns)),
        duties(case),
        lines(all_clear, strengths_line(case)),
        variants_text(words, case.analysis.settings),
    )


def mover_lines(words: Words, before: Result, after: Result, score: str, most: int) -> list[str]:
    changes = [(term, change) for term, change in movers(before, after, score).items() if abs(change) >= 0.005]
    return [
        words(
            "view.score.mover",
            term=term,
            old=written(words, term, before[term]),
            new=written(words, term, after[term]),
            change=words.signed(change, "points"),
        )
        for term, change in changes[:most]
    ]


def score_text(case: Case, score: str) -> str:
    words, now, before = case.words, case.result, case.result.previous
    if (value := now[score]) is None:
        return f"{ZONE_MARKS[None]} {words.name(score)} – {lower_first(note_text(words, now.note(score)) or '')}"
    zones, finer = SCORES[score].zones(case.analysis.settings), band(now, score)
    head = words("view.score.line", mark=ZONE_MARKS[now.zone(score)], score=score, value=value, zone=now.zone(score))
    low, high = sorted((zones.distress, zones.safe))
    gaps = zip(("to_worse", "to_better"), distances(now, score), strict=True)
    place = [
        words("view.score.limits", low=low, high=high),
        *(words(f"view.score.{k}", distance=d) for k, d in gaps if d is not None),
    ]
    terms = (
        f"• {words.name(t)} ({written(words, t, now[t])}): {words.number(p, 'points')}"
        for t, p in contributions(now, score).items()
    )
    moved = None
    if before and (old := before[score]) is not None and (causes := mover_lines(words, before, now, score, 2)):
        moved = lines(
            words(
                "view.score.moved", period=period_name(words, before.period), change=words.signed(value - old, "points")
            ),
            *causes,
        )
    head += f" ({words(f'term.band.{score}.{finer}')})" if finer else ""
    unfit = words("view.verdict.unfit", kind=case.standing.kind_id) if score in case.standing.unfit_scores else None
    return lines(
        head, unfit, " ".join(place), note_text(words, now.note(score)), words("view.score.terms"), *terms, moved
    )


def szif_grade(case: Case) -> str | None:
    points = case.result["szif"]
    return None if points is None else case.words("view.score.grade", grade=grade(points))


def reliability_text(words: Words, score: str) -> str:
    record = reliability().get(score)
    return words("view.score.reliability", **record) if record else words("view.score.unmeasured")
