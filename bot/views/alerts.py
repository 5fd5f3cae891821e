"""All the alerts of one upload as one message."""

from collections.abc import Sequence

from analytics.analysis import Result
from analytics.catalogue import SCORES
from analytics.structure import profit_bridge
from bot.locales import Words
from bot.records.firm import Firm
from bot.views.case import ZONE_MARKS, Case, firm_name, lines, paragraphs
from bot.views.figures import change_text, written
from bot.views.findings import action, title
from bot.views.verdict import mover_lines
from bot.views.whatif import pitch
from rules.alerts import Alert, Threshold
from rules.model import SEVERITIES, Rule


def threshold_text(words: Words, threshold: Threshold) -> str:
    value = written(words, threshold.figure, threshold.value)
    return words(f"view.alert.{'above' if threshold.above else 'below'}", figure=threshold.figure, value=value)


def _own_wording(words: Words, rule: Rule) -> str:
    return rule.message.get(words.language) or next(iter(rule.message.values()), rule.id.replace("_", " "))


def plan_alert_text(case: Case, fired: Sequence[Rule]) -> str:
    own = (f"❗ {_own_wording(case.words, rule)}" for rule in fired if rule.message)
    return lines(case.words("view.alert.plan_missed", name=case.name), *own)


def _line(case: Case, alert: Alert, before: Result | None) -> str:
    words, now, rule = case.words, case.result, alert.rule
    if rule.message or not words.has(f"view.alert.{rule.id}"):
        text = _own_wording(words, rule)
        return f"❗ {words.name(alert.subject)}: {text}" if rule.scope == "score" else f"❗ {text}"
    values: dict[str, object] = {"equity": now["equity"]}
    if rule.scope == "threshold":
        threshold = next(each for each in case.firm.thresholds if each.key == alert.subject)
        values |= {
            "threshold": threshold_text(words, threshold),
            "value": written(words, threshold.figure, now[threshold.figure]),
        }
    elif rule.scope == "score":
        score, zone = alert.subject, now.zone(alert.subject)
        limit = SCORES[score].zones(case.analysis.settings).limits_around(now[score] or 0)[0]
        values |= {"score": score, "zone": zone, "mark": ZONE_MARKS[zone], "old_zone": alert.old_zone, "limit": limit}
        values |= {"old": before[score] if before else None, "new": now[score]}
    return words(f"view.alert.{rule.id}", **values)


def _causes(case: Case, alerts: Sequence[Alert], before: Result | None) -> str | None:
    words, now = case.words, case.result
    if before is None:
        return None
    if score := next((alert.subject for alert in alerts if alert.rule.scope == "score"), None):
        causes = mover_lines(words, before, now, score, 2)
        return lines(words("view.alert.causes", score=score), *causes) if causes else None
    if crossed := next((each for each in case.firm.thresholds if each.key in {a.subject for a in alerts}), None):
        return change_text(case, crossed.figure).partition("\n\n")[2]
    worst = sorted(profit_bridge(before, now).items(), key=lambda part: part[1])[:2]
    return (
        lines(words("view.figure.bridge"), *(f"• {words.name(n)}: {words.signed(v, 'money')}" for n, v in worst))
        if worst
        else None
    )


def _first_step(case: Case, good_news: bool) -> str:
    words, concerns = case.words, case.assessment.concerns
    if case.firm.role != "mine":
        return words("view.alert.watched_better" if good_news else f"view.alert.{case.firm.role}")
    if not concerns:
        return words("view.alert.keep_going")
    top = concerns[0]
    parts = [f"{title(words, top)}.", action(words, top), *(pitch(words, run) for run in top.recommendations[:1])]
    return " ".join(filter(None, parts))


def alert_text(case: Case, alerts: Sequence[Alert], before: Result | None) -> str:
    words, months = case.words, case.result.period.months
    alerts = sorted(alerts, key=lambda alert: SEVERITIES.index(alert.rule.severity))
    into_gray = any(alert.rule.id == "zone_worse" and case.result.zone(alert.subject) == "gray" for alert in alerts)
    name = case.name if case.firm.role == "mine" else f"{case.name} ({words(f'term.role.{case.firm.role}')})"
    doubtful = case.situation("data.unconfirmed")
    return paragraphs(
        lines(
            words("view.alert.title", name=name, period=case.period), *(_line(case, alert, before) for alert in alerts)
        ),
        _causes(case, alerts, before),
        words("view.alert.first", action=_first_step(case, all(alert.rule.severity == "strength" for alert in alerts))),
        lines(
            words("view.alert.gray") if into_gray else None,
            words("view.alert.part_year", months=months) if months != 12 else None,
            f"⚠ {words('rule.figures_unconfirmed.title')}." if doubtful else None,
        ),
    )


def insolvency_alert(words: Words, firm: Firm) -> str:
    name = firm_name(words, firm)
    name += "" if firm.role == "mine" else f" ({words(f'term.role.{firm.role}')})"
    advice = words(f"view.alert.insolvency_{firm.role}")
    return paragraphs(words("view.alert.insolvency", name=name, ico=firm.ico), words("view.alert.first", action=advice))
