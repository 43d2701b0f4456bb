"""NumPy arrays, and what frames and sparse matrices have in common with them."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Protocol, cast, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from . import _digits
from ._edges import Edges, Objects, count_rounds, is_key
from ._options import Options, can_be_ends
from ._table import NO_COLOR

Integers = NDArray[np.int64]
Cells = NDArray[np.generic]

_PIECE = 1 << 17


@runtime_checkable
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

    def end_columns(self, labels: Iterable[Hashable], advice: str) -> Sequence[Hashable]:
        """Return the columns that were asked for, or else all that are left, which must leave no choice."""
        columns = self.options.get("columns")
        if columns is not None:
            return columns
        taken = [key for key in (self.options.get("weight"), self.options.get("fixed")) if key is not None and is_key(key)]
        if isinstance(labels, range):  # A position may count from the end.
            taken += [key + len(labels) for key in taken if isinstance(key, int) and key < 0]
        left = [label for label in labels if label not in taken]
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

    def _columns(self) -> list[int]:
        width = self.array.shape[1]
        advice = "pass columns or hyper=True, transpose an edge index, or make an adjacency matrix sparse"
        columns = self.end_columns(range(width), advice)
        for column in columns:
            if column not in range(-width, width):
                raise ValueError(f"the array has no column {column!r}")
        return cast(list[int], list(columns))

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
