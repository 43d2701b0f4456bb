"""Random multigraphs with random keywords, as every kind of input, held to the naive checker."""

import collections
import random
import types

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ecolor
from libraries import need
from naive import check, grouped

pytestmark = pytest.mark.filterwarnings("ignore:skipped .* self-loop", "ignore:every edge is listed both ways")

CASES = 12
VERTICES = 9
OPTIONS = [{}, {"simple": True}, {"bipartite": True}, {"distance": 2}, {"max_size": 2}, {"balance": True}]
Edge = collections.namedtuple("Edge", "u v")


def named(pairs, r):
    """Rename the vertices. A float cannot tell the large numbers apart."""
    name = r.choice([int, str, lambda v: 2**60 + v, lambda v: v / 4])
    return [(name(u), name(v)) for u, v in pairs]


# Each of these returns an input, and the ends of its edges in the order that the documentation promises.
def collection(make):
    def build(pairs, r):
        pairs = named(pairs, r)
        return lambda: make(pairs), [tuple(edge)[:2] for edge in make(pairs)]
    return build


def holder(make):
    def build(pairs, r):
        pairs = named(pairs, r)
        return lambda: make(pairs), pairs
    return build


def table(make):
    return holder(lambda pairs: make({"source": [u for u, _ in pairs], "target": [v for _, v in pairs], "note": [0.5] * len(pairs)}))


def networkx(kind, view=lambda graph: graph):
    def build(pairs, r):
        graph = kind(named(pairs, r))
        return lambda: view(graph), list(graph.edges())
    return build


def rustworkx(kind):
    def build(pairs, r):
        graph = getattr(need("rustworkx"), kind)()
        graph.add_nodes_from(range(VERTICES))
        graph.add_edges_from_no_data(pairs)
        graph.remove_node(r.randrange(VERTICES))  # It leaves holes among the indices.
        return lambda: graph, [graph.get_edge_endpoints_by_index(index) for index in graph.edge_indices()]
    return build


def from_igraph(directed):
    def build(pairs, r):
        graph = igraph.Graph(VERTICES, pairs, directed)
        return lambda: graph, [edge.tuple for edge in graph.es]
    return build


def matrix(layout):
    def build(pairs, r):
        dense = np.zeros((VERTICES, VERTICES))
        for u, v in pairs:
            dense[u, v] = 1 + r.random()  # So the matrix equals its transpose only if all edges are loops.
        stored = scipy.sparse.coo_array(dense)
        stored = stored.tobsr((3, 3)) if layout == "bsr" else stored.asformat(layout)
        entries = stored.tocoo()
        return lambda: stored, [(u, v) if dense[u, v] else None for u, v in zip(entries.row.tolist(), entries.col.tolist())]
    return build


KINDS = {
    "list": collection(list),
    "generator": collection(lambda pairs: ([u, v] for u, v in pairs)),
    "set": collection(set),
    "dict keys": collection(lambda pairs: dict.fromkeys(pairs).keys()),
    "dict items": collection(lambda pairs: dict(pairs).items()),
    "named tuples": collection(lambda pairs: collections.deque(map(Edge._make, pairs))),
    "longer tuples": collection(lambda pairs: [(u, v, None) for u, v in pairs]),
    "edge_list": holder(lambda pairs: types.SimpleNamespace(edge_list=lambda: pairs)),
    "array": holder(np.array),
    "records": holder(lambda pairs: np.rec.fromrecords(pairs)),
    "pandas": table(pd.DataFrame),
    "pandas series": holder(pd.Series),
    "pandas index": holder(pd.MultiIndex.from_tuples),
    "polars": table(lambda columns: need("polars").DataFrame(columns)),
    "polars series": holder(lambda pairs: need("polars").Series([list(pair) for pair in pairs])),
    "arrow table": table(lambda columns: need("pyarrow").table(columns)),
    "arrow batch": table(lambda columns: need("pyarrow").record_batch(columns)),
    "arrow array": holder(lambda pairs: need("pyarrow").array(pairs)),
    **{kind.__name__: networkx(kind) for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)},
    "MultiGraph.edges": networkx(nx.MultiGraph, lambda graph: graph.edges),
    "DiGraph.edges": networkx(nx.DiGraph, lambda graph: graph.edges(data=True)),
    **{kind: rustworkx(kind) for kind in ("PyGraph", "PyDiGraph")},
    "igraph": from_igraph(False),
    "directed igraph": from_igraph(True),
    **{layout: matrix(layout) for layout in ("coo", "csr", "csc", "lil", "dok", "dia", "bsr")},
}
UNDIRECTED = {"Graph", "MultiGraph", "MultiGraph.edges", "PyGraph", "igraph"}


def ends(edges):
    """Return the first two items of each edge in a round."""
    rows = edges.to_numpy(object) if isinstance(edges, pd.DataFrame) else edges
    return [tuple(row.as_py() if hasattr(row, "as_py") else row)[:2] for row in rows]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_colored_properly(kind):
    for case in range(CASES):
        r = random.Random(f"{kind} {case}")
        make, listed = KINDS[kind]([(r.randrange(VERTICES), r.randrange(VERTICES)) for _ in range(r.randint(1, 25))], r)
        edges, options = [edge for edge in listed if edge], OPTIONS[case % len(OPTIONS)]
        if kind in UNDIRECTED and "bipartite" in options and {u for u, _ in edges} & {v for _, v in edges}:
            with pytest.raises(ValueError, match="no direction"):
                ecolor.color(make(), **options)
            continue
        weights = {"weight": [r.random() for _ in listed]} if case >= len(OPTIONS) and set(options) <= {"simple", "bipartite"} else {}
        colors = [None if pd.isna(color) or color == -1 else int(color) for color in ecolor.color(make(), **options, **weights)]
        assert len(colors) == len(listed) and all(edge or color is None for edge, color in zip(listed, colors))
        check(edges, [color for edge, color in zip(listed, colors) if edge], **options)
        assert list(map(ends, ecolor.rounds(make(), **options, **weights))) == grouped(listed, colors)
