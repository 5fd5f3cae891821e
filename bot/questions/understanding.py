"""From a question to its intent, topics and quantities."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cache

from analytics.catalogue import CATALOGUE
from analytics.statements.items import ITEM_IDS
from analytics.text import fold
from analytics.whatif.levers import LEVERS
from bot.locales import LANGUAGES, Words
from bot.questions.classifier import NO_TOPIC, likelihoods, word_features
from bot.questions.quantities import Quantity, find_quantities
from bot.questions.vocabulary import Span, entries, mend

LONGEST_QUESTION = 500
# The figure that a lever acts on, for questions that name the one and mean the other.
LEVER_FIGURES = {"collection": "receivable_days", "customer-terms": "receivable_days", "supplier-terms": "payable_days"}
# A query works these out from everyday figures, and shows the amounts beside them.
_SAID_OTHERWISE = {
    *("sales_growth", "cost_growth", "personnel_growth", "consumption_ratio", "personnel_ratio", "interest_ratio"),
    *("depreciation_ratio", "szif", "sales", "revenues", "net_income", "costs", "cash", "wages", "personnel_costs"),
    *("loans", "liabilities", "inventories", "trade_payables", "trade_receivables", "total_assets", "equity"),
    *("interest_expense", "depreciation", "ebitda", "provisions", "growth_rule", "cost_ratio", "customer_invoices"),
}
_NEED_TOPIC = ("value", "why", "define", "whatif", "plan")
_SURE_OF_INTENT, _SURE_OF_TOPIC, _NAMED_BONUS = 0.35, 0.15, 0.2
_SECOND_CONDITION = re.compile(r" (?:nebo|or) (?=.*\d)")
_SURE_OF_STRESS = 0.6
_NAMED_LEVERS = ("factoring", "skonto", "lease", "refinance", "late-interest", "penalty", "dividend", "stress")


@dataclass(frozen=True)
class Question:
    intent: str
    topics: list[str] = field(default_factory=list)
    quantities: list[Quantity] = field(default_factory=list)
    text: str = ""
    near: list[str] = field(default_factory=list)  # topics to offer when the intent is unknown
    follows: bool = False  # it changes one thing in the question before
    partial: bool = False  # it asked about two things, and this is the first
    doubtful: bool = False  # only the classifier suggests its lever, so the user confirms it first

    def says(self, cue: str) -> bool:
        return entries("cues")[cue].find(self.text) is not None

    def all_of(self, *kinds: str) -> list[Decimal]:
        return [quantity.value for quantity in self.quantities if quantity.kind in kinds]


def _normal(text: str) -> tuple[str, list[Quantity]]:
    marked, quantities = find_quantities(fold(text)[:LONGEST_QUESTION])
    return " ".join(re.findall(r"[a-z0-9]+", re.sub("['’]", "", marked))), quantities


@cache
def _exact_names() -> dict[str, str]:
    """Every figure by its id and by its printed names, for those who ask in the product's own words."""
    figures = list(dict.fromkeys([*CATALOGUE, *ITEM_IDS]))
    names = {_normal(re.sub(r"\(.*", "", Words(lang).name(f)))[0]: f for lang in LANGUAGES for f in reversed(figures)}
    return {**{figure.replace("_", " "): figure for figure in figures}, **names}


@cache
def _inflected_names() -> list[tuple[re.Pattern[str], str]]:
    """The names of several words, with any endings, and with a word such as "our" allowed in between."""

    def stem(word: str) -> str:
        return word[: max(4, len(word) - 2)] + r"\w*" if len(word) > 3 else word

    gap = r" (?:(?:nas\w*|moj\w*|our|my|the) )?"
    names = ((name.split(), figure) for name, figure in _exact_names().items() if " " in name)
    return [(re.compile(rf"\b{gap.join(map(stem, words))}\b"), figure) for words, figure in names]


def _figures(text: str) -> list[str]:
    found = [(figure, match.span()) for name, figure in _inflected_names() if (match := name.search(text))]
    found += [(figure, span) for figure, entry in entries("figures").items() if (span := entry.find(text))]
    spans = dict(sorted(found, key=lambda each: each[1][1] - each[1][0]))  # a figure keeps its longest mention

    def inside(span: Span, others: dict[str, Span]) -> bool:
        return any(o[0] <= span[0] and span[1] <= o[1] and o != span for o in others.values())

    exact = sorted(
        (f for f, span in spans.items() if not inside(span, spans)), key=lambda f: (spans[f][0], -spans[f][1])
    )
    vague = {figure: span for figure, entry in entries("vague").items() if (span := entry.find(text))}
    loose = sorted((f for f, span in vague.items() if not inside(span, spans)), key=lambda f: vague[f][0])
    specific = [figure for figure, entry in entries("specific").items() if entry.find(text)]
    return list(dict.fromkeys([*specific[:1], *exact, *loose]))


