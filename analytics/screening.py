"""Many firms at once, with the same formulas as the analysis of one. This module is Rozvaha's public Python API."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.catalogue import CATALOGUE, HEADLINE_SCORES, SCORES
from analytics.indicators.formula import looks_back
from analytics.indicators.settings import Settings
from analytics.indicators.table import make_table
from analytics.problems import Refusal
from analytics.readers.conventions import decimal_mark_of
from analytics.scores.zones import ZONES
from analytics.statements.items import ITEM_IDS
from analytics.text import parse_number
from analytics.verdict import verdict_ranks

__all__ = ["Refusal", "indicators", "screen"]

DEFAULT_IDS = (
    *("net_working_capital", "current_ratio", "quick_ratio", "cash_ratio", "roa", "roe", "ros", "ebit_margin"),
    *("asset_turnover", "inventory_days", "receivable_days", "payable_days", "cash_cycle"),
    *("debt_ratio", "equity_ratio", "interest_cover", "debt_payback"),
    *(*HEADLINE_SCORES, "in01", "in99", "altman_nonmanufacturing", "taffler"),
)
_CHUNK = 32_768  # rows whose columns fit the processor's cache
_SAMPLED_CELLS = 2000
_CHANGES = [f"{old}>{new}" for old in ZONES for new in ZONES]
_PROBLEMS = ("no_firm", "bad_year", "bad_months", "repeated", "assets_not_positive", "unbalanced", "no_scores")


def indicators(
    frame: pd.DataFrame,
    ids: Sequence[str] = DEFAULT_IDS,
    variants: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> pd.DataFrame:
    """One column for each id, on the frame's own index; NaN where a value is undefined.

    The frame has one row for each firm and year: columns `firm`, `year`, line-item ids, and optionally `months`.
    """
    settings = Settings(variants or {})
    rows = _Rows(frame, linked=any(looks_back(CATALOGUE[name], settings) for name in ids if name in CATALOGUE))
    return pd.DataFrame(rows.compute(ids, settings, progress).T, frame.index, list(ids), copy=False)


def screen(
    frame: pd.DataFrame,
    ids: Sequence[str] = DEFAULT_IDS,
    variants: Mapping[str, str] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> pd.DataFrame:
    """Indicators with zones, zone changes and a verdict, worst first. A bad row is kept, with its `problem`."""
    rows, settings = _Rows(frame), Settings(variants or {})
    names = list(dict.fromkeys([*ids, *HEADLINE_SCORES, "equity_ratio"]))
    values = dict(zip(names, rows.compute(names, settings, progress), strict=True))
    ranks = {
        n: np.where(np.isnan(v), -1, SCORES[n].zones(settings).rank(v)).astype(np.int8)
        for n, v in values.items()
        if n in SCORES
    }
    verdicts = verdict_ranks(ranks, values["equity_ratio"] < 0).astype(np.int8)
    order = np.lexsort((values["in05"], np.where(verdicts < 0, len(ZONES), verdicts)))

    def labelled(codes: NDArray[Any], labels: Sequence[str]) -> Any:
        return pd.Categorical.from_codes(codes[order], pd.Index(labels))

    columns: dict[str, Any] = {"firm": frame["firm"].array.take(order), "year": pd.array(rows.years[order], "Int64")}
    columns["verdict"] = labelled(verdicts, ZONES)
    for name in names:
        columns[name] = values.pop(name)[order]
        if name in ranks:
            now, before = ranks[name], np.where(rows.opening >= 0, ranks[name][rows.opening], -1)
            columns[f"{name}_zone"] = labelled(now, ZONES)
            columns[f"{name}_change"] = labelled(
                np.where((before >= 0) & (now >= 0) & (before != now), 3 * before + now, -1), _CHANGES
            )
    columns["problem"] = labelled(*rows.problems(verdicts < 0))
    return pd.DataFrame(columns, frame.index[order], copy=False)


def _decimal_mark(frame: pd.DataFrame) -> str:
    """A point, unless the table's texts show that a point stands between thousands."""
    texts = (
        frame[item] for item in ITEM_IDS if item in frame.columns and not pd.api.types.is_numeric_dtype(frame[item])
    )
    return decimal_mark_of(cell for column in texts for cell in column.dropna().head(_SAMPLED_CELLS)) or "."


