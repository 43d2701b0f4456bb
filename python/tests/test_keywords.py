"""The keywords that carry a value for each edge, and memory."""

import collections
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ecolor
from naive import check

# Two paths. Their heavy edges share a round only if the weights are heeded.
WEIGHTED = [(0, 1, 9.5), (1, 2, 1e-7), (3, 4, 0), (4, 5, 9)]


@pytest.mark.parametrize("edges, weight", [
    (WEIGHTED, 2),
    ([(w, u, v) for u, v, w in WEIGHTED], 0),
    ([(w, u, v) for u, v, w in WEIGHTED], np.int64(0)),
    ([(w, u, v) for u, v, w in WEIGHTED], np.array(0)),
    ([(u, w, v) for u, v, w in WEIGHTED], np.int8(-2)),
    ([collections.namedtuple("Edge", "w u v")(w, u, v) for u, v, w in WEIGHTED], "w"),
    (np.array([(w, u, v) for u, v, w in WEIGHTED], [("w", float), ("u", int), ("v", int)]), "w"),
    (np.array(WEIGHTED), np.int64(-1)),
    (WEIGHTED, np.array([9, 1, 1, 9])),
    (nx.MultiGraph([(u, v, {"bytes": w}) for u, v, w in WEIGHTED]), "bytes"),
    (pd.DataFrame(WEIGHTED, columns=["from", "to", "bytes"]), "bytes"),
    (np.array(WEIGHTED), 2),
    (np.array(WEIGHTED), -1),
    (scipy.sparse.coo_array(([9, 1, 1, 9], ([0, 1, 3, 4], [1, 2, 4, 5])), (6, 6)), "value"),
])
def test_weight(edges, weight):
    unweighted = ecolor.color(WEIGHTED)
    colors = list(ecolor.color(edges, weight=weight))
    assert unweighted[0] != unweighted[3] and colors[0] == colors[3] != colors[1] == colors[2]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("options", [{}, {"distance": 2}, {"max_size": 3}], ids=str)
def test_fixed(seed, options):
    r = random.Random(seed)
    edges = [tuple(r.sample(range(12), 2)) for _ in range(30)]
    fixed = [3 * color + 10**17 if r.random() < 0.4 else None for color in ecolor.color(edges, **options)]
    check(edges, ecolor.color(edges, fixed=fixed, **options), fixed=fixed, **options)


@pytest.mark.parametrize("edges, fixed", [
    ([("a", "b", 2), ("b", "c", None)], 2),
    ([(2, "a", "b"), (None, "b", "c")], np.int64(0)),
    (nx.Graph([("a", "b", {"round": 2}), ("b", "c", {})]), "round"),
    (pd.DataFrame({"round": [2, None], "home": ["a", "b"], "away": ["b", "c"]}), "round"),
    (pd.DataFrame([(0, 1), (1, 2)]), pd.Series([2, None], dtype="Int64")),
    (np.array([(0, 1), (1, 2)]), np.array([2, -1])),
])
def test_an_unused_color_is_an_empty_round(edges, fixed):
    assert list(ecolor.color(edges, fixed=fixed)) == [2, 0]
    assert [len(edges) for edges in ecolor.rounds(edges, fixed=fixed)] == [1, 0, 1]


def test_a_repeat_hands_its_fixed_color_to_the_first():
    assert ecolor.color([(0, 1), (1, 0)], simple=True, fixed=[None, 5]) == [5, None]


def test_a_graph_that_outgrows_the_memory_keeps_its_order():
    edges = np.array([(u, v) for u in range(300) for v in range(u)])
    rounds = ecolor.rounds(edges, memory="256K", effort=0, seed=np.int64(7))
    assert sum(map(len, rounds)) == len(edges) and all(len(set(rows.flat)) == rows.size for rows in rounds)
