"""A table of plasma states, as spreadsheets save one."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from vlfwf.errors import InputError
from vlfwf.study.checked import KeyProblems, nearest
from vlfwf.study.plasma import StudyPlasma
from vlfwf.study.text import read_text
from vlfwf.study.values import parse_name

_COLUMNS = ("name", *StudyPlasma.model_fields)
_NOT_NUMBERS = ("name", "time", "ions")
# 1,234 and 1.234 could each be a decimal or a thousand.
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")

_Row = tuple[int, dict[str, str]]


def read_plasma_table(path: Path, notices: list[str]) -> dict[str, StudyPlasma]:
    """The states by name. Any doubt about a cell is an error that gives its line."""
    text = read_text(path, notices)
    delimiter, rows = _rows(path, text, notices)
    decimal_mark = _decimal_mark(rows, delimiter)
    plasmas: dict[str, StudyPlasma] = {}
    lines: dict[str, int] = {}
    for line, cells in rows:
        try:
            name = _name(cells.pop("name", ""), lines)
            keys: dict[str, Any] = {
                column: _plain(column, cell, decimal_mark) for column, cell in cells.items()
            }
            plasmas[name], lines[name] = StudyPlasma(**keys), line
        except KeyProblems as error:
            raise InputError(f"{path}, line {line}: {error}") from None
    if not plasmas:
        raise InputError(f"{path}: has no rows below its header")
    return plasmas


def _rows(path: Path, text: str, notices: list[str]) -> tuple[str, list[_Row]]:
    """The delimiter, and the filled cells of each row below the header."""
    lines = text.split("\n")
    start, delimiter, header = _find_header(path, lines)
    _check_header(f"{path}, line {start}", header, notices)
    reader = csv.reader(
        io.StringIO("\n".join(lines[start:])), delimiter=delimiter, skipinitialspace=True
    )
    rows = []
    try:
        for raw in reader:
            line, cells = start + reader.line_num, [cell.strip() for cell in raw]
            is_comment = len(cells) == 1 and cells[0].startswith("#")
            if not any(cells) or is_comment or [_column(cell) for cell in cells] == header:
                continue
            columns = header + [""] * (len(cells) - len(header))
            filled = [(column, cell) for column, cell in zip(columns, cells, strict=False) if cell]
            if stray := [cell for column, cell in filled if not column]:
                raise InputError(
                    f"{path}, line {line}: the cell {stray[0]!r} is under no column; "
                    f"put quotes round a cell that holds {delimiter!r}"
                )
            rows.append((line, {name: cell for name, cell in filled if name in _COLUMNS}))
    except csv.Error as error:
        raise InputError(f"{path}, line {start + reader.line_num}: {error}") from None
    return delimiter, rows


def _find_header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The first line that names two known columns: its number, delimiter and columns."""
    for number, line in enumerate(lines[:100], 1):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))
            header = [_column(cell) for cell in cells]
            if sum(column in _COLUMNS for column in header) < 2:
                continue
            return number, delimiter, header
    raise InputError(
        f"{path}: found no header; it needs name, and keys such as electron_density_m3"
    )


def _check_header(where: str, header: list[str], notices: list[str]) -> None:
    """A column of remarks is passed over aloud; one that looks like a misspelt key is an error."""
    for column in filter(None, header):
        if header.count(column) > 1:
            raise InputError(f"{where}: duplicate column {column}")
        if column not in _COLUMNS:
            if near := nearest(column, [key for key in _COLUMNS if key not in header]):
                raise InputError(f"{where}: unknown column {column}; did you mean {near}?")
            notices.append(f"{where}: the column {column} is no key of a plasma, and is not used")
    if "name" not in header:
        raise InputError(f"{where}: the header has no name column")


def _column(cell: str) -> str:
    return re.sub(r"[\s-]+", "_", cell.strip().lower())


def _decimal_mark(rows: list[_Row], delimiter: str) -> str:
    """The mark that the table's unmistakable numbers use, or "" if it cannot be told."""
    marks = set()
    for _, cells in rows:
        for column, cell in cells.items():
            if column not in _NOT_NUMBERS and not _EITHER.fullmatch(cell):
                last = re.search(r"([.,])\d*(?:[eE][+-]?\d+)?$", cell)
                if last and cell.count(last[1]) == 1:
                    marks.add(last[1])
    if not marks and delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else ""


def _name(cell: str, taken: dict[str, int]) -> str:
    try:
        name = parse_name(cell)
    except ValueError as error:
        raise KeyProblems([(("name",), str(error))]) from None
    if name in taken:
        raise KeyProblems([(("name",), f"duplicate {name!r}, first given on line {taken[name]}")])
    return name


def _plain(column: str, cell: str, decimal_mark: str) -> str:
    """The cell with a decimal point and no thousands separators."""
    if column == "ions":
        return re.sub(r"(?<=\d),(?=\d)", ".", cell)
    if column in _NOT_NUMBERS:
        return cell
    if either := _EITHER.fullmatch(cell):
        if not decimal_mark:
            whole, decimal = cell.replace(either[1], ""), cell.replace(",", ".")
            cause = f"{cell!r} is ambiguous; write {whole}, or {decimal}0 for the decimal"
            raise KeyProblems([((column,), cause)])
        return cell.replace(either[1], "." if either[1] == decimal_mark else "")
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    return cell.replace(",", ".")
