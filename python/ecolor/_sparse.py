"""SciPy's sparse matrices. SciPy ships no types, so what is used of it is spelled out here."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from itertools import compress
from typing import Protocol, cast

import numpy as np
from numpy.typing import NDArray

from ._arrays import Vectors
from ._dtypes import Cells, Integers
from ._options import Options
from ._table import NO_COLOR


class _Coordinates(Protocol):
    row: Integers
    col: Integers
    data: Cells


class Matrix(Protocol):
    @property
    def shape(self) -> tuple[int, ...]: ...
    @property
    def nnz(self) -> int: ...
    def tocoo(self) -> _Coordinates: ...
    def tocsr(self) -> Matrix: ...
    def transpose(self) -> Matrix: ...


def from_matrix(matrix: Matrix, options: Options) -> Vectors:
    if options.get("columns") is not None:
        raise ValueError("a sparse matrix takes no columns")
    if len(matrix.shape) != 2:
        raise ValueError(f"a sparse matrix must have two dimensions, and this has {len(matrix.shape)}")
    entries = matrix.tocoo()
    # A BSR matrix fills up its blocks with zeros, and tocoo() lists them too. Any other stored zero was put there on purpose.
    padded = getattr(matrix, "blocksize", (1, 1)) != (1, 1)
    is_edge = entries.data.astype(bool) if padded else None
    places = np.column_stack([entries.row, entries.col])
    if options.get("hyper"):
        # A row is one vertex, whatever its place in a column.
        return _Columns(matrix.shape[1], places if is_edge is None else places[is_edge], {**options, "bipartite": False})
    summed = cast(Matrix, entries).tocsr()
    if summed.nnz != len(places):
        raise ValueError("the matrix stores an entry more than once; call its sum_duplicates(), or pass the pairs")
    return _Entries(places, entries.data, is_edge, _with_defaults(summed, options))


def _with_defaults(matrix: Matrix, options: Options) -> Options:
    """Let the matrix decide bipartite and simple, unless the caller has."""
    options, square = options.copy(), matrix.shape[0] == matrix.shape[1]
    if options.get("bipartite") is None:
        options["bipartite"] = not square
    if options.get("simple") is None and square and not options["bipartite"] and cast(Matrix, matrix != matrix.transpose()).nnz == 0:
        options["simple"] = True
    return options


class _Entries(Vectors):
    """Each stored entry is an edge from its row to its column. If there is padding, is_edge marks the other entries."""

    def __init__(self, places: Integers, data: Cells, is_edge: NDArray[np.bool_] | None, options: Options) -> None:
        super().__init__(len(places), options)
        self.places, self.data, self.is_edge = places, data, is_edge

    def solve_array(self) -> Integers:
        if self.is_edge is None:
            return super().solve_array()
        # The padding keeps its places in the result, so that the colors still line up with tocoo().
        options: dict[str, object] = dict(self.options)
        for keyword in "weight", "fixed":
            if (values := self.values(keyword)) is not None:
                options[keyword] = list(compress(values, self.is_edge))
        colors = np.full(self.size, NO_COLOR, np.int64)
        colors[self.is_edge] = _Entries(self.places[self.is_edge], self.data[self.is_edge], None, cast(Options, options)).solve_array()
        return colors

    def pairs(self) -> Cells:
        return self.places

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return cast(list[list[int]], self.places.tolist())

    def column(self, key: Hashable) -> Sequence[object]:
        if key != "value":
            raise ValueError(f"the entries of a matrix are called 'value', not {key!r}")
        return cast(list[object], self.data.tolist())

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(self.places[order], cuts)


class _Columns(Vectors):
    """Each column is a hyperedge of the rows where it has an entry."""

    def __init__(self, size: int, places: Integers, options: Options) -> None:
        super().__init__(size, options)
        self.places = places

    def pairs(self) -> None:
        return None

    def ends(self) -> Iterable[Iterable[Hashable]]:
        columns: list[list[int]] = [[] for _ in range(self.size)]
        for row, column in cast(list[list[int]], self.places.tolist()):
            columns[column].append(row)
        return columns

    def column(self, key: Hashable) -> Sequence[object]:
        raise ValueError(f"with hyper=True an edge is a whole column, which has no {key!r}; list a value for each")

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(order, cuts)
