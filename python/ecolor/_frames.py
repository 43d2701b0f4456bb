"""What the tables of pandas, polars and Arrow have in common: columns that have labels and types of their own."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral

from ._arrays import Vectors
from ._options import Options


class FrameRows(Vectors):
    """A table with an edge in each row."""

    def __init__(self, size: int, labels: Iterable[Hashable], options: Options) -> None:
        super().__init__(size, options)
        self.labels = list(labels)

    @abstractmethod
    def column_at(self, place: int) -> Sequence[object]:
        """Return the values of a column, with NaN for those that are missing."""

    def column(self, key: Hashable) -> Sequence[object]:
        return self.column_at(self.place(key))

    def ends(self) -> Iterable[Iterable[Hashable]]:
        return zip(*map(self.column_at, self.end_places()))

    def place(self, key: Hashable) -> int:
        """Return the position of the column that a label or a position names."""
        labels = self.labels
        if labels.count(key) == 1:
            return labels.index(key)
        # Among labels such as 1, 2 and 3, the position 0 and the label 1 would be the same column.
        positions_are_clear = all(label == place for place, label in enumerate(labels) if isinstance(label, Integral))
        if isinstance(key, int) and -len(labels) <= key < len(labels) and positions_are_clear:
            return key % len(labels)
        raise ValueError(f"the frame has {labels.count(key)} columns called {key!r}, among {labels}")

    def end_places(self) -> list[int]:
        if "source" in self.labels and "target" in self.labels and not self.options.get("hyper") and self.options.get("columns") is None:
            places = [self.place("source"), self.place("target")]
        else:
            # Arrow stores the index of a pandas frame under such a label.
            places = [place for place, label in enumerate(self.labels) if not str(label).startswith("__index_level_")]
        return self.choose_ends(places, self.place, f"pass two of {self.labels} as columns, or hyper=True")
