"""CSV files that are safe to open in a spreadsheet."""

from pathlib import Path

import pandas as pd

from vlfwf.storage.atomic import replacing


def write_csv(path: Path, table: pd.DataFrame) -> None:
    """UTF-8, every digit kept. Text that would start a formula gets a leading apostrophe."""
    safe = table.copy(deep=False)
    for name, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            safe[name] = column.map({text: _as_text(text) for text in column.unique()})
    with replacing(path) as temporary:
        safe.to_csv(temporary, index=False, lineterminator="\n", encoding="utf-8")


def _as_text(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
