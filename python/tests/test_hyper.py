"""Edges with any number of vertices."""

import random

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ecolor
from naive import check, grouped, plain


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("options", [{}, {"bipartite": True}, {"distance": 2}, {"max_size": 2}], ids=str)
def test_hyperedges(seed, options):
    r = random.Random(seed)
    edges = [tuple(r.choices([1, "1", None, *range(2, 30)], k=r.randrange(5))) for _ in range(30)]
    colors = ecolor.color(edges, hyper=True, **options)
    check(edges, colors, hyper=True, **options)
    assert ecolor.rounds(edges, hyper=True, **options) == grouped(edges, colors)
    check(edges, ecolor.color(edges, hyper=True, fixed=colors, **options), hyper=True, fixed=colors, **options)


def test_a_hyperedge_that_is_far_longer_than_the_rest():
    edges = [(v,) for v in range(5000)] + [tuple(range(5000))]
    *short, long = ecolor.color(edges, hyper=True)
    assert set(short) == {1 - long}


def test_the_weight_of_a_hyperedge_is_no_vertex():
    assert ecolor.color([("a", "b", "c", 7), ("d", 7)], hyper=True, weight=-1) == [0, 0]
    assert list(ecolor.color(np.array([[0, 1, 2, 7], [3, 4, 5, 7]]), hyper=True, weight=-1)) == [0, 0]


def test_a_missing_cell_is_no_vertex_and_moves_no_other():
    frame = pd.DataFrame({"teacher": [None, None, 1], "class": [1, 2, 3], "room": [2, 1, 2]})
    first, second, third = ecolor.color(frame, hyper=True, bipartite=True, fixed=[0, 0, None])
    assert first == second != third


def test_the_columns_of_a_matrix_are_hyperedges():
    dense = np.random.default_rng(5).random((12, 20)) < 0.15
    edges = [np.flatnonzero(column).tolist() for column in dense.T]
    assert [] in edges
    colors = plain(ecolor.color(scipy.sparse.csr_array(dense), hyper=True))
    check(edges, colors, hyper=True)
    assert [columns.tolist() for columns in ecolor.rounds(scipy.sparse.csr_array(dense), hyper=True)] == grouped(range(20), colors)
