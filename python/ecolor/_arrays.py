"""NumPy arrays, and what frames and sparse matrices have in common with them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Protocol, cast

import numpy as np

from . import _digits
from ._dtypes import Cells, Integers
from ._edges import Edges, count_rounds
from ._objects import Objects
from ._options import Options, can_be_ends
from ._table import NO_COLOR

_PIECE = 1 << 17


class Array(Protocol):
    """What NumPy can take for an array."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    def __array__(self) -> object: ...


class Vectors(Edges):
    """An input that is held in arrays."""

    @abstractmethod
    def pairs(self) -> Cells | None:
        """Return the ends as two columns, if one dtype holds them as they are."""

    @abstractmethod
    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        """Return the edges in an order, cut into rounds."""

    def solve_array(self) -> Integers:
        options = self.options
        if self.size and not options.get("hyper") and options.get("weight") is None and options.get("fixed") is None:
            pairs = _as_integers(self.pairs())
            if pairs is not None:
                return _digits.color(pairs, options)
        return np.array(self.solve(), np.int64)

    def color(self) -> object:
        return self.solve_array()

    def rounds(self) -> Sequence[object]:
        colors = self.solve_array()
        count = count_rounds(int(colors.max(initial=NO_COLOR)), self.size)
        keys = colors.astype(np.min_scalar_type(count))  # NumPy has a radix sort for short keys.
        keys[colors == NO_COLOR] = count
        return self.split(*_sort(keys, count + 1))[:count]

    def choose_ends(self, places: Iterable[int], find: Callable[[Hashable], int], advice: str) -> list[int]:
        """Return the positions of the columns that were asked for, or else all places that are left, which must leave no choice."""
        columns = self.options.get("columns")
        if columns is not None:
            return [find(key) for key in columns]
        taken = [find(key) for key in self.value_keys()]
        left = [place for place in places if place not in taken]
        if not can_be_ends(len(left), self.options):
            raise ValueError(f"the ends of the edges cannot be told from {len(left)} columns; {advice}")
        return left


def _sort(keys: Integers, count: int) -> tuple[Integers, Integers]:
    """Return the stable order of keys below count, and where each key but 0 starts in it.

    This takes a third of the time of one argsort, since each piece stays in the processor's cache.
    """
    sizes = np.bincount(keys, minlength=count)
    starts = np.cumsum(sizes) - sizes
    order, free = np.empty(len(keys), np.int64), starts.copy()
    for first in range(0, len(keys), _PIECE):
        piece = keys[first:first + _PIECE]
        sizes = np.bincount(piece, minlength=count)
        free += sizes
        order[np.repeat(free - np.cumsum(sizes), sizes) + np.arange(len(piece))] = first + np.argsort(piece, kind="stable")
    return order, starts[1:]


def _as_integers(pairs: Cells | None) -> Integers | None:
    if pairs is None:
        return None
    if np.can_cast(pairs.dtype, np.int64):
        return pairs.astype(np.int64, copy=False)
    if pairs.dtype.kind not in "uf":
        return None
    with np.errstate(invalid="ignore"):  # The comparison finds whatever did not survive.
        integers = pairs.astype(np.int64)
    return integers if np.array_equal(integers, pairs) else None


class Rows(Vectors):
    """An array with an edge in each row."""

    def __init__(self, array: Array, options: Options) -> None:
        if isinstance(array, np.ma.MaskedArray) and np.any(array.mask):
            raise ValueError("a masked cell would count as the value under it; fill it, or drop its row")
        self.array = np.asarray(array)
        super().__init__(len(self.array), options)

    def _place(self, key: Hashable) -> int:
        width: int = self.array.shape[1]
        if not isinstance(key, int) or not -width <= key < width:
            raise ValueError(f"the array has no column {key!r}")
        return key % width

    def _columns(self) -> list[int]:
        advice = "pass columns or hyper=True, transpose an edge index, or make an adjacency matrix sparse"
        return self.choose_ends(range(self.array.shape[1]), self._place, advice)

    def pairs(self) -> Cells | None:
        if self.array.ndim != 2:
            return None
        columns = self._columns()
        return self.array[:, :2] if columns == [0, 1] else self.array[:, columns]

    def ends(self) -> Iterable[Iterable[Hashable]]:
        if self.array.ndim != 2:  # It holds tuples, or records.
            return Objects(self.array, self.options).ends()
        cells = self.array[:, self._columns()]
        # tolist is faster, but would make None of NaT.
        return cast(Iterable[Iterable[Hashable]], cells if cells.dtype.kind in "mM" else cells.tolist())

    def column(self, key: Hashable) -> Sequence[object]:
        return Objects(self.array, self.options).column(key)

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(self.array.take(order, axis=0), cuts)
