"""What all kinds of input have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence

from . import _table
from ._options import Options, listed, names_column

KINDS = (
    "an iterable of pairs, a NetworkX, rustworkx or igraph graph, an object with edge_list(), "
    "a pandas or polars DataFrame, an Arrow table, a NumPy array or a SciPy sparse matrix"
)

_MAX_EMPTY_ROUNDS = 1_000_000


class Edges(ABC):
    """One kind of input, with the keywords that say how to read and color it."""

    def __init__(self, size: int, options: Options) -> None:
        self.size, self.options = size, options

    @abstractmethod
    def ends(self) -> Iterable[Iterable[Hashable]]:
        """Return the vertices of each edge."""

    @abstractmethod
    def column(self, key: Hashable) -> Sequence[object]:
        """Return what each edge has under a key."""

    @abstractmethod
    def color(self) -> object: ...

    @abstractmethod
    def rounds(self) -> Sequence[object]: ...

    def solve(self) -> list[int]:
        return _table.color(self.ends(), self.values("weight"), self.values("fixed"), self.options)

    def value_keys(self) -> list[Hashable]:
        """Return the columns that weight and fixed name, which hold no vertices."""
        return [given for given in map(self.options.get, ("weight", "fixed")) if names_column(given)]

    def values(self, keyword: str) -> Sequence[object] | None:
        """Return what weight or fixed gives each edge."""
        given = self.options.get(keyword)
        if given is None:
            return None
        if names_column(given):
            return self.column(given)
        values = listed(keyword, given)
        if len(values) != self.size:
            raise ValueError(f"{keyword} has {len(values)} values for {self.size} edges")
        return values


def count_rounds(highest: int, edges: int) -> int:
    """Return how many rounds there are up to a color, unless fixed colors leave a huge gap."""
    if highest - edges > _MAX_EMPTY_ROUNDS:
        raise ValueError(f"the color {highest} would take over a million empty rounds; call color() instead")
    return highest + 1
