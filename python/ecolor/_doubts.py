"""Signs that rows are something other than edges.

Each of these could also be a true list of edges, so it draws a warning and changes no result.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from numbers import Integral, Real

from ._options import Options

Rows = Sequence[Sequence[object]]

_GROUPS = (tuple, frozenset)


def about_names(names: Sequence[Hashable]) -> str | None:
    """Judge rows by the names of their items."""
    if len(names) > 2 and names[0] in ("Index", "index"):
        return "each row starts with the index of a frame; pass the frame itself"
    if "source" in names and "target" in names and set(names[:2]) != {"source", "target"}:
        return "the rows have a source and a target, but not in the first two places"
    return None


def about_rows(rows: Rows, options: Options) -> str | None:
    """Judge rows by their items. There is a row at least, and each has two items or more."""
    widths = set(map(len, rows))
    if len(widths) > 1:
        if _one_type(rows):
            return "the rows differ in length, like lists of neighbors or hyperedges; pass pairs, or hyper=True"
    elif widths == {2}:
        if not options.get("bipartite") and _are_keyed(rows):
            return "the rows look like the items of a dict or of enumerate(), with a whole edge or several neighbors at one end"
    elif _is_transposed(rows):
        return "the rows look like an edge index, with all sources in one row and all targets in the next; pass zip(*rows)"
    elif _is_adjacency_matrix(rows):
        return "the rows look like an adjacency matrix; pass it as a SciPy sparse matrix"
    elif _are_numbered(rows):
        return "each row seems to start with its own number, and to have its ends after that"
    return None


def _one_type(rows: Rows) -> bool:
    first = type(rows[0][0])
    return all(type(item) is first for row in rows for item in row)


def _are_keyed(rows: Rows) -> bool:
    """Report whether just one end is always a group, and the first end never repeats."""
    shape = [isinstance(end, _GROUPS) for end in rows[0]]
    if len(rows) < 2 or shape[0] == shape[1] or any([isinstance(end, _GROUPS) for end in row] != shape for row in rows):
        return False
    return len({repr(row[0]) for row in rows}) == len(rows)


def _is_transposed(rows: Rows) -> bool:
    # A third row would hold the weights. Three edges with a few attributes each are more common, so it takes longer rows.
    return (len(rows) == 2 or len(rows) == 3 and len(rows[0]) > 4) and _one_type(rows[:2])


def _is_adjacency_matrix(rows: Rows) -> bool:
    if len(rows) != len(rows[0]) or not all(isinstance(item, Real) for row in rows for item in row):
        return False
    return all(item in (0, 1) for row in rows for item in row) or all(row[place] == 0 for place, row in enumerate(rows))


def _are_numbered(rows: Rows) -> bool:
    # With integers in all places this would also describe a weighted path, so the next two items must be strings.
    return len(rows) > 1 and all(
        isinstance(row[0], Integral) and int(row[0]) == place and isinstance(row[1], str) and isinstance(row[2], str)
        for place, row in enumerate(rows)
    )
