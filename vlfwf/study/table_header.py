"""A table's header: which line it is, and which key and unit each column has."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from vlfwf.errors import InputError
from vlfwf.study.checked import nearest
from vlfwf.study.keys import Key, Spelling, bare_unit, read_key, snake_case
from vlfwf.study.values import clipped, shown

HEADER_SEARCH_LINES = 1000
MOST_COLUMNS = 1000
_MOST_NAMED = 5
_NUMBER_LIKE = re.compile(r"[+-]?[.,]?\d[\d.,]*(?:[eEdD][+-]?\d+)?")

# A line's number and its cells, without their padding.
Record = tuple[int, list[str]]
# From each key's spelling in the header, the keys whose columns are not to be used, and why.
PassedOver = Callable[[Mapping[str, Spelling]], Mapping[str, str]]


@dataclass(frozen=True)
class Grid:
    """A table's cells as text. `delimiter` is " " for aligned columns and "" for a workbook."""

    header: Record
    records: list[Record]
    delimiter: str


@dataclass(frozen=True)
class Candidate:
    """One way to split a line that may be the header."""

    line: int
    cells: list[str]
    delimiter: str = ""
    is_comment: bool = False


def count_numbers(cells: Iterable[str]) -> int:
    return sum(bool(_NUMBER_LIKE.fullmatch(cell.strip())) for cell in cells)


def find_header(candidates: Iterable[Candidate], keys: tuple[Key, ...]) -> Candidate | None:
    """Of the lines above the numbers, the one that names the most keys, and at least two."""
    best, best_rank = None, (False, 0, 0.0)
    for candidate in candidates:
        cells = [cell for cell in candidate.cells[:MOST_COLUMNS] if cell]
        named = [s for cell in cells if not cell[0].isdigit() and (s := read_key(cell, keys))]
        count = len({spelling.key for spelling in named})
        if count >= 2:
            # A title or a comment may mention keys too, but among other words.
            is_prose = candidate.delimiter == " " and 2 * count <= len(cells)
            rank = (not (candidate.is_comment or is_prose), count, count / len(cells))
            if rank > best_rank or (rank == best_rank and best and best.is_comment):
                best, best_rank = candidate, rank
        elif best and not candidate.is_comment and 2 * count_numbers(cells) > max(len(cells), 2):
            break
    return best


def with_units_row(grid: Grid, keys: tuple[Key, ...]) -> Grid:
    """The grid with a row of units under its header, if it has one, moved into the header."""
    line, header = grid.header
    units = grid.records[0][1] if grid.records else []
    if len(units) > len(header) or count_numbers(units):
        return grid
    joined, found = list(header), False
    for index, unit in enumerate(units):
        plain = read_key(header[index], keys)
        if plain and not plain.key.is_text and unit:
            joined[index] = f"{header[index]} [{bare_unit(unit)}]"
            spelling = read_key(joined[index], keys)
            if not spelling or spelling.fault:
                return grid
            found = found or bool(spelling.unit)
            joined[index] = joined[index] if spelling.unit else header[index]
    return replace(grid, header=(line, joined), records=grid.records[1:]) if found else grid


def choose_columns(
    header: Sequence[str], keys: tuple[Key, ...], passed_over: PassedOver | None
) -> tuple[dict[int, Spelling], list[str]]:
    """The columns to read, by position, and a notice of each other one. Raises InputError."""
    if len(header) > MOST_COLUMNS:
        raise InputError(f"has {len(header):,} columns, and the limit is {MOST_COLUMNS:,}")
    spellings = {i: s for i, heading in enumerate(header) if (s := read_key(heading, keys))}
    positions = {
        key.name: _best(rivals, header)
        for key in keys
        if (rivals := {i: s for i, s in spellings.items() if s.key == key})
    }
    offered = {name: spellings[tied[0]] for name, tied in positions.items()}
    reasons = passed_over(offered) if passed_over else {}
    columns = {}
    for name, (index, *others) in positions.items():
        if name in reasons:
            continue
        if others:
            both = f"{shown(header[index])} and {shown(header[others[0]])}"
            raise InputError(f"duplicate column {name}: {both} both give it; keep one")
        if spellings[index].fault:
            raise InputError(f"the column {shown(header[index])}: {spellings[index].fault}")
        columns[index] = spellings[index]

    notices = []
    absent = [key.name for key in keys if key.name not in positions]
    for index, heading in enumerate(header):
        if not heading or index in columns:
            continue
        if index in spellings:
            name = spellings[index].key.name
            why = reasons.get(name) or f"gives way to {clipped(header[positions[name][0]])}"
        else:
            _refuse_a_slip(snake_case(heading), absent)
            why = "is no known key"
        notices.append(f"the column {clipped(snake_case(heading))} {why}, and is not used")
    more = len(notices) - _MOST_NAMED
    return columns, notices[:_MOST_NAMED] + [f"{more} more columns are not used"] * (more > 0)


def _best(rivals: Mapping[int, Spelling], header: Sequence[str]) -> list[int]:
    """A key's own column wins, then one with a good unit. More than one is a tie."""
    ranks = {
        index: (s.is_own, not s.fault, not s.needs_unit, _is_full_name(header[index], s.key))
        for index, s in rivals.items()
    }
    return [index for index, rank in ranks.items() if rank == max(ranks.values())]


def _is_full_name(heading: str, key: Key) -> bool:
    return snake_case(heading).startswith(key.name)


def _refuse_a_slip(column: str, absent: Collection[str]) -> None:
    """To pass over a misspelt key would change the result."""
    if near := nearest(column, absent):
        raise InputError(f"unknown column {clipped(column)}; did you mean {near}?")
