"""pandas frames. pandas ships no types, so what is used of it is spelled out here."""

from __future__ import annotations

import importlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from math import nan
from typing import Protocol

import numpy as np

from ._dtypes import Cells, Integers
from ._frames import FrameRows
from ._options import Options
from ._table import NO_COLOR


class Series(Protocol):
    def __iter__(self) -> Iterator[object]: ...
    def __len__(self) -> int: ...
    def isna(self) -> Iterable[bool]: ...
    def to_numpy(self) -> Cells: ...


class _Positions(Protocol):
    def __getitem__(self, rows_and_column: tuple[slice, int], /) -> Series: ...


class Frame(Protocol):
    @property
    def columns(self) -> Iterable[Hashable]: ...
    @property
    def index(self) -> Sequence[Hashable]: ...
    @property
    def iloc(self) -> _Positions: ...
    def take(self, indices: Integers, /) -> object: ...
    def itertuples(self) -> object: ...


class PandasRows(FrameRows):
    """The colors are a Series, and the rounds are frames."""

    def __init__(self, frame: Frame, options: Options) -> None:
        super().__init__(len(frame.index), frame.columns, options)
        self.frame, self.pandas = frame, importlib.import_module("pandas")
        for keyword in "weight", "fixed":
            given = options.get(keyword)
            if isinstance(given, self.pandas.Series) and not given.index.equals(frame.index):
                raise ValueError(f"{keyword} has another index than the frame; reindex it")

    def pairs(self) -> Cells | None:
        first, second = (self.frame.iloc[:, place].to_numpy() for place in self.end_places())
        return np.column_stack([first, second]) if first.dtype == second.dtype else None

    def column_at(self, place: int) -> Sequence[object]:
        series = self.frame.iloc[:, place]
        return [nan if missing else value for value, missing in zip(series, series.isna())]

    def color(self) -> object:
        colors = self.solve_array()
        return self.pandas.Series(self.pandas.arrays.IntegerArray(colors, colors == NO_COLOR), index=self.frame.index, name="color")

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return [self.frame.take(rows) for rows in np.split(order, cuts)]
