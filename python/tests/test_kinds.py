"""Each kind of input, on the same graphs."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ecolor
from naive import check, grouped, plain

pytestmark = pytest.mark.filterwarnings("ignore:skipped .* self-loop", "ignore:every edge is listed both ways")

ODD = [1, "1", None, "", "a\tb\n", "#", '"', (0, 1), frozenset([2]), 2.5, b"1", -7, 10**30, "=1+1", "source"]


def multigraph(seed, vertices, size=40):
    r = random.Random(seed)
    return [(r.choice(vertices), r.choice(vertices)) for _ in range(size)]


NUMBERED = {"empty": [], "loop": [(3, 3)], "parallel": [(0, 1), (1, 0), (0, 1)], "random": multigraph(1, range(-3, 9))}
GRAPHS = {**NUMBERED, "odd": multigraph(2, ODD)}
OPTIONS = [{}, {"simple": True}, {"bipartite": True}, {"distance": 2}, {"max_size": 2}, {"balance": True, "simple": True}]

each_graph = pytest.mark.parametrize("edges", GRAPHS.values(), ids=GRAPHS)
each_numbered = pytest.mark.parametrize("edges", NUMBERED.values(), ids=NUMBERED)
each_option = pytest.mark.parametrize("options", OPTIONS, ids=str)


@each_graph
@each_option
def test_tuples(edges, options):
    longer = [(u, v, {"place": i}) for i, (u, v) in enumerate(edges)]
    colors = ecolor.color(iter(longer), **options)
    check(edges, colors, **options)
    rounds = ecolor.rounds(longer, **options)
    assert rounds == grouped(longer, colors)
    assert all(edge is longer[edge[2]["place"]] for edges in rounds for edge in edges)


@each_graph
def test_lists_and_records(edges):
    check(edges, ecolor.color(map(list, edges)))
    check(edges, ecolor.color([{"at": 0, "to": v, "from": u} for u, v in edges], columns=["from", "to"]))
    check(edges, ecolor.color([(0, u, v) for u, v in edges], columns=[1, 2]))


def test_vertices_are_equal_as_keys_of_a_dict_are():
    assert sorted(ecolor.color([(1, "a"), (1.0, "b"), (True, "c"), (np.int8(1), "d")])) == [0, 1, 2, 3]
    assert ecolor.color([(1, "a"), ("1", "b"), (None, "c"), ("None", "d")]) == [0, 0, 0, 0]
    assert sorted(ecolor.color([(None, "a"), {"b", None}])) == [0, 1]


@each_graph
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx(edges, kind):
    graph = kind()
    graph.add_edges_from(edge for edge in edges if None not in edge)  # NetworkX refuses it.
    colors = ecolor.color(graph)
    check(list(graph.edges()), colors)
    assert ecolor.rounds(graph) == grouped(graph.edges, colors)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, colors)), "color")
    assert [color for *_, color in graph.edges(data="color")] == colors


@each_graph
@each_option
def test_frames(edges, options):
    edges = [edge for edge in edges if None not in edge]  # In a frame it is a missing value.
    frame = pd.DataFrame(edges, columns=["source", "target"], index=[f"row {i // 2}" for i in range(len(edges))])
    frame.insert(0, "place", range(len(edges)))
    series = ecolor.color(frame, **options)
    assert series.index.equals(frame.index) and series.dtype == "Int64"
    colors = plain(series.fillna(-1).astype(int))
    check(edges, colors, **options)
    assert [list(rows.place) for rows in ecolor.rounds(frame, **options)] == grouped(frame.place, colors)


@pytest.mark.parametrize("types", [("Int64", "Int64"), ("category", int), (int, float), (str, "string"), ("datetime64[ns]",) * 2])
def test_frames_of_any_dtype(types):
    edges = NUMBERED["random"]
    frame = pd.DataFrame(edges, columns=["home", "away"]).astype({"home": types[0], "away": types[1]})
    check(edges, plain(ecolor.color(frame).fillna(-1).astype(int)))


@each_numbered
@each_option
def test_arrays(edges, options):
    array = np.array(edges, int).reshape(-1, 2)
    colors = ecolor.color(array, **options)
    assert colors.dtype == np.int64
    check(edges, plain(colors), **options)
    assert [rows.tolist() for rows in ecolor.rounds(array, **options)] == grouped(array.tolist(), plain(colors))


@pytest.mark.parametrize("vertices", [
    np.array([False, True]), np.array([-128, 0, 5, 127], np.int8), np.array([0, 1, 2**63, 2**64 - 1], np.uint64),
    np.array([-2**63, -1, 0, 2**63 - 1]), np.array([0, 1, 5, 8 * 10**18]), np.array([0, 1, 8, 9]), np.array([0, 1, 89, 90]),
    np.array([7, 8, 900, 90006], ">i4"), np.array([0.0, -0.0, 1.0, 2.0]), np.array([0.25, 0.5, 1, 2.0**63, np.inf]),
    np.array(["a", "b", "1", ""]), np.array([1, "1", None, 2.5], object),
], ids=repr)
def test_arrays_of_any_dtype(vertices):
    array = vertices[np.random.default_rng(3).integers(len(vertices), size=(2, 30))].T
    check(array.tolist(), plain(ecolor.color(array)))
    # The same vertices get the same colors, by whichever way they go to the command.
    assert plain(ecolor.color(array)) == ecolor.color(array.tolist())


def test_arrays_of_other_shapes():
    edges = NUMBERED["random"]
    wide = np.array([(9, v, u) for u, v in edges])
    check(edges, plain(ecolor.color(wide, columns=(-1, 1))))
    check(edges, plain(ecolor.color(np.array(edges, [("u", int), ("v", int)]), columns=("u", "v"))))
    check(edges, plain(ecolor.color(pd.Series(edges))))
    assert ecolor.rounds(np.array([])) == []


@pytest.mark.parametrize("simple", [False, True])
def test_an_array_of_many_pieces(simple):
    edges = np.random.default_rng(4).integers(1500, size=(150_000, 2))
    edges[::100, 0] = 0
    colors = plain(ecolor.color(edges, simple=simple))
    taken, pairs = set(), set()
    for (u, v), color in zip(edges.tolist(), colors, strict=True):
        assert (color is None) == (u == v or simple and (u, v) in pairs)
        assert color is None or taken.isdisjoint([(u, color), (v, color)])
        taken.update([(u, color), (v, color)])
        pairs.update([(u, v), (v, u)])
    numbers = np.array(colors, float)
    rounds = ecolor.rounds(edges, simple=simple)
    assert len(rounds) == np.nanmax(numbers) + 1 and all(np.array_equal(rows, edges[numbers == i]) for i, rows in enumerate(rounds))


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "dia"])
@pytest.mark.parametrize("dense, asked, meant", [
    (np.zeros((3, 3)), {}, {}),
    ([[1, 2, 3], [2, 0, 4], [3, 4, 0]], {}, {"simple": True}),
    ([[1, 2, 3], [2, 0, 4], [3, 4, 0]], {"bipartite": True}, {"bipartite": True}),
    ([[1, 2, 3], [2, 0, 4], [3, 4, 0]], {"simple": False}, {}),
    ([[1, 2, 3], [2, 0, 4], [3, 5, 0]], {}, {}),
    ([[1, 2, 3], [2, 0, 4], [3, 5, 0]], {"simple": True}, {"simple": True}),
    ([[1, 1, 0, 1], [1, 1, 1, 0]], {}, {"bipartite": True}),
    ([[1, 1, 0, 1], [1, 1, 1, 0]], {"bipartite": False}, {}),
])
def test_sparse_matrices(layout, dense, asked, meant):
    matrix = scipy.sparse.coo_array(dense).asformat(layout)
    entries = matrix.tocoo()
    edges = [[row, column] for row, column in zip(entries.row, entries.col)]
    colors = plain(ecolor.color(matrix, **asked))
    check(edges, colors, **meant)
    assert [pairs.tolist() for pairs in ecolor.rounds(matrix, **asked)] == grouped(edges, colors)


def test_the_padding_of_blocks_is_no_edge():
    blocks = scipy.sparse.bsr_array([[0, 0, 5, 0], [0, 0, 0, 7]], blocksize=(2, 2))
    assert plain(ecolor.color(blocks)) == plain(ecolor.color(blocks, weight="value")) == [0, None, None, 0]
    assert plain(ecolor.color(blocks, fixed=[3, 3, 3, 1])) == [3, None, None, 1]
    assert plain(ecolor.color(blocks, hyper=True)) == [0, 0, 0, 0]


def test_a_stored_zero_is_an_edge():
    assert sorted(ecolor.color(scipy.sparse.csr_matrix(([0, 1], [1, 2], [0, 2, 2, 2]), (3, 3)))) == [0, 1]
