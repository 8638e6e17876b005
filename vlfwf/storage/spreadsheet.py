"""CSV files that are safe to open in a spreadsheet."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

_ROWS_AT_ONCE = 20_000


def write_csv(path: Path, table: Mapping[str, Any]) -> None:
    """UTF-8, every digit kept. Text that would start a formula gets a leading apostrophe.

    Each distinct value is spelt once, which makes this several times as fast as pandas on a sweep.
    """
    columns = {name: np.asarray(column) for name, column in table.items()}
    rows = len(next(iter(columns.values())))
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(map(_cell, columns)) + "\n")
        for start in range(0, rows, _ROWS_AT_ONCE):
            cells = [_cells(column[start : start + _ROWS_AT_ONCE]) for column in columns.values()]
            file.write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def _cells(column: np.ndarray) -> list[str]:
    if column.dtype.kind != "f":
        values = column.tolist()
        return list(
            map({value: _cell(value) for value in set(values)}.get, values, [""] * len(values))
        )
    distinct, at = np.unique(column, return_inverse=True)
    texts = np.array(list(map(repr, distinct.tolist())), object)
    texts[np.isnan(distinct)] = ""
    return list(texts[at].tolist())


def _cell(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None or value != value else str(value)
    text = f"'{value}" if value.startswith(("=", "+", "-", "@")) else value
    return '"{}"'.format(text.replace('"', '""')) if re.search('[,"\r\n]', text) else text
