"""The tables of pandas, polars and Arrow."""

import datetime

import numpy as np
import pandas as pd
import pytest

import ecolor
from libraries import need


@pytest.fixture(params=["pandas.DataFrame", "polars.DataFrame", "pyarrow.table", "pyarrow.record_batch"])
def table(request):
    library, constructor = request.param.split(".")
    return getattr(need(library), constructor)


@pytest.mark.parametrize("options", [
    {"columns": ["home", "away"], "weight": "size"}, {"columns": [1, 2], "weight": 0}, {"columns": np.array([-2, -1]), "weight": "size"},
    {"columns": ["home", 2], "weight": -3}, {"weight": "size"}, {"weight": np.int64(0)},
], ids=str)
def test_columns_go_by_label_or_position(table, options):
    colors = list(ecolor.color(table({"size": [9, 1, 1, 9], "home": list("abde"), "away": list("bcef")}), **options))
    assert colors[0] == colors[3] != colors[1] == colors[2]


def test_integer_labels_are_not_taken_for_positions():
    frame = pd.DataFrame([(7, 0, 1), (7, 2, 3)], columns=[3, 1, 2])
    assert list(ecolor.color(frame, columns=[1, 2])) == [0, 0]
    with pytest.raises(ValueError, match="0 columns called 0"):
        ecolor.color(frame, columns=[0, 1])


@pytest.mark.parametrize("values", [[1, 2], [0.5, 1.5], ["a", "b"], [datetime.datetime(2030, 1, day) for day in (1, 2)]], ids=str)
def test_a_null_is_no_vertex(table, values):
    edges = table({"u": [*values, None, None], "v": [None, None, None, None]})
    assert list(ecolor.color(edges, hyper=True)) == [0, 0, 0, 0]
    with pytest.raises(ValueError, match="edge 1: an end is missing"):
        ecolor.color(table({"u": values, "v": [values[1], None]}))


def test_a_null_in_a_list_or_a_dictionary_is_no_vertex():
    pl, pa = need("polars"), need("pyarrow")
    lists = [["a", "b"], ["c", None]]
    encoded = pa.table({"u": [5, 6], "v": pa.chunked_array([pa.array([1, None]).dictionary_encode()])})
    for edges in pl.Series(lists), pa.array(lists), pa.chunked_array([lists]), pl.DataFrame(lists, orient="row").to_struct(), encoded:
        with pytest.raises(ValueError, match="edge 1: an end is missing"):
            ecolor.color(edges)


def test_a_null_leaves_an_edge_free(table):
    edges = table({"u": [0, 1], "v": [1, 2], "round": [2, None]})
    assert list(ecolor.color(edges, fixed="round")) == ecolor.color([(0, 1), (1, 2)], fixed=edges["round"]) == [2, 0]


@pytest.mark.parametrize("columns", [{"v": [1.0, 2.0]}, {"v": [1, 2], "w": [0.5, 0.5]}], ids=str)
def test_large_ids_are_not_rounded_beside_floats(table, columns):
    edges = table({"u": [2**60, 2**60 + 1], **columns})
    (rows,) = ecolor.rounds(edges, columns=["u", "v"])
    assert list(rows["u"] if isinstance(rows, pd.DataFrame) else rows[:, 0]) == [2**60, 2**60 + 1]


def test_times_are_neither_rounded_nor_told_apart_by_their_unit(table):
    nanoseconds = np.array([1, 2, 10**6], "datetime64[ns]")
    colors = list(ecolor.color(table({"u": nanoseconds, "v": np.array([1, 2, 3], "datetime64[ms]")})))
    assert colors[0] != colors[2] and len(set(colors)) == 2


def test_polars_and_arrow_give_numpy_arrays():
    columns = {"u": [0, 1, 2], "v": [1, 2, 3]}
    for edges in need("polars").DataFrame(columns), need("pyarrow").table(columns):
        assert ecolor.color(edges).tolist() == [0, 1, 0]
        assert [(rows.dtype, rows.tolist()) for rows in ecolor.rounds(edges)] == [(np.int64, [[0, 1], [2, 3]]), (np.int64, [[1, 2]])]


def test_types_that_numpy_lacks():
    pl = need("polars")
    for dtype, values in (pl.Int128, [2**100, 2**100 + 1, 0]), (pl.Categorical, list("abc")):
        assert sorted(ecolor.color(pl.DataFrame({"u": values[:2], "v": values[1:]}, schema={"u": dtype, "v": dtype}))) == [0, 1]


def test_the_index_that_arrow_keeps_for_pandas_is_no_vertex():
    edges = need("pyarrow").table(pd.DataFrame({"u": [0, 2], "v": [1, 3]}, index=[3, 9]))
    assert list(ecolor.color(edges, hyper=True)) == [0, 0]


def test_a_table_with_no_rows(table):
    assert ecolor.rounds(table({"u": [], "v": []})) == []