def technical_figures(question: Question, everyday: Sequence[str]) -> list[str]:
    """The indicators that a question names by their own names, rather than amounts in everyday words."""
    exact = _exact_names().get(question.text)
    named = [exact] if exact else _figures(question.text)
    vague = {
        figure
        for figure in entries("vague")
        if not (figure in entries("figures") and entries("figures")[figure].find(question.text))
    }
    found = [each for each in named if each not in _SAID_OTHERWISE and (each not in vague or not everyday)]
    return found[:1] if exact or not set(found[:1]) & {*everyday} else []


def figure_named(text: str) -> str | None:
    plain = _normal(text)[0]
    return _exact_names().get(plain) or next(iter(_figures(" ".join(map(mend, plain.split())))), None)


@dataclass(frozen=True)
class Observation:
    """What the patterns find in a question, and the classifier's features."""

    question: Question
    figures: list[str]
    levers: list[str]
    features: set[str]


def observe(text: str) -> Observation:
    plain, quantities = _normal(text)
    question = Question("unknown", [], quantities, " ".join(map(mend, plain.split())))
    figures = _figures(question.text)
    levers = [lever for lever, entry in entries("levers").items() if entry.find(question.text)]
    intent, topics = ("unknown", []) if question.says("off_topic") else _pattern_reading(question, figures, levers)
    subject = f"{bool(figures)} {bool(levers)}"
    cues = [cue for cue in entries("cues") if question.says(cue)]
    features = {
        "bias",
        f"read {intent}",
        f"read {intent} {subject}",
        f"subject {subject}",
        *word_features(question.text),
    }
    features |= {f"says {cue}" for cue in cues} | {f"says {cue} {bool(figures or levers)}" for cue in cues}
    features |= {f"figure {each}" for each in figures} | {f"lever {each}" for each in levers}
    features |= {
        f"{name} {each}"
        for name, found in (("topic", topics), ("first", figures), ("main", levers))
        for each in found[:1]
    }
    return Observation(replace(question, intent=intent, topics=topics), figures, levers, features)


def understand(text: str, last: Question | None = None) -> Question:
    plain, quantities = _normal(text)
    if plain.replace(" ", "-") in LEVERS.keys() - {"equity", "inventory"}:
        return Question("whatif", [plain.replace(" ", "-")], quantities, plain)
    if plain in _exact_names():
        return Question("value", [_exact_names()[plain]], quantities, plain)
    seen = observe(text)
    question = replace(seen.question, intent="unknown", topics=[])
    if overruled := _overruled(seen):
        return replace(question, intent=overruled[0], topics=[overruled[1]])
    if last and not question.says("off_topic") and (followed := _follow_up(question, last, seen.figures, seen.levers)):
        return followed
    intent, certainty = next(iter(likelihoods("intent", seen.features).items()))
    if intent == "unknown" or not plain:
        return replace(question, near=[] if certainty > 0.9 else [*seen.levers, *seen.figures])
    topics, topic_certainty = _topics(seen, intent)
    if certainty < _SURE_OF_INTENT or (intent in _NEED_TOPIC and topic_certainty < _SURE_OF_TOPIC):
        return replace(question, near=topics)
    if intent == "alert" and len(clauses := _SECOND_CONDITION.split(fold(text)[:LONGEST_QUESTION], 1)) == 2:
        if (first := understand(clauses[0])).intent == "alert" and first.quantities:
            return replace(first, partial=True)
    doubtful = intent == "whatif" and topics[0] not in seen.levers
    doubtful = doubtful and (topics[0] != "stress" or topic_certainty < _SURE_OF_STRESS)
    return replace(question, intent=intent, topics=topics, doubtful=doubtful)


def _overruled(seen: Observation) -> tuple[str, str] | None:
    """Readings that the classifier has too few examples of."""
    says = seen.question.says
    if says("off_topic") or says("alert") or says("why"):
        return None
    if says("insolvency"):
        return "advice", "equity"
    return ("advice", "cash") if says("cash_need") and not seen.figures and not seen.levers else None


