"""Fit the classifiers to their examples: `python -m bot.questions.training [intent] [topic] [gist]`."""

import hashlib
import json
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import optimize, sparse, special

from bot.questions import classifier
from bot.questions.gist import OTHER, QUERY, gist_features
from bot.questions.sentence import read_sentence
from bot.questions.understanding import observe
from bot.questions.vocabulary import EXAMPLES

GIST_EXAMPLES = EXAMPLES.with_name("gist_examples.tsv")
Example = tuple[set[str], Sequence[str]]  # the features, and the labels of which any is right
_VOCABULARY = EXAMPLES.with_name("vocabulary.toml")
SOURCES = {"intent": (EXAMPLES, _VOCABULARY), "topic": (EXAMPLES, _VOCABULARY), "gist": (EXAMPLES, GIST_EXAMPLES)}
_PENALTY = 0.25
_SMALLEST_KEPT = 6
# The examples of intents teach the gist what is no change. Levers that have no gist are left to the lexicon.
_WITHOUT_A_GIST = {"late-interest", "penalty", "collection", "refinance"}


def _rows(path: Path) -> Iterator[list[str]]:
    return ([*line.split("\t"), ""] for line in path.read_text("utf-8").splitlines() if not line.startswith("#"))


def fingerprint(name: str) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in SOURCES[name])).hexdigest()[:16]


def examples(name: str) -> Iterator[Example]:
    if name == "gist":
        yield from ((gist_features(read_sentence(text)), [gist]) for text, gist, *_ in _rows(GIST_EXAMPLES))
    for text, intent, listed, *_ in _rows(EXAMPLES):
        topics = list(filter(None, listed.split("|")))
        if name == "intent":
            yield observe(text).features, [intent]
        elif name == "topic" and intent not in ("unknown", "overview", "report"):
            yield observe(text).features | {f"intent {intent}"}, topics or [classifier.NO_TOPIC]
        elif name == "gist" and (intent != "whatif" or {*topics} <= _WITHOUT_A_GIST):
            yield gist_features(read_sentence(text)), [QUERY if intent == "value" else OTHER]


def fit(name: str, seen: Sequence[Example]) -> classifier.Model:
    """Multinomial logistic regression."""
    features = sorted(feature for feature, count in Counter(f for row, _ in seen for f in row).items() if count > 1)
    labels = sorted({label for _, answer in seen for label in answer})
    index = {feature: at for at, feature in enumerate(features)}
    cells = [
        (at, index[f], classifier.feature_value(f))
        for at, (row, _) in enumerate(seen)
        for f in sorted(row)
        if f in index
    ]
    lines, columns, values = zip(*cells, strict=True)
    inputs = sparse.csr_array((values, (lines, columns)), shape=(len(seen), len(features)))
    right = np.array([[label in answer for label in labels] for _, answer in seen])

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        weights = flat.reshape(len(features), len(labels))
        chances = special.softmax(inputs @ weights, axis=1)
        hit = (chances * right).sum(axis=1, keepdims=True)
        gradient = inputs.T @ (chances - chances * right / hit) + _PENALTY * weights
        return float(-np.log(hit).sum() + _PENALTY / 2 * flat @ flat), gradient.ravel()

    found = optimize.minimize(
        loss, np.zeros(len(features) * len(labels)), jac=True, method="L-BFGS-B", options={"maxiter": 150}
    )
    rounded = np.rint(classifier.SCALE * found.x.reshape(len(features), len(labels))).astype(int)
    rows = (
        [int(each) for at in np.flatnonzero(np.abs(row) >= _SMALLEST_KEPT) for each in (at, row[at])] for row in rounded
    )
    weights = {feature: row for feature, row in zip(features, rows, strict=True) if row}
    return {"fingerprint": fingerprint(name), "labels": labels, "weights": weights}


if __name__ == "__main__":
    for each in sys.argv[1:] or SOURCES:
        fitted = json.dumps(fit(each, list(examples(each))), separators=(",", ":"))
        classifier.model_path(each).write_text(fitted + "\n", "utf-8")
