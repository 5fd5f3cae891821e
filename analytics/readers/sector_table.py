"""A table of sector values that the user supplies: an indicator and its value on each row."""

import re

from analytics.readers.reading import Grid, Reading, cell_text
from analytics.text import fold, parse_number


def read_sector_table(grid: Grid, source: str) -> Reading | None:
    """None when the grid is something else."""
    for top, header in enumerate(grid.rows[:10]):
        texts = [fold(cell_text(cell)) for cell in header]
        name = next((c for c, text in enumerate(texts) if re.fullmatch("ukazatel|indicator|ratio|id", text)), None)
        patterns = ("median", "odvetvi|obor|sector|benchmark|prumer|average", "^(hodnota|value)$")
        value = next((c for p in patterns for c, text in enumerate(texts) if re.search(p, text)), None)
        if name is None or value is None:
            continue
        values = {}
        for row in (row for row in grid.rows[top + 1 : top + 200] if len(row) > max(name, value)):
            label, text = cell_text(row[name]), cell_text(row[value])
            number = parse_number(text.replace("%", ""), decimal_mark="," if "," in text else ".")
            if label and number is not None:
                values[label[:60]] = number / 100 if re.search("%|_pct", text + label) else number
        return Reading(source, benchmarks=values) if values else None
    return None
