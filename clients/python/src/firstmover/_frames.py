"""DataFrames and Series of pandas and Polars. Neither library is imported to recognise them."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

from ._errors import refused

if TYPE_CHECKING:
    import pandas


class Frame(Protocol):
    """A DataFrame."""

    @property
    def columns(self) -> Any: ...


class Series(Protocol):
    def to_list(self) -> list[Any]: ...


def is_a(value: object, module: str, name: str) -> bool:
    """Whoever holds an object of a library has imported that library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "DataFrame")


def is_series(value: object) -> bool:
    return is_a(value, "pandas", "Series") or is_a(value, "polars", "Series")


def to_frame(data: Any, **labels: Any) -> pandas.DataFrame:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame() needs pandas: pip install pandas") from error
    frame: pandas.DataFrame = pandas.DataFrame(data, **labels)
    return frame


def _labels(index: Any) -> list[Any] | None:
    """None where pandas has only numbered the entries, or Polars has no index."""
    if index is None:
        return None
    labels = list(index.to_list())
    return None if index.name is None and labels == list(range(len(labels))) else labels


def _names(labels: Iterable[Any] | None, place: str) -> list[str] | None:
    if labels is None:
        return None
    names, seen = [str(label) for label in labels], set()
    for name in names:
        if name in seen:
            raise refused("duplicate_field", f'the label "{name}" is repeated', place)
        seen.add(name)
    return names


def values(series: Any) -> list[Any]:
    """With None for whatever is missing."""
    items: list[Any] = series.to_list()
    if is_a(series, "pandas", "Series"):
        return [None if gone else item for item, gone in zip(items, series.isna(), strict=True)]
    return [None if item != item else item for item in items]


def keyed(series: Any, place: str) -> list[Any] | dict[str, Any]:
    """By name if the Series has labels, so that their order cannot matter."""
    names = _names(_labels(getattr(series, "index", None)), place)
    return values(series) if names is None else dict(zip(names, values(series), strict=True))


@dataclass(frozen=True)
class Grid:
    """A DataFrame's labels and cells. `index` and `columns` are None where it has only numbers."""

    index: list[Any] | None
    index_names: list[Any]
    columns: list[Any] | None
    rows: list[list[Any]]

    @classmethod
    def of(cls, frame: Any) -> Grid:
        # Column by column, since a row would turn whole numbers beside floats into floats.
        if is_a(frame, "polars", "DataFrame"):
            return cls(None, [], frame.columns, turned(map(values, frame.get_columns())))
        rows = turned(values(column) for _, column in frame.items())
        return cls(_labels(frame.index), list(frame.index.names), _labels(frame.columns), rows)

    def row_names(self, place: str) -> list[str] | None:
        return _names(self.index, place)

    def column_names(self, place: str) -> list[str] | None:
        return _names(self.columns, place)

    def records(self, place: str) -> list[dict[str, Any]]:
        """An object for each row, without its empty cells."""
        fields = self.column_names(place)
        if fields is None:
            raise refused("invalid_game", "the DataFrame's columns need names", place)
        pairs = (zip(fields, row, strict=True) for row in self.rows)
        return [{field: cell for field, cell in row if cell is not None} for row in pairs]

    def arranged(
        self, rows: Sequence[str] | None, columns: Sequence[str] | None, place: str
    ) -> list[list[Any]]:
        """The cells in the order of these names, wherever both sides have names."""
        down = _order(self.row_names(place), rows, "rows", place)
        across = _order(self.column_names(place), columns, "columns", place)
        lines = self.rows if down is None else [self.rows[at] for at in down]
        return lines if across is None else [[line[at] for at in across] for line in lines]


def turned(lines: Iterable[Sequence[Any]]) -> list[list[Any]]:
    return [list(line) for line in zip(*lines, strict=True)]


def _order(
    own: list[str] | None, wanted: Sequence[str] | None, what: str, place: str
) -> list[int] | None:
    if own is None or wanted is None:
        return None
    places = {name: at for at, name in enumerate(own)}
    if odd := sorted(places.keys() ^ set(wanted), key=str):
        detail = f'these {what} are not the actions named elsewhere: "{odd[0]}" is not in both'
        raise refused("invalid_game", detail, place)
    return [places[name] for name in wanted]
