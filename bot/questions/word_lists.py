"""Words by meaning, from a TOML file. Each is matched from a word's start, and whole if it ends in a stop."""

import re
import tomllib
from functools import cache
from pathlib import Path


@cache
def word_lists(file: str) -> dict[str, dict[str, re.Pattern[str]]]:
    def pattern(listed: str) -> re.Pattern[str]:
        words = (" ".join(each.split()) for each in listed.split(","))
        return re.compile(r"\b(?:" + "|".join(re.escape(w.rstrip(".")) + r"\b" * w.endswith(".") for w in words) + ")")

    tables = tomllib.loads(Path(__file__).with_name(f"{file}.toml").read_text("utf-8"))
    return {name: {key: pattern(listed) for key, listed in table.items()} for name, table in tables.items()}
