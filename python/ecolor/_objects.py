"""Edges that are Python objects: tuples, or anything else that has items."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import cast

from . import _doubts, _messages
from ._edges import KINDS, Edges, count_rounds
from ._libraries import is_a
from ._options import Options
from ._table import NO_COLOR

Items = tuple[Hashable, ...]


class Objects(Edges):
    def __init__(self, edges: Iterable[object], options: Options) -> None:
        self.edges = list(edges)
        super().__init__(len(self.edges), options)

    def ends(self) -> Iterable[Iterable[Hashable]]:
        columns = self.options.get("columns")
        samples = list(dict(zip(map(type, self.edges), self.edges)).values())  # One edge of each type stands for the rest.
        self._check_types(samples)
        if columns is not None:
            return cast(Iterable[Items], zip(*map(self.column, columns)))
        rows = self._items()
        if self.options.get("hyper") or not rows:
            return rows
        widths = set(map(len, rows))
        if min(widths) < 2:
            index = next(index for index, row in enumerate(rows) if len(row) < 2)
            raise ValueError(f"edge {index}: {self.edges[index]!r} does not have two ends")
        if doubt := self.doubt(rows):
            _messages.warn(f"{doubt}. The first two items of each row were taken as its ends; if that is right, pass columns")
        pairs = rows if widths == {2} else [row[:2] for row in rows]
        if any(isinstance(edge, Set) for edge in samples):
            self.check_sides(pairs)
        return pairs

    def doubt(self, rows: Sequence[Items]) -> str | None:
        """Say what the rows look like, if not like edges."""
        keys = self.value_keys()
        names = [name for name in _field_names(self.edges[0]) if name not in keys]
        return _doubts.about_names(names) or _doubts.about_rows(rows, self.options)

    def check_sides(self, pairs: Sequence[Items]) -> None:
        """Refuse bipartite where the order of the ends is arbitrary, since it would split a vertex in two."""
        if not self.options.get("bipartite"):
            return
        firsts = {pair[0] for pair in pairs}
        for pair in pairs:
            if pair[1] in firsts:
                raise ValueError(
                    f"bipartite=True would make two vertices of {pair[1]!r}, since these edges have no direction; "
                    "leave it out, as a bipartite graph is recognised without it"
                )

    def _check_types(self, samples: Sequence[object]) -> None:
        refused = {type(edge) for edge in samples if not _can_be_edge(edge, self.options.get("columns") is not None)}
        if not refused:
            return
        index, edge = next((index, edge) for index, edge in enumerate(self.edges) if type(edge) in refused)
        advice = "for a dict, pass columns" if isinstance(edge, Mapping) else f"edges must be {KINDS}"
        raise TypeError(f"edge {index}: {edge!r:.80} is not a tuple or the like; {advice}")

    def _items(self) -> list[Items]:
        """Return the items of each edge, but for its weight and its fixed color."""
        rows = list(map(tuple, cast(list[Iterable[Hashable]], self.edges)))
        for_values = self.value_keys()
        if not for_values:
            return rows
        by_name = not all(isinstance(key, int) for key in for_values)
        for index, (edge, row) in enumerate(zip(self.edges, rows)):
            taken = [key + len(row) if isinstance(key, int) and key < 0 else key for key in for_values]
            if by_name:
                taken += [place for place, name in enumerate(_field_names(edge)) if name in for_values]
            rows[index] = tuple(item for place, item in enumerate(row) if place not in taken)
        return rows

    def column(self, key: Hashable) -> Sequence[object]:
        values: list[object] = []
        by_name = isinstance(key, str)
        try:
            for edge in self.edges:
                if by_name and key in getattr(edge, "_fields", ()):
                    values.append(getattr(edge, str(key)))
                else:
                    values.append(cast(Mapping[Hashable, object], edge)[key])
        except (LookupError, TypeError, ValueError):
            raise ValueError(f"edge {len(values)}: {edge!r} has no item {key!r}") from None
        return values

    def originals(self) -> Iterable[object]:
        """Return the edges as the rounds are to hold them."""
        return self.edges

    def color(self) -> list[int | None]:
        return [None if color == NO_COLOR else color for color in self.solve()]

    def rounds(self) -> list[list[object]]:
        colors = self.solve()
        rounds: list[list[object]] = [[] for _ in range(count_rounds(max(colors, default=NO_COLOR), self.size))]
        for edge, color in zip(self.originals(), colors):
            if color != NO_COLOR:
                rounds[color].append(edge)
        return rounds


def _can_be_edge(edge: object, by_columns: bool) -> bool:
    if isinstance(edge, (str, bytes)):  # They have items too.
        return False
    # Iterating a dict would give its keys. A NumPy record can be iterated, though it does not say so.
    return by_columns or (isinstance(edge, Iterable) and not isinstance(edge, Mapping)) or is_a(edge, "numpy", "void")


def _field_names(edge: object) -> Sequence[Hashable]:
    """Return the names of the items of a named tuple, a NumPy record, a database row or a row of a frame."""
    names = getattr(edge, "_fields", None) or getattr(getattr(edge, "dtype", None), "names", None)
    keys = getattr(edge, "keys", None)
    return list(names or (keys() if callable(keys) else ()))