def _topics(seen: Observation, intent: str) -> tuple[list[str], float]:
    """The main topic first, and how sure it is."""
    if intent in ("overview", "report"):
        return seen.figures if intent == "report" else [], 1.0
    figures, levers = {*CATALOGUE, *ITEM_IDS}, {*LEVERS, "stress"}
    allowed = levers if intent == "whatif" else figures | levers if intent in ("define", "advice") else figures
    allowed = allowed if intent in _NEED_TOPIC else allowed | {NO_TOPIC}
    chances = likelihoods("topic", seen.features | {f"intent {intent}"}, allowed)
    named = [topic for topic in (*seen.question.topics, *seen.levers, *seen.figures) if topic in allowed]
    if named and (named[0] in entries("specific") or named[0] not in chances):  # few examples ask about these
        return list(dict.fromkeys(named)), 1.0
    for topic in named[:1]:
        chances[topic] += _NAMED_BONUS
    best = max(chances, key=chances.__getitem__)
    return [] if best == NO_TOPIC else list(dict.fromkeys([best, *named])), chances[best]


def _follow_up(question: Question, last: Question, figures: list[str], levers: list[str]) -> Question | None:
    """ "And last year?", "a co 3 %?", "proč?": the last question again, with one thing changed."""
    words = question.text.split()
    if last.intent == "plan" and question.says("no_own_money"):
        return replace(question, intent="plan", topics=last.topics, follows=True)
    if last.intent == "unknown" or len(words) > 6:
        return None
    if not figures and not levers:
        dated = question.all_of("year") or any(map(question.says, ("last_year", "two_years_back", "this_year", "ago")))
        if (
            dated
            and len(words) <= 4 + question.says("follow_up")
            and last.intent in ("value", "why", "overview", "compare")
        ):
            return replace(question, intent=last.intent, topics=last.topics) if not question.says("overview") else None
        if (
            question.quantities
            and last.intent in ("whatif", "plan", "alert")
            and (question.says("follow_up") or len(words) <= 3)
        ):
            return replace(question, intent=last.intent, topics=last.topics, follows=True)
        for intent in ("why", "define", "advice"):
            bare = len(words) <= 4 and (len(words) <= 2 or re.search(r"\b(to|tim|it|that|this)\b", question.text))
            if bare and last.topics and (question.says(intent) or (intent == "define" and question.says("what_is"))):
                return replace(question, intent=intent, topics=last.topics)
    elif (
        figures
        and question.says("follow_up")
        and len(words) <= 4
        and last.intent in ("value", "why", "define", "compare")
    ):
        if not any(map(question.says, ("why", "define", "what_is", "advice", "hypothesis"))):
            return replace(question, intent=last.intent, topics=figures)
    return None


def _pattern_reading(question: Question, figures: list[str], levers: list[str]) -> tuple[str, list[str]]:
    says = question.says
    sized = bool(question.all_of("pct", "amount", "days", "num"))
    named = [lever for lever in levers if lever in _NAMED_LEVERS]
    if says("alert") and (figures or not says("overview")):
        return "alert", figures
    if says("report") and not says("why"):
        return "report", figures
    if says("compare") and not (levers and sized):
        return "compare", figures
    if says("why") and not (levers and sized and says("hypothesis")):
        if figures or levers:
            # In "sales grow but profit does not", the question is about what comes after the contrast.
            figures = figures[::-1] if len(figures) == 2 and says("contrast") else figures
            return "why", figures or [LEVER_FIGURES.get(levers[0], "net_income")]
        return ("why", ["in05"]) if says("overview") and says("about_us") else ("unknown", [])
    term = says("what_is") and not says("ours") and not sized and not says("advice")
    if (says("define") or term) and (figures or levers) and not (levers and sized and says("hypothesis")):
        return "define", [*named, *figures] or levers
    if (
        says("bank")
        and not named
        and not re.search(r"\b(kdyby\w*|kdyz|if)\b", question.text)
        and not _is_goal(question, figures)
    ):
        return "advice", ["loan"]
    supposing = re.search(r"\b(kdyby\w*|kdyz|pokud|if|suppose)\b", question.text)
    if _is_goal(question, figures) and not (levers and supposing) and not named:
        return "plan", figures
    if levers and (supposing or not says("advice") or (sized and says("hypothesis"))):
        if says("hypothesis") or named or (sized and not _asks_for_value(question, figures)):
            return "whatif", levers
    if says("advice") and (figures or levers or says("standalone_advice")):
        return "advice", [*named, *figures, *levers]
    if figures and not (supposing and sized):
        return "value", figures
    if says("overview") and says("about_us"):
        return "overview", []
    return ("advice", levers) if "collection" in levers else ("unknown", [])


def _is_goal(question: Question, figures: list[str]) -> bool:
    return bool(figures) and question.says("goal") and question.says("goal_level")


def _asks_for_value(question: Question, figures: list[str]) -> bool:
    return bool(figures) and bool(
        re.search(r"\b(did|is|are|was|were|have|has|mame|meli|byl\w*|je|jsou|jsme)\b", question.text)
    )
