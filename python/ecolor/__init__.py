"""Color the edges of a graph, so that no two at a vertex share a color.

>>> import ecolor
>>> ecolor.rounds([("a", "b"), ("b", "c"), ("c", "d")])
[[('a', 'b'), ('c', 'd')], [('b', 'c')]]
"""
# Before 1.7, mypy has to be asked to check keywords against a TypedDict.
# mypy: enable-incomplete-feature=Unpack

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeVar, overload

from ._kinds import EdgeLister, recognise
from ._options import Options, checked

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._arrays import Array
    from ._dtypes import Cells, Integers
    from ._graphs import IGraph, NetworkX
    from ._pandas import Frame, Series
    from ._sparse import Matrix

__all__ = ["color", "rounds"]

_Edge = TypeVar("_Edge")
_Frame = TypeVar("_Frame", bound="Frame")
_Array = TypeVar("_Array", bound="Cells")


@overload
def color(edges: Frame, **options: Unpack[Options]) -> Series: ...
@overload
def color(edges: Array | Matrix, **options: Unpack[Options]) -> Integers: ...
@overload
def color(edges: NetworkX | IGraph | EdgeLister | Iterable[object], **options: Unpack[Options]) -> list[int | None]: ...


def color(edges: object, **options: Unpack[Options]) -> object:
    """Return the color of each edge, counting from 0, in the order of the edges.

    edges is one of these, and the colors come in the form that goes with it:

        pairs or longer tuples of hashable objects   a list
        a NetworkX graph, in the order of .edges     a list
        a rustworkx graph, as in .edge_list()        a list
        an igraph graph, in the order of .es         a list
        a pandas frame with an edge in each row      a Series with its index
        a polars frame or an Arrow table, likewise   an array
        a NumPy array, likewise                      an array
        a SciPy sparse matrix, in .tocoo() order     an array

    A loop, a repeat under simple, the mirror of an entry in a symmetric matrix and the
    padding of a BSR matrix have no color: None in a list, NA in a Series, and -1 in an array.

    The keywords are flags of ecolor(1), and are all optional:

        columns    The positions or labels of the ends of an edge.
        bipartite  Each column has vertices of its own, so (1, 1) is an edge.
        simple     Only the first edge between two vertices counts.
        hyper      All items of an edge, or all its columns, are vertices.
        distance   Edges of one color are at least so many steps apart.
        weight     Make the sum of each color's heaviest edge small.
        fixed      An edge that has a color here keeps it.
        balance    Make the rounds as equal in size as can be.
        max_size   Give no color to more edges than this.
        effort     Steps an edge to spend on saving the last color.
        seed       The random seed.
        memory     What the command may use, in bytes or as in "8G".

    weight and fixed each name a column or an edge attribute, or list a value for each edge.
    """
    return recognise(edges, checked(options)).color()


@overload
def rounds(edges: _Frame, **options: Unpack[Options]) -> list[_Frame]: ...
@overload
def rounds(edges: _Array, **options: Unpack[Options]) -> list[_Array]: ...  # type: ignore[overload-overlap]  # An array is iterable too.
@overload
def rounds(edges: Array, **options: Unpack[Options]) -> list[Cells]: ...
@overload
def rounds(edges: Matrix, **options: Unpack[Options]) -> list[Integers]: ...
@overload
def rounds(edges: NetworkX | IGraph | EdgeLister, **options: Unpack[Options]) -> list[list[tuple[Hashable, ...]]]: ...
@overload
def rounds(edges: Iterable[_Edge], **options: Unpack[Options]) -> list[list[_Edge]]: ...


def rounds(edges: object, **options: Unpack[Options]) -> Sequence[object]:
    """Return a list of rounds: at each place, the edges that color() gives that color.

    A round is a list of the caller's own edges, a pandas frame of its rows, or for any
    other table an array of its rows. For a sparse matrix it is an array of (row, column)
    pairs, or under hyper of columns.
    Edges keep their order, and those with no color are in no round.
    """
    return recognise(edges, checked(options)).rounds()
