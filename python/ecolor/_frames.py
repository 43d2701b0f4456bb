"""pandas frames. pandas ships no types, so what is used of it is spelled out here."""

from __future__ import annotations

import importlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from math import nan
from typing import Protocol, runtime_checkable

import numpy as np

from ._arrays import Cells, Integers, Vectors
from ._options import Options
from ._table import NO_COLOR


class Series(Protocol):
    def __iter__(self) -> Iterator[object]: ...
    def __len__(self) -> int: ...
    def isna(self) -> Iterable[bool]: ...
    def to_numpy(self) -> Cells: ...


@runtime_checkable
class Frame(Protocol):
    @property
    def columns(self) -> Iterable[Hashable]: ...
    @property
    def index(self) -> Sequence[Hashable]: ...
    def __getitem__(self, label: Hashable, /) -> Series: ...
    def take(self, indices: Integers, /) -> object: ...
    def itertuples(self) -> object: ...


class FrameRows(Vectors):
    """A frame with an edge in each row."""

    def __init__(self, frame: Frame, options: Options) -> None:
        super().__init__(len(frame.index), options)
        self.frame, self.pandas = frame, importlib.import_module("pandas")
        for keyword in "weight", "fixed":
            given = options.get(keyword)
            if isinstance(given, self.pandas.Series) and not given.index.equals(frame.index):
                raise ValueError(f"{keyword} has another index than the frame; reindex it")

    def _series(self, label: Hashable) -> Series:
        labels = list(self.frame.columns)
        if labels.count(label) != 1:
            raise ValueError(f"the frame has {labels.count(label)} columns called {label!r}, among {labels}")
        return self.frame[label]

    def _columns(self) -> Sequence[Hashable]:
        labels = list(self.frame.columns)
        if "source" in labels and "target" in labels and not self.options.get("hyper"):
            labels = ["source", "target"]
        return self.end_columns(labels, f"pass two of {labels} as columns, or hyper=True")

    def pairs(self) -> Cells | None:
        first, second = (self._series(label).to_numpy() for label in self._columns())
        return np.column_stack([first, second]) if first.dtype == second.dtype else None

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return zip(*map(self.column, self._columns()))

    def column(self, key: Hashable) -> Sequence[object]:
        series = self._series(key)
        return [nan if missing else value for value, missing in zip(series, series.isna())]

    def color(self) -> object:
        colors = self.solve_array()
        return self.pandas.Series(self.pandas.arrays.IntegerArray(colors, colors == NO_COLOR), index=self.frame.index, name="color")

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return [self.frame.take(rows) for rows in np.split(order, cuts)]
