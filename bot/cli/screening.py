"""The files and messages of `rozvaha screen`."""

import io
import json
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

import click
import pandas as pd
import pyarrow as pa
from pyarrow import csv, parquet

from analytics.catalogue import CATALOGUE
from analytics.problems import Refusal
from analytics.readers.conventions import decimal_mark_of
from analytics.readers.delimited import decode
from analytics.readers.reading import Cell, cell_text
from analytics.readers.spreadsheet import workbook_grids
from analytics.screening import DEFAULT_IDS, screen
from analytics.statements.items import ITEM_IDS
from analytics.text import clean_name
from bot.cli.inputs import pairs
from bot.environment.config import from_environment
from bot.locales import Words

_SHOWN_PROBLEMS, _MOST_TITLE_LINES = 20, 30
_WRITTEN_AT_ONCE = 100_000


def _read(path: Path, malformed: list[str]) -> tuple[pd.DataFrame, int]:
    """The table, and the line of its headings."""
    with path.open("rb") as file:
        head = file.read(65_536)
    if not head.strip():
        raise Refusal("empty")
    try:
        if head.startswith(b"PAR1"):
            with path.open("rb") as file:  # pyarrow itself opens only paths that are UTF-8
                return pd.read_parquet(file), 1
        if head.startswith((b"PK", b"\xd0\xcf")):
            return _read_workbook(path)
        return _read_csv(path, head, malformed)
    except (pa.ArrowException, ValueError, zipfile.BadZipFile) as error:
        raise Refusal("damaged") from error


def _heads_the_table(cells: Sequence[Cell]) -> bool:
    return {"firm", "year"} <= {str(cell).strip(' "\ufeff\u00a0').lower() for cell in cells}


def _read_workbook(path: Path) -> tuple[pd.DataFrame, int]:
    """The first sheet with the headings, and a visible one before a hidden one."""
    grids = sorted(workbook_grids(path.read_bytes(), is_limited=False), key=lambda each: each.is_hidden)
    if not grids:
        raise Refusal("empty")
    tops = (
        (grid, at) for grid in grids for at, row in enumerate(grid.rows[:_MOST_TITLE_LINES]) if _heads_the_table(row)
    )
    grid, top = next(tops, (grids[0], 0))
    frame = pd.DataFrame(grid.rows[top + 1 :], columns=pd.Index(map(cell_text, grid.rows[top])), dtype=object)
    frame = frame.mask(frame.eq("")).dropna(how="all")
    for name in (name for name in frame.columns if name.lower() == "firm" and frame.columns.is_unique):
        frame[name] = frame[name].map(cell_text, na_action="ignore")
    return frame, grid.first_line + top


def _read_csv(path: Path, head: bytes, malformed: list[str]) -> tuple[pd.DataFrame, int]:
    lines = decode(head).split("\n")
    top = next(
        (at for at, line in enumerate(lines[:_MOST_TITLE_LINES]) if _heads_the_table(re.split("[,;\t|]", line))), None
    )
    top = next(at for at, line in enumerate(lines) if line.strip()) if top is None else top
    separator = max(",;\t|", key=lines[top].count)
    names = [name.strip('"') for name in lines[top].split(separator)]
    # The fast reader knows only 1234.5, so where the table writes numbers otherwise, every column is read as text.
    cells = [cell for line in lines[top + 1 : -1] or lines[top + 1 :] for cell in line.split(separator)]
    has_groups = decimal_mark_of(cells) != "." and any(
        re.fullmatch(r' *"?-?[1-9]\d{0,2}\.\d{3}"? *', cell) for cell in cells
    )
    as_text = [name for name in names if has_groups or name.strip().lower() == "firm"]

    def skip(row: object) -> str:
        malformed.append(str(getattr(row, "text", ""))[:60])
        return "skip"

    def parse(source: object) -> pd.DataFrame:
        malformed.clear()
        table = csv.read_csv(
            source,
            read_options=csv.ReadOptions(skip_rows=top),
            parse_options=csv.ParseOptions(delimiter=separator, invalid_row_handler=skip),
            convert_options=csv.ConvertOptions(
                column_types=dict.fromkeys(as_text, pa.string()), null_values=[""], strings_can_be_null=True
            ),
        )
        return pd.DataFrame(table.to_pandas(self_destruct=True, split_blocks=True), copy=False)

    try:  # UTF-8 is read straight from the disk; anything else is decoded first
        with path.open("rb") as file:
            frame = parse(io.BytesIO(decode(file.read()).encode()) if b"\x00" in head or b"\r\r" in head else file)
    except (pa.ArrowInvalid, UnicodeDecodeError):
        frame = parse(io.BytesIO(decode(path.read_bytes()).encode()))
    if separator != ",":  # where the comma does not separate, it is the decimal mark
        for name in (
            name
            for name in frame.columns
            if name.strip().lower() != "firm" and pd.api.types.is_string_dtype(frame[name])
        ):
            texts = frame[name].astype("string")
            if has_groups or texts.str.contains(r"\d\.\d{3}[.,]\d").any():
                texts = texts.str.replace(r"\.(\d{3})\b", r"\1", regex=True)
            frame[name] = texts.str.replace(r"^([^.,]*),(\d+)$", r"\1.\2", regex=True)
    return frame, top + 1