class _Rows:
    """The frame's columns as numbers; when linked, also which row opens which."""

    def __init__(self, frame: pd.DataFrame, *, linked: bool = True) -> None:
        if missing := [name for name in ("firm", "year") if name not in frame.columns]:
            raise Refusal("column_missing", name=missing[0])
        if frame.columns.has_duplicates:
            raise Refusal("column_repeated", name=str(frame.columns[frame.columns.duplicated()][0]))
        self.unreadable: dict[str, NDArray[np.bool_]] = {}
        self._mark = _decimal_mark(frame)
        self.items = {item: self._numbers(frame, item) for item in ITEM_IDS if item in frame.columns}
        if not self.items:
            raise Refusal("column_missing", name="total_assets")
        years = self._numbers(frame, "year")
        self.years = np.where((years >= 1900) & (years <= 2200) & (years == np.floor(years)), years, np.nan)
        months = self._numbers(frame, "months") if "months" in frame.columns else np.full(len(frame), 12.0)
        self.months = np.where(np.isnan(months), 12, np.where((months >= 1) & (months <= 24), months, np.nan))
        self.order: NDArray[np.intp] | None = None
        self._follows = np.zeros(len(frame), bool)
        if linked:
            self._link(frame["firm"])

    def _link(self, firms: "pd.Series[Any]") -> None:
        self.firms, names = pd.factorize(firms)
        if pd.api.types.is_string_dtype(names) and len(names):  # a stray space makes no second firm
            alike = pd.factorize(names.str.replace(r"\s+", " ", regex=True).str.strip())[0]
            self.firms = np.where(self.firms >= 0, alike[self.firms], -1)
        keys = np.where(self.firms >= 0, self.firms * 4096.0 + self.years, np.nan)
        self.order = None if (np.diff(keys) > 0).all() else np.argsort(keys, kind="stable")
        steps = np.diff(keys if self.order is None else keys[self.order], prepend=np.nan)
        positions = np.arange(len(firms)) if self.order is None else self.order
        self.opening, self.repeated = np.full(len(firms), -1), np.zeros(len(firms), bool)
        self.repeated[positions[steps == 0]] = True
        # Which of two rows for one year is right is unknown, so the next year is compared with neither.
        self._follows = (steps == 1) & (np.roll(steps, 1) != 0)
        follows = np.flatnonzero(self._follows)
        self.opening[positions[follows]] = positions[follows - 1]

    def _numbers(self, frame: pd.DataFrame, name: str) -> NDArray[np.float64]:
        column = frame[name]
        if pd.api.types.is_numeric_dtype(column):
            numbers = column.to_numpy(float, na_value=np.nan) if column.dtype != float else column.to_numpy()
            bad = np.isinf(numbers)
        else:
            texts = column.astype("string").str.strip()
            plain = (
                texts.str.fullmatch(r"-?[0-9]+(\.[0-9]+)?" if self._mark == "." else r"-?[0-9]+")
                .fillna(False)
                .to_numpy(bool)
            )
            numbers = np.array(texts.where(plain).astype("Float64").to_numpy(float, na_value=np.nan))
            others = ~plain & (texts.fillna("") != "").to_numpy(bool)
            cells = column[others]
            numbers[others] = [
                parse_number(cell if isinstance(cell, float) else str(cell), decimal_mark=self._mark) for cell in cells
            ]
            bad = others & np.isnan(numbers)
        if bad.any():
            self.unreadable[name] = bad
            numbers = np.where(bad, np.nan, numbers)
        return numbers

    def _chunks(self) -> Iterator[slice]:
        """Stretches of the sorted rows that never part a year from the one before."""
        start, size = 0, len(self.years)
        while start < size:
            stop = min(size, start + _CHUNK)
            while stop < size and self._follows[stop]:
                stop += 1
            yield slice(start, stop)
            start = stop

    def compute(
        self, ids: Sequence[str], settings: Settings, progress: Callable[[int, int], None] | None
    ) -> NDArray[np.float64]:
        if unknown := [name for name in ids if name not in CATALOGUE]:
            raise Refusal("unknown_id", id=unknown[0])
        values = np.empty((len(ids), len(self.years)))
        for chunk in self._chunks():
            rows = chunk if self.order is None else self.order[chunk]
            opening = np.where(self._follows[chunk], np.arange(chunk.stop - chunk.start) - 1, -1)
            items = {item: column[rows] for item, column in self.items.items()}
            table = make_table(items, self.years[rows], self.months[rows], opening, settings, keep_steps=False)
            for target, name in zip(values, ids, strict=True):
                target[rows] = table.column(CATALOGUE[name])
            if progress:
                progress(chunk.stop, len(self.years))
        return values

    def problems(self, unscored: NDArray[np.bool_]) -> tuple[NDArray[Any], list[str]]:
        """The first problem of each row as an index into the labels, or -1."""
        unknown = np.full(len(self.years), np.nan)
        assets, equity, debt = (self.items.get(item, unknown) for item in ("total_assets", "equity", "liabilities"))
        gap = np.abs(assets - equity - debt - np.nan_to_num(self.items.get("accrued_liabilities", unknown)))
        tests = (
            self.firms < 0,
            np.isnan(self.years),
            np.isnan(self.months),
            self.repeated,
            assets <= 0,
            gap > 0.1 * assets,
            unscored,
        )
        found = dict(zip(_PROBLEMS, tests, strict=True))
        unreadable = {f"not_a_number:{name}": bad for name, bad in self.unreadable.items() if name != "year"}
        ordered = {**unreadable, **found}
        return np.select(list(ordered.values()), list(range(len(ordered))), -1), list(ordered)
