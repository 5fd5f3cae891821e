"""Words by meaning, from a TOML file. Each is matched from a word's start, and whole if it ends in a stop."""

import re
import tomllib
from functools import cache
from pathlib import Path


@cache
def _tables(file: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name(f"{file}.toml").read_text("utf-8"))


def listed_words(file: str, table: str, key: str) -> list[str]:
    return [" ".join(each.split()) for each in _tables(file)[table][key].split(",")]


@cache
def word_lists(file: str) -> dict[str, dict[str, re.Pattern[str]]]:
    def pattern(words: list[str]) -> re.Pattern[str]:
        return re.compile(r"\b(?:" + "|".join(re.escape(w.rstrip(".")) + r"\b" * w.endswith(".") for w in words) + ")")

    tables = _tables(file).items()
    return {name: {key: pattern(listed_words(file, name, key)) for key in table} for name, table in tables}
