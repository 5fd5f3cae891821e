"""Czech and English wording. Each entry in the TOML files is a list of pairs: Czech, then English."""

import re
import string
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from analytics.statements.layouts import row_name
from bot.locales import numbers

LANGUAGES = ("cs", "en")
# ** in the wording becomes these, so that asterisks in a user's own text never turn into formatting.
BOLD, UNBOLD = "\x02", "\x03"


def bold(text: str) -> str:
    return f"{BOLD}{text}{UNBOLD}"


def plain(text: str) -> str:
    return text.replace(BOLD, "").replace(UNBOLD, "")


@cache
def section(name: str) -> dict[str, tuple[str, ...]]:
    """One file's entries; a key's first word names its file."""
    return dict(_entries(name, tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))))


def _entries(prefix: str, table: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, ...]]]:
    suffixes = [f".{field}" for field in table.get("_fields", [])] or [""]
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _entries(f"{prefix}.{key}", value)
        elif key != "_fields":
            for at in range(0, len(value), 2):
                texts = (re.sub(r"\*\*(.+?)\*\*", rf"{BOLD}\1{UNBOLD}", text) for text in value[at : at + 2])
                yield f"{prefix}.{key}{suffixes[at // 2]}", tuple(texts)


@dataclass(frozen=True)
class Words(string.Formatter):
    language: str = "cs"
    currency: str = "CZK"

    def __call__(self, key: str, /, **values: Any) -> str:
        # A Czech day or an abbreviation at the end of a sentence lends it its own full stop.
        return re.sub(r"(?<=[\w]\.)\.(?!\.)", "", self.vformat(self.template(key), (), values))

    def template(self, key: str) -> str:
        return section(key.partition(".")[0])[key][LANGUAGES.index(self.language)]

    @property
    def currency_name(self) -> str:
        return "Kč" if (self.language, self.currency) == ("cs", "CZK") else self.currency

    def has(self, key: str) -> bool:
        return key in section(key.partition(".")[0])

    def get_field(self, field_name: str, args: Any, kwargs: Mapping[str, Any]) -> tuple[Any, str]:
        return kwargs[field_name], field_name  # a dot is part of a fact's name, not an attribute

    def format_field(self, value: Any, format_spec: str) -> str:
        """`{x:money}` formats by unit, `{x:@zone}` looks up wording, and `{n:den/dny/dní}` counts."""
        if value is None:
            return "–"
        if format_spec.startswith("@"):
            return self(f"term.{format_spec[1:]}.{value}")
        if "/" in format_spec:
            places = int(format_spec.startswith("."))  # a leading point keeps one decimal place
            return numbers.counted(float(value), format_spec[places:].split("/"), self.language, places)
        if format_spec in ("name", "lname"):
            return self.name(value) if format_spec == "name" else lower_first(self.name(value))
        if format_spec == "spaced":  # a word that may be missing
            return f" {value}".rstrip()
        if format_spec == "row":
            return row_name(value, self.language)
        if format_spec == "day":  # within the coming weeks, so without the year
            return f"{value.day}.\u00a0{value.month}." if self.language == "cs" else f"{value.day}\u00a0{value:%b}"
        if isinstance(value, date):
            return (
                f"{value.day}. {value.month}. {value.year}" if self.language == "cs" else f"{value.day} {value:%b %Y}"
            )
        return self.number(value, format_spec) if format_spec else str(value)

    def number(self, value: Any, unit: str) -> str:
        return "–" if value is None else numbers.written(float(value), unit, self.language, self.currency)

    def signed(self, value: float, unit: str) -> str:
        return ("+" if value > 0 else "") + self.number(value, "points_of_percent" if unit == "percent" else unit)

    def name(self, figure: str) -> str:
        prefix, _, rest = figure.partition(".")
        if prefix in ("previous", "earlier", "underlying", "zone"):
            return self(f"term.prefix.{prefix}", name=self.name(rest))
        return self(f"figure.{figure.replace('.', '_')}.name")

    def listed(self, parts: list[str]) -> str:
        return f" {self('term.and')} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def lower_first(text: str) -> str:
    keeps_capital = text[1:2].isupper() or text.startswith(("Altman", "Kralic", "Taffler"))
    return text if keeps_capital else text[:1].lower() + text[1:]
