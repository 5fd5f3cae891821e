"""What a message is about, as learnt from examples: which change and which way, or that it is no change at all."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

from bot.questions.classifier import likelihoods, model, word_features
from bot.questions.sentence import Sentence

SEVERAL, SOLVE, QUERY, REMARK, OTHER = "several", "solve", "query", "remark", "other"
_IDLE = frozenset({"joint", "filler", "nothing", "echo", "size", "move"})
_REVERSING_FLAGS = ("dismiss", "cut", "ended", "lost", "longer", "shorter", "returned", "grow", "purchases")
_ASKING = frozenset({"how_much", "what", "save", "worth", "afford", "covers", "better_off"})
_MOST_PAIRED = 14  # meanings of one clause


@dataclass(frozen=True)
class Gist:
    subjects: tuple[str, ...]
    levers: tuple[str, ...]
    if_named: tuple[str, ...]
    includes: tuple[str, ...]
    way: int = 0
    party: str = ""


@cache
def gists() -> dict[str, Gist]:
    entries = tomllib.loads(Path(__file__).with_name("gists.toml").read_text("utf-8")).items()
    lists = ("subjects", "levers", "if_named", "includes")
    return {name: Gist(**entry | {key: tuple(entry.get(key, "").split()) for key in lists}) for name, entry in entries}


def gist_of(lever: str, options: Mapping[str, Any]) -> str:
    """Empty for a lever that has none."""
    if options.get("convert"):
        return ""
    is_negative = lever != "exchange-rate" and options.get("percent", options.get("points", 0)) < 0
    is_reversed = is_negative or any(map(options.get, _REVERSING_FLAGS)) or options.get("side") == "buyer"
    listed = "-" * is_reversed + ("income" if options.get("variable_costs") == 0 else lever)
    return next((name for name, gist in gists().items() if listed in gist.levers), "")


def gist_features(sentence: Sentence) -> set[str]:
    """The words, their meanings, the meanings that share a clause, and the shape of the numbers."""
    features = {"bias", *word_features(" ".join(word.text for word in sentence.words)), *_number_features(sentence)}
    features |= {f"means {each}" for each in sentence.meanings()}
    for clause in sentence.clauses:
        own = sorted(each for each in sentence.meanings([clause]) - _IDLE if "." not in each)
        features |= {f"together {a} {b}" for a, b in combinations(own[:_MOST_PAIRED], 2)}
    return features


def _number_features(sentence: Sentence) -> Iterator[str]:
    yield f"sizes {min(len(sentence.sizes(sentence.clauses)), 5)}"
    yield from (f"number {each.unit} {each.relation} {each.per}" for each in sentence.numbers)
    for first, second in pairwise(sentence.numbers):
        if first.unit == second.unit and {first.relation, second.relation} & {"from", "instead"}:
            old, new = (first, second) if first.relation in ("from", "instead") else (second, first)
            yield f"level {first.unit} {'rises' if new.value > old.value else 'falls'}"


@lru_cache(maxsize=16)  # several readers ask about one message
def chances(sentence: Sentence) -> Mapping[str, float]:
    """Of every label, the likeliest first."""
    return likelihoods("gist", gist_features(sentence))


def chances_of_changes(sentence: Sentence, clauses: Collection[int], but: str = "") -> Mapping[str, float]:
    """Of each single change `but` those of one subject, for clauses that are known to hold one."""
    last = sentence.clauses[-1]
    if len(clauses) > 1 and sentence.meanings([last]) & _ASKING and not sentence.sizes([last]):
        clauses = [each for each in clauses if each != last]  # "would we save?" speaks of all the changes together
    part = Sentence([word for word in sentence.words if word.clause in clauses])
    labels = [name for name, each in gists().items() if but not in each.subjects]
    return likelihoods("gist", gist_features(part), labels)


def is_learnt(word: str) -> bool:
    return word_features(word)[0] in model("gist")["weights"]


def chance_of_a_change(found: Mapping[str, float]) -> float:
    return sum(chance for name, chance in found.items() if name in gists() or name in (SEVERAL, SOLVE))
