"""Small linear models that weigh a message's words together with what the patterns found in it."""

import json
import math
from collections.abc import Collection, Iterable
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import TypedDict

SCALE = 100  # weights are stored as whole hundredths
NO_TOPIC = "none"
_VALUES = {"c ": 0.35, "w ": 0.8, "p ": 0.7, "together ": 0.5}  # a word has many runs of letters, a clause many pairs


class Model(TypedDict):
    fingerprint: str  # of what it was fitted to
    labels: list[str]
    weights: dict[str, list[int]]  # by feature: a label's place, its weight, the next label's place and so on


def word_features(text: str) -> list[str]:
    """Stems, pairs of stems, and runs of letters, which carry across inflection and typing errors."""
    words = text.split()
    stems = [word[:5] for word in words]
    features = [*(f"w {stem}" for stem in stems), *(f"p {a} {b}" for a, b in pairwise(["^", *stems, "$"]))]
    return features + [
        f"c {f'^{word}$'[at : at + 4]}" for word in words if word[0] != "x" for at in range(len(word) - 1)
    ]


def model_path(name: str) -> Path:
    return Path(__file__).with_name(f"{name}_weights.json")


@cache
def model(name: str) -> Model:
    found: Model = json.loads(model_path(name).read_text("utf-8"))
    return found


def feature_value(feature: str) -> float:
    return _VALUES.get(feature[: feature.find(" ") + 1], 1.0)


def likelihoods(name: str, features: Iterable[str], labels: Collection[str] | None = None) -> dict[str, float]:
    """The labels' probabilities, the likeliest first."""
    known, weights = model(name)["labels"], model(name)["weights"]
    sums = [0.0] * len(known)
    for feature in sorted(each for each in set(features) if each in weights):
        row, value = weights[feature], feature_value(feature) / SCALE
        for at, weight in zip(row[::2], row[1::2], strict=True):
            sums[at] += weight * value
    scores = {label: score for label, score in zip(known, sums, strict=True) if labels is None or label in labels}
    best = max(scores.values())
    total = sum(math.exp(score - best) for score in scores.values())
    return {label: math.exp(scores[label] - best) / total for label in sorted(scores, key=lambda each: -scores[each])}
