"""SciPy's sparse matrices. SciPy ships no types, so what is used of it is spelled out here."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Protocol, cast, runtime_checkable

import numpy as np

from ._arrays import Cells, Integers, Vectors
from ._options import Options


class _Coordinates(Protocol):
    row: Integers
    col: Integers
    data: Cells


@runtime_checkable
class Matrix(Protocol):
    @property
    def shape(self) -> tuple[int, int]: ...
    @property
    def nnz(self) -> int: ...
    def tocoo(self) -> _Coordinates: ...
    def tocsr(self) -> Matrix: ...
    def transpose(self) -> Matrix: ...


def _entries(matrix: Matrix, options: Options) -> _Coordinates:
    if options.get("columns") is not None:
        raise ValueError("a sparse matrix takes no columns")
    return matrix.tocoo()


class Entries(Vectors):
    """A matrix in which each stored entry is an edge from its row to its column."""

    def __init__(self, matrix: Matrix, options: Options) -> None:
        entries = _entries(matrix, options)
        self.values, self.places = entries.data, np.column_stack([entries.row, entries.col])
        super().__init__(len(self.values), options.copy())
        summed = cast(Matrix, entries).tocsr()
        if summed.nnz != self.size:
            raise ValueError("the matrix stores an entry more than once; call its sum_duplicates(), or pass the pairs")
        if matrix.shape[0] != matrix.shape[1]:
            self.options["bipartite"] = True
        elif not options.get("bipartite") and cast(Matrix, summed != summed.transpose()).nnz == 0:
            self.options["simple"] = True

    def pairs(self) -> Cells:
        return self.places

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return cast(list[list[int]], self.places.tolist())

    def column(self, key: Hashable) -> Sequence[object]:
        if key != "value":
            raise ValueError(f"the entries of a matrix are called 'value', not {key!r}")
        return cast(list[object], self.values.tolist())

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(self.places[order], cuts)


class Columns(Vectors):
    """A matrix in which each column is a hyperedge of the rows where it has an entry."""

    def __init__(self, matrix: Matrix, options: Options) -> None:
        self.entries = _entries(matrix, options)
        super().__init__(matrix.shape[1], options.copy())
        self.options["bipartite"] = False  # A row is one vertex, whatever its place in a column.

    def pairs(self) -> None:
        return None

    def ends(self) -> Iterable[Iterable[Hashable]]:
        columns: list[list[int]] = [[] for _ in range(self.size)]
        for row, column in zip(self.entries.row.tolist(), self.entries.col.tolist()):
            columns[column].append(row)
        return columns

    def column(self, key: Hashable) -> Sequence[object]:
        raise ValueError(f"with hyper=True an edge is a whole column, which has no {key!r}; list a value for each")

    def split(self, order: Integers, cuts: Integers) -> Sequence[object]:
        return np.split(order, cuts)
