"""The graphs of rustworkx and igraph, and what all undirected edges have in common."""

import igraph
import networkx as nx
import pytest

import ecolor
from libraries import need
from naive import check

# Two paths. Their heavy edges share a round only if the weights are heeded.
PAIRS, WEIGHTS = [(0, 1), (1, 2), (3, 4), (4, 5)], [9, 1, 1, 9]


def rustworkx(pairs, payloads=None, kind="PyGraph"):
    graph = getattr(need("rustworkx"), kind)()
    graph.extend_from_weighted_edge_list([(*pair, payload) for pair, payload in zip(pairs, payloads or pairs)])
    return graph


@pytest.mark.parametrize("make", [
    rustworkx, igraph.Graph, nx.Graph, lambda pairs: nx.Graph(pairs).edges, lambda pairs: nx.MultiGraph(pairs).edges(data=True),
    lambda pairs: list(map(frozenset, pairs)),
])
def test_bipartite_never_splits_a_vertex_of_undirected_edges(make):
    with pytest.raises(ValueError, match="two vertices of 1, since these edges have no direction"):
        ecolor.color(make([(0, 1), (1, 2)]), bipartite=True)
    assert sorted(ecolor.color(make([(0, 1), (0, 2)]), bipartite=True)) == [0, 1]


@pytest.mark.parametrize("make", [
    lambda pairs: rustworkx(pairs, kind="PyDiGraph"), lambda pairs: igraph.Graph(pairs, directed=True), nx.DiGraph,
])
def test_the_tails_and_heads_of_a_directed_graph_can_be_two_sides(make):
    assert ecolor.color(make([(0, 1), (1, 2)]), bipartite=True) == [0, 0]


@pytest.mark.parametrize("make, key", [
    (lambda: rustworkx(PAIRS, WEIGHTS), "value"),
    (lambda: rustworkx(PAIRS, WEIGHTS).weighted_edge_list(), 2),
    (lambda: rustworkx(PAIRS, [{"bytes": weight} for weight in WEIGHTS]), "bytes"),
    (lambda: igraph.Graph(PAIRS, edge_attrs={"bytes": WEIGHTS}), "bytes"),
])
def test_an_attribute_is_a_column(make, key):
    colors = ecolor.color(make(), weight=key)
    check(PAIRS, colors)
    assert colors[0] == colors[3]
    with pytest.raises(ValueError, match="'size'"):
        ecolor.color(make(), weight="size")


def test_only_the_ends_can_be_the_columns_of_a_graph():
    assert ecolor.color(rustworkx(PAIRS), columns=[0, 1]) == ecolor.color(PAIRS)
    with pytest.raises(ValueError, match="takes no columns"):
        ecolor.color(rustworkx(PAIRS), columns=[1, 2])
