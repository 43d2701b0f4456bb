"""The keywords, and the flags that they stand for."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Sequence
from typing import SupportsIndex, TypedDict


class Options(TypedDict, total=False):
    """None is the same as leaving a keyword out."""

    columns: Sequence[Hashable] | None
    bipartite: bool
    simple: bool
    hyper: bool
    distance: int | None
    weight: str | int | Iterable[float] | None
    fixed: str | int | Iterable[float | None] | None
    balance: bool
    max_size: int | None
    effort: int | None
    seed: int | None
    memory: int | str | None


SWITCHES = ("bipartite", "simple", "hyper", "balance")
NUMBERS = ("distance", "max_size", "effort", "seed")


def check(options: Options) -> None:
    """Refuse what the command would never see, or would take for something else."""
    for keyword in options:
        if keyword not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {keyword!r}; there are {', '.join(Options.__annotations__)}")
    columns = options.get("columns")
    if columns is not None and (isinstance(columns, str) or not can_be_ends(len(columns), options)):
        raise ValueError(f"columns must list two columns, or with hyper=True one or more, and is {columns!r}")


def can_be_ends(columns: int, options: Options) -> bool:
    return columns > 0 if options.get("hyper") else columns == 2


def flags(options: Options) -> list[str]:
    """Return the flags for the keywords that do not name columns."""
    found = [f"--{keyword}" for keyword in SWITCHES if options.get(keyword)]
    for keyword in NUMBERS:
        value = options.get(keyword)
        if value is None:
            continue
        if not isinstance(value, SupportsIndex):
            raise TypeError(f"{keyword} must be an integer, not {type(value).__name__}")
        if operator.index(value) < 0:
            raise ValueError(f"{keyword} cannot be negative, and is {value}")
        found.append(f"--{keyword.replace('_', '-')}={operator.index(value)}")
    if options.get("memory") is not None:
        found.append(f"--memory={options['memory']}")
    return found
