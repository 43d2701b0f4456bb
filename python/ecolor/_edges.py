"""What all kinds of input have in common, and the kinds that need no NumPy."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Protocol, cast, runtime_checkable

from . import _table
from ._options import Options
from ._table import NO_COLOR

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
        return _table.color(self.ends(), self._values("weight"), self._values("fixed"), self.options)

    def _values(self, keyword: str) -> Sequence[object] | None:
        given = self.options.get(keyword)
        if given is None:
            return None
        if is_key(given):
            return self.column(given)
        if isinstance(given, (Mapping, Set)):
            raise TypeError(f"{keyword} must name a column or list a value for each edge, and is a {type(given).__name__}")
        values = list(cast(Iterable[object], given))
        if len(values) != self.size:
            raise ValueError(f"{keyword} has {len(values)} values for {self.size} edges")
        return values


def is_key(given: object) -> bool:
    """Report whether weight or fixed names a column, and does not list the values."""
    return isinstance(given, str) or not isinstance(given, Iterable)


def count_rounds(highest: int, edges: int) -> int:
    """Return how many rounds there are up to a color, unless fixed colors leave a huge gap."""
    if highest - edges > _MAX_EMPTY_ROUNDS:
        raise ValueError(f"the color {highest} would take over a million empty rounds; call color() instead")
    return highest + 1


class Objects(Edges):
    """Tuples, or anything else that has items."""

    def __init__(self, edges: Iterable[object], options: Options) -> None:
        self.edges = list(edges)
        super().__init__(len(self.edges), options)

    def ends(self) -> Iterable[Iterable[Hashable]]:
        # An edge that is not checked here could be a string, which has items too.
        for kind in set(map(type, self.edges)):
            if issubclass(kind, (str, bytes)):
                raise TypeError(f"an edge must be a tuple or the like, not {kind.__name__}")
        columns = self.options.get("columns")
        if columns is None:
            return self._items()
        return cast(Iterable[Iterable[Hashable]], zip(*map(self.column, columns)))

    def _items(self) -> Iterator[Sequence[Hashable]]:
        """Yield the first two items of each edge, or under hyper all, but for its weight and its fixed color."""
        keys = [key for key in (self.options.get("weight"), self.options.get("fixed")) if isinstance(key, int)]
        hyper = self.options.get("hyper")
        for index, edge in enumerate(self.edges):
            if type(edge) is not tuple and (isinstance(edge, Mapping) or not isinstance(edge, Iterable)):
                raise TypeError(f"edge {index}: {edge!r} is not a tuple or the like; for a dict, pass columns")
            items = tuple(cast(Iterable[Hashable], edge))
            if keys:
                items = tuple(item for place, item in enumerate(items) if place not in keys and place - len(items) not in keys)
            if len(items) < 2 and not hyper:
                raise ValueError(f"edge {index}: {edge!r} does not have two ends")
            yield items if hyper else items[:2]

    def column(self, key: Hashable) -> Sequence[object]:
        values: list[object] = []
        try:
            for edge in self.edges:
                values.append(cast(Mapping[Hashable, object], edge)[key])
        except (LookupError, TypeError):
            raise ValueError(f"edge {len(values)}: {edge!r} has no item {key!r}") from None
        return values

    def color(self) -> list[int | None]:
        return [None if color == NO_COLOR else color for color in self.solve()]

    def rounds(self) -> list[list[object]]:
        colors = self.solve()
        rounds: list[list[object]] = [[] for _ in range(count_rounds(max(colors, default=NO_COLOR), self.size))]
        for edge, color in zip(self.edges, colors):
            if color != NO_COLOR:
                rounds[color].append(edge)
        return rounds


@runtime_checkable
class EdgeLister(Protocol):
    """A graph as rustworkx has them."""

    def edge_list(self) -> Iterable[object]: ...


class _EdgeView(Protocol):
    def __iter__(self) -> Iterator[object]: ...
    def values(self) -> Iterable[Mapping[Hashable, object]]: ...


@runtime_checkable
class Graph(Protocol):
    """A graph as NetworkX has them."""

    @property
    def edges(self) -> _EdgeView: ...
    def is_multigraph(self) -> bool: ...


class Network(Objects):
    """A NetworkX graph. The edges of a multigraph have their keys, and the columns are edge attributes."""

    def __init__(self, graph: Graph, options: Options) -> None:
        if options.get("columns") is not None or options.get("bipartite"):
            raise ValueError("a NetworkX graph says which its vertices are, so it takes neither columns nor bipartite")
        super().__init__(graph.edges, options)
        self.graph = graph

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return (cast(tuple[Hashable, ...], edge)[:2] for edge in self.edges)

    def column(self, key: Hashable) -> Sequence[object]:
        attributes = list(self.graph.edges.values())
        if attributes and not any(key in edge for edge in attributes):
            raise ValueError(f"no edge has the attribute {key!r}")
        return [edge.get(key) for edge in attributes]
