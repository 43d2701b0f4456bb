"""What a caller is told."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import ecolor

PATH = [("a", "b"), ("b", "c")]
FRAME = pd.DataFrame({"home": ["a", "b"], "away": ["b", None], "field": [1, 2]})


@pytest.mark.parametrize("edges, options, error, says", [
    ([(0, 1), 2], {}, TypeError, "edge 1: 2 is not a tuple"),
    ([{"u": 0, "v": 1}], {}, TypeError, "pass columns"),
    ([(0, 1), (2,)], {}, ValueError, "edge 1: .* two ends"),
    ([(0, [1])], {}, TypeError, "edge 0: a vertex must be hashable"),
    ([(0, 1), (float("nan"), 1)], {}, ValueError, "edge 1: an end is missing"),
    ([(0, pd.NA)], {}, ValueError, "edge 0: an end is missing"),
    (np.array([[0, np.nan]]), {}, ValueError, "edge 0: an end is missing"),
    (np.ma.masked_equal([[0, 1], [2, 9]], 9), {}, ValueError, "masked"),
    (np.array([["2030-01-01", "NaT"]], "datetime64[D]"), {}, ValueError, "edge 0: an end is missing"),
    (np.array([[0, 0, 1], [1, 2, 2]]), {}, ValueError, "3 columns; .* transpose"),
    (np.array([[0, 1]]), {"columns": (0, 2)}, ValueError, "no column 2"),
    (FRAME, {}, ValueError, "pass two of .*'field'"),
    (FRAME, {"columns": ("home", "away")}, ValueError, "edge 1: an end is missing"),
    (FRAME, {"columns": ("home", "guest")}, ValueError, "0 columns called 'guest'"),
    (FRAME, {"columns": "ab"}, ValueError, "two columns"),
    (FRAME, {"weight": FRAME.field[::-1]}, ValueError, "another index"),
    (scipy.sparse.coo_array(([1, 1], ([0, 0], [1, 1]))), {}, ValueError, "sum_duplicates"),
    (nx.Graph(PATH), {"weight": "bytes"}, ValueError, "no edge has the attribute 'bytes'"),
    (PATH, {"hyper": True, "columns": []}, ValueError, "one or more"),
    (PATH, {"hyper": True, "simple": True}, ValueError, "^hyper=True cannot go with simple=True"),
    (PATH, {"maxsize": 2}, TypeError, "unexpected keyword argument 'maxsize'"),
    (PATH, {"distance": 1.5}, TypeError, "distance must be an integer"),
    (PATH, {"distance": 0}, ValueError, "^distance: it counts steps from 1 up$"),
    (PATH, {"max_size": -1}, ValueError, "max_size cannot be negative"),
    (PATH, {"memory": 5}, ValueError, "^memory: 5 is not from"),
    (PATH, {"memory": "lots"}, ValueError, "^memory: "),
    (PATH, {"weight": 2}, ValueError, "edge 0: .* has no item 2"),
    (PATH, {"weight": True}, TypeError, "must name a column"),
    (PATH, {"weight": np.ma.masked_equal([1, 9], 9)}, ValueError, "edge 1: the weight is missing"),
    (PATH, {"weight": [1]}, ValueError, "1 values for 2 edges"),
    (PATH, {"weight": [1, None]}, ValueError, "edge 1: the weight is missing"),
    (PATH, {"weight": [1, "2"]}, TypeError, "edge 1: the weight '2' is not a number"),
    (PATH, {"weight": [1, -2]}, ValueError, "^edge 1: .*-2"),
    (PATH, {"weight": [1, 2], "balance": True}, ValueError, "^weight cannot go with balance=True"),
    (PATH, {"fixed": {PATH[0]: 1, PATH[1]: 0}}, TypeError, "is a dict"),
    (PATH, {"fixed": [0, 1.5]}, ValueError, "edge 1: the fixed color 1.5"),
    (PATH, {"fixed": [0, float("inf")]}, ValueError, "edge 1: the fixed color inf"),
    (PATH, {"fixed": [4, 4]}, ValueError, "^edge 1: 'b'-'c' is fixed at color 4, and so is 'a'-'b' at edge 0, but both have 'b'"),
    ([(0, 1), (2, 3)], {"fixed": [0, 0], "max_size": 1}, ValueError, "^edge 1: .* max_size=1 allows"),
    (PATH, {"fixed": [10**12, None]}, ValueError, "empty rounds"),
    (np.arange(400_000).reshape(-1, 2), {"balance": True, "memory": "1M"}, MemoryError, r"memory='\d+M'"),
])
def test_errors(edges, options, error, says):
    with pytest.raises(error, match=says):
        ecolor.rounds(edges, **options)


@pytest.mark.parametrize("edges, says", [
    ([(0, 1), ("--x", "--x")], "^skipped 1 self-loop, at '--x'"),
    (np.array([(0, 1), (-20, -20)]), "^skipped 1 self-loop, at -20"),
    ([(0, 1), (1, 0), (1, 2), (2, 1)], "both ways .* simple=True would"),
])
def test_a_warning_points_at_the_caller(edges, says):
    with pytest.warns(UserWarning, match=says) as caught:
        ecolor.color(edges)
    assert [warning.filename for warning in caught] == [__file__]


def test_simple_is_not_advised_to_one_who_declined_it():
    assert len(ecolor.rounds([(0, 1), (1, 0), (1, 2), (2, 1)], simple=False)) == 4
