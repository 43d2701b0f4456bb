"""Inputs that are refused, and rows that look like something other than edges."""

import collections
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import ecolor
from libraries import need

PATH = [("a", "b"), ("b", "c"), ("c", "d")]
FRAME = pd.DataFrame([(5, 6), (6, 7)], columns=["source", "target"])
GRID = nx.grid_2d_graph(2, 2)


class UnknownTable(list):
    shape = (1, 2)

    def __array__(self):
        return np.array(self)


@pytest.mark.parametrize("make", [
    lambda: None, lambda: 7, lambda: np.int64(7), lambda: "games.csv", lambda: b"ab", lambda: {(0, 0): [(0, 1)]}, lambda: [1, 2],
    lambda: ["ab", "bc"], lambda: UnknownTable([(0, 1)]), lambda: GRID.nodes, lambda: GRID.adj, lambda: GRID.degree,
    lambda: igraph.Graph([(0, 1)]).es, lambda: need("polars").LazyFrame({"u": [0], "v": [1]}),
    lambda: need("pyarrow").table({"u": [0], "v": [1]}).to_reader(),
])
def test_any_other_input_gets_the_list_of_kinds(make):
    with pytest.raises(TypeError, match="pairs.*NetworkX.*rustworkx.*igraph.*pandas.*polars.*Arrow.*NumPy.*SciPy"):
        ecolor.color(make())


@pytest.mark.parametrize("rows, says", [
    ([[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]], "edge index"),
    (list(zip(*PATH)), "edge index"),
    ([np.arange(3), np.arange(1, 4)], "edge index"),
    ([[0, 1, 2, 3, 4], [1, 2, 3, 4, 0], [0.5] * 5], "edge index"),
    (list(FRAME.itertuples()), "index of a frame"),
    (FRAME.to_records(), "index of a frame"),
    (list(FRAME.assign(at=0)[["at", "source", "target"]].itertuples(index=False)), "a source and a target"),
    (list(pd.DataFrame(PATH).itertuples(name=None)), "its own number"),
    ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], "adjacency matrix"),
    ([[0, 2.5, 4], [2.5, 0, 1], [4, 1, 0]], "adjacency matrix"),
    ([[1, 2, 3], [0, 2], [0, 1]], "differ in length"),
    (list(enumerate(PATH)), "enumerate"),
    (collections.Counter(PATH).items(), "items of a dict"),
    ({"a": ("b", "c"), "b": ("c",)}.items(), "items of a dict"),
])
def test_rows_that_look_like_something_else(rows, says):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        colors = ecolor.color(rows)
    assert says in str(caught[0].message) and caught[0].filename == __file__
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert list(ecolor.color(rows, columns=[0, 1])) == list(colors)
    assert not any("first two items" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("rows, options", [
    ([(0, 1), (2, 3)], {}),
    ([(0, 1, 2.5), (1, 2, 4.0)], {}),
    ([(0, 1, 5), (1, 2, 4)], {"weight": 2}),
    ([(0, 1, 5), (1, 2, 4), (2, 3, 7)], {}),
    ([(0, 1), (1, 2, {"size": 3})], {}),
    ([(0, 1, 2), (2, 3, 4)], {"hyper": True}),
    ([("Ada", ("Monday", 1)), ("Bo", ("Monday", 1))], {"bipartite": True}),
    (list(GRID.edges), {}),
    (nx.MultiGraph([(0, 1), (1, 2)]).edges, {}),
    (list(FRAME.itertuples(index=False)), {}),
    (list(FRAME.itertuples()), {"columns": ["source", "target"]}),
])
def test_true_edges_draw_no_warning(rows, options):
    ecolor.color(rows, **options)
