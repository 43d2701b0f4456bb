"""The keywords, and the flags that they stand for."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import SupportsIndex, TypedDict, cast

from ._libraries import is_a


class Options(TypedDict, total=False):
    """None is the same as leaving a keyword out."""

    columns: Sequence[Hashable] | None
    bipartite: bool | None
    simple: bool | None
    hyper: bool
    distance: int | None
    weight: str | SupportsIndex | Iterable[float] | None
    fixed: str | SupportsIndex | Iterable[float | None] | None
    balance: bool
    max_size: int | None
    effort: int | None
    seed: int | None
    memory: int | str | None


SWITCHES = ("bipartite", "simple", "hyper", "balance")
NUMBERS = ("distance", "max_size", "effort", "seed")


def checked(options: Options) -> Options:
    """Return the keywords with each position as an int. Refuse what the command would never see, or would misread."""
    for keyword in options:
        if keyword not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {keyword!r}; there are {', '.join(Options.__annotations__)}")
    columns = options.get("columns")
    if columns is not None and (isinstance(columns, str) or not can_be_ends(len(columns), options)):
        raise ValueError(f"columns must list two columns, or with hyper=True one or more, and is {columns!r}")
    plain: dict[str, object] = {**options, "columns": None if columns is None else [_plain_key(key) for key in columns]}
    for keyword in "weight", "fixed":
        given = plain.get(keyword)
        if isinstance(given, bool) or is_a(given, "numpy", "bool_"):
            raise TypeError(f"{keyword} must name a column or list a value for each edge, and is {given}")
        plain[keyword] = _plain_key(given)
    return cast(Options, plain)


def _plain_key(key: object) -> object:
    # Every NumPy array has __index__, but only one with no dimensions is a number.
    return operator.index(key) if isinstance(key, SupportsIndex) and not getattr(key, "ndim", 0) else key


def names_column(given: object) -> bool:
    """Report whether weight or fixed names a column, and does not list the values."""
    return given is not None and (isinstance(given, str) or not isinstance(given, Iterable))


def listed(keyword: str, given: object) -> list[object]:
    """Return the values that weight or fixed lists, with None for those that are null or masked."""
    if isinstance(given, (Mapping, Set)):
        raise TypeError(f"{keyword} must name a column or list a value for each edge, and is a {type(given).__name__}")
    if is_a(given, "pyarrow", "Array", "ChunkedArray"):
        given = operator.methodcaller("to_pylist")(given)
    elif is_a(given, "numpy.ma", "MaskedArray"):
        given = operator.methodcaller("tolist")(given)
    return list(cast(Iterable[object], given))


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