def _write(result: pd.DataFrame, output: Path) -> None:
    result["firm"] = result["firm"].astype("string")
    if output.suffix == ".csv":  # a spreadsheet would run such a name as a formula
        result["firm"] = result["firm"].str.replace(r"^([=+\-@\t\r])", r"'\1", regex=True)
    pieces = (
        result.iloc[start : start + _WRITTEN_AT_ONCE] for start in range(0, max(1, len(result)), _WRITTEN_AT_ONCE)
    )
    schema = pa.Schema.from_pandas(result.iloc[:0], preserve_index=False)
    with (
        output.open("wb") as file,
        (parquet.ParquetWriter if output.suffix == ".parquet" else csv.CSVWriter)(file, schema) as writer,
    ):
        for piece in pieces:
            writer.write_table(pa.Table.from_pandas(piece, schema, preserve_index=False))


def screen_file(table: Path, output: Path, ids: str | None, settings: Sequence[str], *, as_json: bool) -> None:
    config = from_environment()
    config.load_rates()
    words, malformed = Words(config.language), list[str]()
    if output.suffix not in (".csv", ".parquet"):
        raise Refusal("unknown_option", name="--output", value=output.name, options="csv, parquet")
    if output.resolve() == table.resolve():
        raise Refusal("file_exists", path=str(output))
    frame, heading_line = _read(table, malformed)
    frame.columns = pd.Index([str(name).strip().lower() for name in frame.columns])
    ignored = [name for name in frame.columns if name not in ("firm", "year", "months", *ITEM_IDS)]
    wanted = DEFAULT_IDS if ids is None else list(CATALOGUE) if ids == "all" else ids.split(",")
    shown = -1

    def progress(done: int, total: int) -> None:
        nonlocal shown
        if 10 * done // total > shown:
            shown = 10 * done // total
            click.echo(words("chat.screen.progress", done=done, total=total), err=True)

    result = screen(frame, wanted, pairs(settings, "--set"), progress)
    del frame
    _write(result, output)
    bad = result.loc[result["problem"].notna(), ["firm", "problem"]].sort_index()
    notes = [words("chat.screen.ignored", names=", ".join(map(clean_name, ignored)))] if ignored else []
    notes += [words("chat.screen.malformed", text=clean_name(text)) for text in malformed[:_SHOWN_PROBLEMS]]
    for row, firm, problem in bad.head(_SHOWN_PROBLEMS).itertuples():
        code, _, column = problem.partition(":")
        cause = words(f"chat.screen.{code}", name=column)
        notes.append(
            words(
                "chat.screen.row",
                row=row + heading_line + 1,
                firm="" if pd.isna(firm) else clean_name(firm),
                cause=cause,
            )
        )
    for note in notes:
        click.echo(note, err=True)
    counts = {"rows": len(result), "bad_rows": len(bad) + len(malformed), "output": str(output)}
    click.echo(
        json.dumps({**counts, "notes": notes}, ensure_ascii=False) if as_json else words("chat.screen.done", **counts)
    )
