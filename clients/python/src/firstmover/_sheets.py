"""A DataFrame as CSV, so that it gets the same reader as a file.

The reader would take labels that are numbers for payoffs, unless the corner above them is empty.
"""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._frames import Grid, turned
from ._numbers import write_fraction

# What pandas calls a column whose heading was empty.
_NO_HEADING = re.compile(r"Unnamed: \d+(_level_\d+)?")


def write_targets(grid: Grid) -> bytes:
    """Each level of the columns is a row of the header, and each level of the index a column."""
    header = turned([list(map(_heading, _levels(label))) for label in _columns(grid)])
    if grid.index is None:
        return _write([*header, *grid.rows])
    is_numbered = all(map(_is_number, grid.index)) and len(set(grid.index)) == len(grid.index)
    blank = [None] * len(grid.index_names)
    lines = [blank + line for line in header[:-1]]
    lines += [(blank if is_numbered else grid.index_names) + line for line in header[-1:]]
    return _write(
        lines + [[*_levels(label), *row] for label, row in zip(grid.index, grid.rows, strict=False)]
    )


def write_matrix(grid: Grid) -> bytes:
    """Each label is one cell. Without an index, a first column of text may name the rows."""
    header = [_heading(_name(label)) for label in _columns(grid)]
    # An empty cell could pass for the end of a row, or of a block.
    cells = [["n/a" if cell is None else cell for cell in row] for row in grid.rows]
    if grid.index is None and not (header and _is_number(header[0])):
        return _write([header, *cells])
    index = range(len(grid.rows)) if grid.index is None else grid.index
    # Such as "Shop \ Rival", which names the players.
    corner = next((name for name in grid.index_names if "\\" in str(name)), None)
    rows = [[_name(label), *row] for label, row in zip(index, cells, strict=False)]
    return _write([[corner, *header], *rows])


def _columns(grid: Grid) -> Sequence[Any]:
    return range(len(grid.rows[0]) if grid.rows else 0) if grid.columns is None else grid.columns


def _levels(label: object) -> Sequence[Any]:
    return label if isinstance(label, tuple) else [label]


def _name(label: object) -> str:
    return " and ".join(map(str, _levels(label)))


def _heading(label: object) -> object:
    return None if isinstance(label, str) and _NO_HEADING.fullmatch(label) else label


def _is_number(label: object) -> bool:
    """Or such as 10% and $5, which the reader also takes for numbers."""
    text = "" if label is None or isinstance(label, tuple) else str(label)
    return any(map(str.isdigit, text)) and not any(char.isalpha() and char != "e" for char in text)


def _write(lines: Iterable[Sequence[Any]]) -> bytes:
    return "".join(",".join(map(_cell, line)) + "\n" for line in lines).encode()


def _cell(value: object) -> str:
    """Text is quoted, and numbers are exact."""
    if value is None:
        return ""
    if isinstance(value, Fraction):
        return write_fraction(value)
    if isinstance(value, int | float | np.number | Decimal):
        return str(int(value) if isinstance(value, bool) else value)
    if isinstance(value, tuple | list | np.ndarray):
        value = "(" + ", ".join(_cell(half).strip('"') for half in value) + ")"
    return '"' + str(value).replace('"', '""') + '"'
