"""Reading and checking the rule base."""

import graphlib
import re
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from analytics.catalogue import HEADLINE_SCORES
from analytics.problems import Refusal
from analytics.scores.zones import ZONES
from analytics.statements.items import ITEM_IDS
from analytics.whatif.lever import FLAG
from analytics.whatif.levers import LEVERS
from rules.expressions import Expression, parse
from rules.facts import ALERT_FACTS, GAP_FACTS, is_fact
from rules.model import (
    ALERT_SCOPES,
    BRIDGES,
    CHECKS,
    DISCLOSURES,
    KINDS,
    MAXIMA,
    SEVERITIES,
    STEP,
    Advice,
    Ceiling,
    Condition,
    Premise,
    Rule,
    RuleBase,
)

BASE = Path(__file__).with_name("base")
# durable-rules raises at 16 patterns in a rule, and when one fact meets 64 patterns.
MOST_CONDITIONS, MOST_USES = 14, 50
_LISTS = ("when", "any", "evidence", "recommend", "forbid", "avoid", "unless", "ask", "unfit", "only_for", "not_for")
_FIXED_IDS = {"kind": KINDS, "bridge": BRIDGES, "check": CHECKS}
_OWN_FACTS = {"alert": ALERT_FACTS, "bridge": GAP_FACTS}
_FIELDS = {"id", "severity", "money", "title", "message", "scope", "priority", "verdict", "disclose", *_LISTS}


@cache
def load_rules(extra: Path | None = None) -> RuleBase:
    """The bundled rules, and those of a folder; a rule there replaces a bundled one with the same id."""
    if extra is not None and not extra.is_dir():
        raise Refusal("rules_folder_missing", folder=str(extra))
    tables: dict[str, dict[str, Rule]] = {name: {} for name in ("rule", "alert", *_FIXED_IDS)}
    conflicts, ceilings = [], {}
    for folder in dict.fromkeys(filter(None, (BASE, extra))):
        seen = set()
        for path in sorted(folder.glob("*.toml")):
            for table, entry in _entries(path):
                if table == "conflict":
                    conflicts.append(
                        frozenset(_lever(lever, _failing(path, table)) for lever in entry.get("levers", []))
                    )
                    continue
                if table == "ceiling":
                    ceilings[str(entry.get("id"))] = _ceiling(entry, path)
                    continue
                rule = _rule(entry, path, table)
                if rule.id not in _FIXED_IDS.get(table, [rule.id]):
                    raise _failing(path, rule.id)("field", "id")
                if (table, rule.id) in seen:
                    raise _failing(path, rule.id)("repeated", rule.id)
                seen.add((table, rule.id))
                tables[table][rule.id] = rule
    for rules in tables.values():
        _check_chains(rules)
    return RuleBase(
        tables["rule"], tables["alert"], tuple(conflicts), tables["kind"], ceilings, tables["bridge"], tables["check"]
    )


Fail = Callable[[str, object], Refusal]


def _failing(path: Path, rule: str) -> Fail:
    return lambda cause, text: Refusal("bad_rule", file=path.name, rule=rule, cause=cause, text=str(text))


