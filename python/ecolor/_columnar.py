"""polars and Arrow. Each column is converted alone, since converting a table would round its integers and hide its nulls."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from math import nan
from typing import Protocol, cast

import numpy as np

from ._arrays import Array, Rows
from ._dtypes import Cells, Integers
from ._edges import Edges
from ._frames import FrameRows
from ._libraries import is_a
from ._objects import Objects
from ._options import Options

# The types that NumPy has too, as either library prints them. Only times have a way to be missing there.
_NUMBER = re.compile(r"u?int(8|16|32|64)|float(32|64)?|double|bool(ean)?", re.IGNORECASE)
_TIME = re.compile(r"date|timestamp|duration", re.IGNORECASE)

_LARGEST_EXACT_FLOAT = 2**53


class _PolarsStruct(Protocol):
    def unnest(self) -> object: ...


class _PolarsSeries(Array, Protocol):
    @property
    def dtype(self) -> object: ...
    @property
    def struct(self) -> _PolarsStruct: ...
    def null_count(self) -> int: ...
    def to_list(self) -> list[object]: ...


class _PolarsFrame(Protocol):
    columns: list[str]
    height: int

    def to_series(self, place: int, /) -> _PolarsSeries: ...


class _ArrowArray(Protocol):
    type: object
    null_count: int

    def __iter__(self) -> Iterator[object]: ...
    def to_pylist(self) -> list[object]: ...


class _ArrowTable(Protocol):
    column_names: list[str]
    num_rows: int

    def column(self, place: int, /) -> _ArrowArray: ...


def from_polars(edges: object, options: Options) -> Edges:
    if is_a(edges, "polars", "Series"):
        series = cast(_PolarsSeries, edges)
        if str(series.dtype).startswith("Struct"):
            return from_polars(series.struct.unnest(), options)
        rows = series.to_list()
        has_nulls = any(isinstance(row, list) and None in row for row in rows)
        return Rows(_objects([_nulls_as_nan(row) for row in rows]) if has_nulls else series, options)
    frame = cast(_PolarsFrame, edges)

    def cells(place: int) -> Cells:
        column = frame.to_series(place)
        return np.asarray(column) if _numpy_holds(column.dtype, column.null_count()) else _objects(column.to_list())

    return _TableRows(frame.height, frame.columns, cells, options)


def from_arrow(edges: object, options: Options) -> Edges:
    if is_a(edges, "pyarrow", "Array", "ChunkedArray"):
        return _ArrowLists(cast(_ArrowArray, edges), options)
    table = cast(_ArrowTable, edges)

    def cells(place: int) -> Cells:
        column = table.column(place)
        return np.asarray(column) if _numpy_holds(column.type, column.null_count) else _objects(column.to_pylist())

    return _TableRows(table.num_rows, table.column_names, cells, options)


class _TableRows(FrameRows):
    """The colors and the rounds are NumPy arrays."""

    def __init__(self, size: int, labels: list[str], cells: Callable[[int], Cells], options: Options) -> None:
        super().__init__(size, labels, options)
        self.cells = cache(cells)

    def column_at(self, place: int) -> Sequence[object]:
        return [nan if value is None else value for value in _values(self.cells(place))]

    def pairs(self) -> Cells:
        return _stack([self.cells(place) for place in self.end_places()])

    def ends(self) -> Iterable[Iterable[Hashable]]:
        # Times of different units are equal as keys only once they are in one array.
        if all(self.cells(place).dtype.kind in "mM" for place in self.end_places()):
            return cast(Iterable[Iterable[Hashable]], self.pairs())
        return super().ends()

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(_stack([self.cells(place) for place in range(len(self.labels))])[order], cuts)


class _ArrowLists(Objects):
    """A single column, with an edge in each cell."""

    def __init__(self, column: _ArrowArray, options: Options) -> None:
        super().__init__(map(_nulls_as_nan, column.to_pylist()), options)
        self.scalars = column

    def originals(self) -> Iterable[object]:
        return self.scalars


def _numpy_holds(dtype: object, nulls: int) -> bool:
    return bool(_TIME.match(str(dtype)) or not nulls and _NUMBER.fullmatch(str(dtype)))


def _objects(values: Sequence[object]) -> Cells:
    return np.fromiter(values, object, len(values))


def _values(cells: Cells) -> Sequence[object]:
    # tolist is faster, but would make integers of times in nanoseconds.
    return list(cells) if cells.dtype.kind in "mM" else cast(list[object], cells.tolist())


def _nulls_as_nan(row: object) -> object:
    if isinstance(row, dict):
        return {key: nan if item is None else item for key, item in row.items()}
    return [nan if item is None else item for item in row] if isinstance(row, list) else row


def _stack(columns: Sequence[Cells]) -> Cells:
    """Return columns as one array, which holds Python objects if no other dtype keeps every value."""
    kinds = {column.dtype.kind for column in columns}
    if len(kinds) == 1 or kinds <= set("biuf"):
        stacked = np.column_stack(columns)
        integers = (cast(Integers, column) for column in columns if column.dtype.kind in "iu" and len(column))
        if stacked.dtype.kind != "f" or all(max(int(c.max()), -int(c.min())) <= _LARGEST_EXACT_FLOAT for c in integers):
            return stacked
    return np.column_stack([_objects(_values(column)) for column in columns])
