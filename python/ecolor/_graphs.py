"""The graphs of NetworkX, rustworkx and igraph. Their columns are the attributes of their edges."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Protocol, cast

from ._libraries import is_a
from ._objects import Items, Objects
from ._options import Options


class ViewEdges(Objects):
    """Tuples that a graph library has listed, so that the first two items are known to be the ends."""

    def __init__(self, edges: Iterable[object], options: Options, directed: bool) -> None:
        super().__init__(edges, options)
        if not directed and options.get("bipartite") and list(options.get("columns") or (0, 1)) in ([0, 1], [1, 0]):
            self.check_sides(cast(list[Items], self.edges))

    def doubt(self, rows: Sequence[Items]) -> None:
        return None


class _GraphEdges(ViewEdges):
    def __init__(self, edges: Iterable[object], options: Options, directed: bool) -> None:
        if list(options.get("columns") or (0, 1)) != [0, 1]:
            raise ValueError("a graph says which the ends of its edges are, so it takes no columns")
        super().__init__(edges, options, directed)

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return (edge[:2] for edge in cast(list[Items], self.edges))


def _attribute(edges: Sequence[object], key: Hashable, advice: str = "") -> Sequence[object]:
    """Return one attribute from the dict of each edge, or None where it is not there."""
    attributes = [edge if isinstance(edge, Mapping) else {} for edge in edges]
    if attributes and not any(key in edge for edge in attributes):
        raise ValueError(f"no edge has the attribute {key!r}{advice}")
    return [edge.get(key) for edge in attributes]


class _EdgeView(Protocol):
    def __iter__(self) -> Iterator[object]: ...
    def values(self) -> Iterable[object]: ...


class NetworkX(Protocol):
    @property
    def edges(self) -> _EdgeView: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


class NetworkXEdges(_GraphEdges):
    """The edges of a multigraph have their keys."""

    def __init__(self, graph: NetworkX, options: Options) -> None:
        super().__init__(graph.edges, options, graph.is_directed())
        self.graph = graph

    def column(self, key: Hashable) -> Sequence[object]:
        return _attribute(list(self.graph.edges.values()), key)


class Rustworkx(Protocol):
    def edge_list(self) -> Iterable[object]: ...
    def edges(self) -> Sequence[object]: ...


class RustworkxEdges(_GraphEdges):
    """An edge carries any one object. A dict has attributes, and anything else is called "value"."""

    def __init__(self, graph: Rustworkx, options: Options) -> None:
        super().__init__(graph.edge_list(), options, is_a(graph, "rustworkx", "PyDiGraph"))
        self.graph = graph

    def column(self, key: Hashable) -> Sequence[object]:
        payloads = self.graph.edges()
        if key == "value" and not any(isinstance(payload, Mapping) for payload in payloads):
            return payloads
        return _attribute(payloads, key, "; a payload that is no dict is called 'value'")


class IGraph(Protocol):
    @property
    def es(self) -> Mapping[Hashable, Sequence[object]]: ...
    def edge_attributes(self) -> Sequence[str]: ...
    def get_edgelist(self) -> Iterable[object]: ...
    def is_directed(self) -> bool: ...


class IGraphEdges(_GraphEdges):
    def __init__(self, graph: IGraph, options: Options) -> None:
        super().__init__(graph.get_edgelist(), options, graph.is_directed())
        self.graph = graph

    def column(self, key: Hashable) -> Sequence[object]:
        if key in self.graph.edge_attributes():
            return self.graph.es[key]
        return _attribute(self.edges, key)
