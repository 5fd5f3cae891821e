"""How owners' questions are answered, graded by the figures in the reply.

Usage: python -m benchmarks.questions [--misses] [FILE...]

A file has a header and these tab-separated columns: question, firm (novak or prefa), status, figures (unsigned), effect
(profit+, profit-, cash+ or cash-) and says (a pattern). "|" joins alternatives, and ";" figures that are all needed.
The status is answered, asks, declined, or unpriced for a remark that must not be priced.
"""

import argparse
import csv
import re
import statistics
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from bot.dialog.free_text.outcome import ANSWERED, ASKS, Outcome
from bot.dialog.single_question import answer_once
from bot.environment.clock import local
from bot.locales import plain
from bot.records.firm import Firm, figures_text
from bot.views.case import Case
from rules.loading import load_rules
from tests.support.chat import NOON
from tests.support.firms import sample, statement_of, typical_text

QUESTIONS = Path(__file__).with_name("data") / "questions.tsv"
RIGHT, ASKED_BACK, BESIDE_THE_POINT, WRONG = GRADES = ("right", "asked back", "beside the point", "wrong")
UNPRICED = "unpriced"  # the status of a remark, which holds a number and proposes nothing
TOLERANCE = 0.03  # answers are rounded, and a year may have 360 or 365 days
_NUMBER = re.compile(r"(\d{1,3}(?: \d{3})+|\d+)(?:,(\d+))? ?(%|tis\.|mil\.|mld\.)?")
_SCALES = {"tis.": 1e3, "mil.": 1e6, "mld.": 1e9}


@dataclass(frozen=True)
class Graded:
    grade: str
    answer: str
    seconds: float


@cache
def _firm(name: str) -> Firm:
    statement = sample(name) if name == "prefa" else statement_of(typical_text(name))
    return Firm(1, statement.name, figures=figures_text(statement))


def read_questions(path: Path = QUESTIONS) -> list[dict[str, str]]:
    lines = (line for line in path.read_text("utf-8").splitlines() if not line.startswith("#"))
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def _stated(answer: str) -> Iterator[tuple[float, bool]]:
    for whole, fraction, unit in _NUMBER.findall(answer):
        yield float(f"{whole.replace(' ', '')}.{fraction or 0}") * _SCALES.get(unit, 1), unit == "%"


def _holds(answer: str, alternatives: str) -> bool:
    wanted = [(float(each.rstrip("%")), each.endswith("%")) for each in alternatives.split("|")]
    return any(
        is_percent == said_percent and abs(said - value) <= TOLERANCE * value
        for value, is_percent in wanted
        for said, said_percent in _stated(answer)
    )


def _has_wrong_sign(outcome: Outcome, effect: str) -> bool:
    if not effect or outcome.before is None or outcome.after is None:
        return False
    figure = "ebt" if effect.startswith("profit") else "cash"
    return (outcome.after[figure] - outcome.before[figure]) * (
        1 if effect.endswith("+") else -1
    ) < -1  # a crown is rounding


def grade(row: Mapping[str, str]) -> Graded:
    case, began = Case(_firm(row["firm"]), "cs", {}, load_rules(), local(NOON).date()), time.perf_counter()
    outcome, text = answer_once(case, row["question"], NOON)
    seconds, answer = time.perf_counter() - began, plain(text).replace("\u00a0", " ")
    figures = [each for each in (row["figures"] or "").split(";") if each]
    has_figures = all(_holds(answer, each) for each in figures) and not _has_wrong_sign(outcome, row["effect"] or "")
    if row["status"] == UNPRICED:
        found = WRONG if outcome.status == ANSWERED and outcome.intent in ("whatif", "plan") else RIGHT
    elif outcome.status in row["status"].split("|") and (outcome.status == ASKS or has_figures):
        found = RIGHT if outcome.status == ASKS or re.search(row.get("says") or "", answer) else BESIDE_THE_POINT
    elif outcome.status != ANSWERED:
        found = ASKED_BACK if outcome.status == ASKS else BESIDE_THE_POINT
    else:  # a price that lacks the right figure is wrong; another figure, rightly named, is beside the point
        found = WRONG if outcome.intent == "whatif" else BESIDE_THE_POINT
    return Graded(found, answer, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, default=sorted(QUESTIONS.parent.glob("*questions.tsv")))
    parser.add_argument(
        "--misses", action="store_true", help="list them; a set whose misses were read is no longer blind"
    )
    arguments = parser.parse_args()
    for path in arguments.files:
        graded = [(row, grade(row)) for row in read_questions(path)]
        for row, each in graded:
            if arguments.misses and each.grade != RIGHT:
                wanted = f"{row['status']} {row['figures']}"
                print(f"{each.grade.upper()}: {row['question']} [{wanted}]\n    {' '.join(each.answer.split())[:230]}")
        counts, median = (
            Counter(each.grade for _, each in graded),
            statistics.median(each.seconds for _, each in graded),
        )
        print(
            f"{path.name}:", ", ".join(f"{counts[each]} {each}" for each in GRADES), f"(median {median * 1000:.0f} ms)"
        )


if __name__ == "__main__":
    main()