def _entries(path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    try:
        document = tomllib.loads(path.read_text("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise _failing(path, "")("syntax", error) from error
    for table, entries in document.items():
        if table not in ("rule", "alert", "conflict", "ceiling", *_FIXED_IDS) or not isinstance(entries, list):
            raise _failing(path, "")("field", table)
        for entry in entries:
            if not isinstance(entry, dict):
                raise _failing(path, "")("field", table)
            yield table, entry


def _rule(entry: Mapping[str, Any], path: Path, table: str) -> Rule:
    fail = _failing(path, rule_id := str(entry.get("id", "")))
    wrong = [name for name in entry if name not in _FIELDS or (name in _LISTS and not isinstance(entry[name], list))]
    wrong += [] if re.fullmatch(r"[a-z][a-z0-9_]{0,39}", rule_id) else ["id"]
    wrong += [] if entry.get("when") or entry.get("any") else ["when"]
    wrong += [] if (severity := entry.get("severity", "notice")) in (*SEVERITIES, STEP) else ["severity"]
    wrong += ["scope"] if table == "alert" and entry.get("scope") not in ALERT_SCOPES else []
    wrong += [name for name in ("title", "message") if not isinstance(entry.get(name, {}), str | dict)]
    wrong += [] if isinstance(entry.get("priority", 0), int) else ["priority"]
    wrong += [] if entry.get("verdict", ZONES[0]) in ZONES else ["verdict"]
    wrong += [] if entry.get("disclose", DISCLOSURES[0]) in DISCLOSURES else ["disclose"]
    known = {"ask": ITEM_IDS, "unfit": HEADLINE_SCORES, "only_for": KINDS, "not_for": KINDS}
    wrong = wrong or [name for name, ids in known.items() if any(each not in ids for each in entry.get(name, []))]
    if wrong:
        raise fail("field", wrong[0])
    if len(entry.get("when", [])) > MOST_CONDITIONS:
        raise fail("too_many", MOST_CONDITIONS)

    expression = partial(_expression, fail, own_facts=_OWN_FACTS.get(table, ()))

    def condition(text: object) -> Condition:
        premise = re.fullmatch(r"\s*(not +)?finding\.(\w+)\s*", str(text))
        return Premise(premise[2], bool(premise[1])) if premise else expression(text, comparison=True)

    def advice(item: object) -> Advice:
        options = dict(item) if isinstance(item, dict) else {"lever": item}
        lever = _lever(options.pop("lever", ""), fail)
        kinds = LEVERS[lever].options
        if unknown := options.keys() - kinds.keys():
            raise fail("field", min(unknown))
        return Advice(lever, {k: bool(v) if kinds[k] == FLAG else expression(v) for k, v in options.items()})

    return Rule(
        id=rule_id,
        when=tuple(map(condition, dict.fromkeys([*map(str, entry.get("when", [])), *_kind_conditions(entry)]))),
        any=tuple(map(condition, dict.fromkeys(map(str, entry.get("any", []))))),
        severity=severity,
        money=expression(entry["money"]) if "money" in entry else None,
        evidence=tuple(name for text in entry.get("evidence", []) for name in expression(text).names),
        recommend=tuple(map(advice, entry.get("recommend", []))),
        forbid=tuple(_lever(lever, fail) for lever in entry.get("forbid", [])),
        message=_by_language(entry.get("message", {})),
        title=_by_language(entry.get("title", {})),
        file=path,
        scope=entry.get("scope", ""),
        priority=entry.get("priority", 0),
        at_best=entry.get("verdict", ""),
        unless=tuple(map(str, entry.get("unless", []))),
        avoid=tuple(_lever(lever, fail) for lever in entry.get("avoid", [])),
        ask=tuple(entry.get("ask", [])),
        unfit=tuple(entry.get("unfit", [])),
        disclose=entry.get("disclose", ""),
    )


def _expression(fail: Fail, text: object, *, comparison: bool = False, own_facts: Sequence[str] = ()) -> Expression:
    try:
        parsed = parse(str(text))
    except ValueError as error:
        raise fail("expression", text) from error
    if unknown := [name for name in parsed.names if not is_fact(name) and name not in own_facts]:
        raise fail("fact", unknown[0])
    if parsed.is_comparison != comparison:
        raise fail("expression", text)
    return parsed


def _kind_conditions(entry: Mapping[str, Any]) -> Iterator[str]:
    for field, count in (("only_for", 1), ("not_for", 0)):
        if kinds := entry.get(field):
            yield f"{' + '.join(f'kind.{kind}' for kind in kinds)} == {count}"


def _ceiling(entry: Mapping[str, Any], path: Path) -> Ceiling:
    fail = _failing(path, str(entry.get("id", "")))
    wrong = [
        name for name in entry if name not in ("id", "of", "amount", "usual_multiple", "when", "only_for", "not_for")
    ]
    wrong += [name for name in _LISTS if not isinstance(entry.get(name, []), list)]
    wrong += [name for name in ("id", "amount") if name not in entry] + ([] if entry.get("of") in MAXIMA else ["of"])
    if wrong:
        raise fail("field", wrong[0])
    when = (_expression(fail, text, comparison=True) for text in (*entry.get("when", []), *_kind_conditions(entry)))
    multiple = _expression(fail, entry["usual_multiple"]) if "usual_multiple" in entry else None
    return Ceiling(str(entry["id"]), entry["of"], _expression(fail, entry["amount"]), tuple(when), multiple)


def _by_language(wording: str | Mapping[str, object]) -> dict[str, str]:
    return {"cs": wording} if isinstance(wording, str) else {key: str(text) for key, text in wording.items()}


def _lever(name: object, fail: Fail) -> str:
    if not isinstance(name, str) or name not in LEVERS:
        raise fail("lever", name)
    return name


def _check_chains(rules: Mapping[str, Rule]) -> None:
    def fail(rule: Rule, cause: str, text: object) -> Refusal:
        return _failing(rule.file, rule.id)(cause, text)

    uses: Counter[Condition] = Counter()
    for rule in rules.values():
        if missing := [each for each in (*(p.rule for p in rule.premises), *rule.unless) if each not in rules]:
            raise fail(rule, "finding", missing[0])
        uses.update([*rule.when * max(1, len(rule.any)), *rule.any])
        if max(uses.values()) > MOST_USES or len(rule.any) > MOST_CONDITIONS:
            raise fail(rule, "too_many", MOST_USES)
    try:
        graphlib.TopologicalSorter({r.id: [p.rule for p in r.premises] for r in rules.values()}).prepare()
    except graphlib.CycleError as error:
        raise fail(rules[error.args[1][0]], "cycle", " → ".join(error.args[1])) from error
