"""Which kind of input an object is. The modules that need NumPy are imported only for an input that needs them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol, cast, runtime_checkable

from ._edges import KINDS, Edges
from ._graphs import IGraph, IGraphEdges, NetworkX, NetworkXEdges, Rustworkx, RustworkxEdges, ViewEdges
from ._libraries import is_a
from ._objects import Objects
from ._options import Options

_VIEWS = "networkx.classes.reportviews"


@runtime_checkable
class EdgeLister(Protocol):
    """Any object that lists its edges on request."""

    def edge_list(self) -> Iterable[object]: ...


def recognise(edges: object, options: Options) -> Edges:
    """Return the edges of an input, or raise a TypeError that lists the kinds."""
    for attempt in _graph, _frame, _matrix, _array, _pairs:
        if (found := attempt(edges, options)) is not None:
            return found
    raise TypeError(f"edges must be {KINDS}, not {type(edges).__name__}")


def _graph(edges: object, options: Options) -> Edges | None:
    if is_a(edges, "networkx", "Graph"):
        return NetworkXEdges(cast(NetworkX, edges), options)
    if is_a(edges, "rustworkx", "PyGraph", "PyDiGraph"):
        return RustworkxEdges(cast(Rustworkx, edges), options)
    if is_a(edges, "igraph", "Graph"):
        return IGraphEdges(cast(IGraph, edges), options)
    # NetworkX derives its undirected views from the directed ones, so they come first.
    if is_a(edges, _VIEWS, "EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView"):
        return ViewEdges(cast(Iterable[object], edges), options, directed=False)
    if is_a(edges, _VIEWS, "OutEdgeView", "OutEdgeDataView") or is_a(edges, "rustworkx", "WeightedEdgeList"):
        return ViewEdges(cast(Iterable[object], edges), options, directed=True)
    return None


def _frame(edges: object, options: Options) -> Edges | None:
    if is_a(edges, "pandas", "DataFrame"):
        from ._pandas import Frame, PandasRows
        return PandasRows(cast(Frame, edges), options)
    if is_a(edges, "polars", "DataFrame", "Series"):
        from ._columnar import from_polars
        return from_polars(edges, options)
    if is_a(edges, "pyarrow", "Table", "RecordBatch", "Array", "ChunkedArray"):
        from ._columnar import from_arrow
        return from_arrow(edges, options)
    return None


def _matrix(edges: object, options: Options) -> Edges | None:
    if not is_a(edges, "scipy.sparse", "spmatrix", "sparray"):
        return None
    from ._sparse import Matrix, from_matrix
    return from_matrix(cast(Matrix, edges), options)


def _array(edges: object, options: Options) -> Edges | None:
    # NumPy converts another library's array as it is, because all its cells have one dtype. A table has no such dtype.
    if not all(hasattr(edges, name) for name in ("__array__", "shape", "dtype")):
        return None
    from ._arrays import Array, Rows
    return Rows(cast(Array, edges), options) if cast(Array, edges).shape else None


def _pairs(edges: object, options: Options) -> Edges | None:
    if isinstance(edges, EdgeLister):
        return Objects(edges.edge_list(), options)
    return Objects(edges, options) if isinstance(edges, Iterable) and not _yields_no_edges(edges) else None


def _yields_no_edges(iterable: object) -> bool:
    """Report whether iterating would give characters, vertices or columns, which could pass for edges."""
    return (
        isinstance(iterable, (str, bytes, bytearray, dict))
        or (hasattr(iterable, "shape") and hasattr(iterable, "__array__"))
        or hasattr(iterable, "is_multigraph")
        or is_a(iterable, _VIEWS, "NodeView", "NodeDataView", "DiDegreeView")
        or is_a(iterable, "networkx.classes.coreviews", "AtlasView")
    )
