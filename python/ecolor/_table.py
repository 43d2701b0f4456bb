"""Any objects to the command as a table of numbers, and the colors back."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from math import inf
from typing import SupportsFloat, SupportsInt

from . import _messages, _process
from ._options import Options, flags
from ._process import Result

NO_COLOR = -1


def exchange(
    text: Iterable[bytes], columns: list[str], options: Options,
    read: Callable[[Iterator[bytes]], Result], vertex: Callable[[str], object],
) -> Result:
    """Color a table. The output is a header, a row for each edge but the loops, and perhaps a trailer that starts with #."""
    arguments = ["--quiet", "--from=tsv", "--no-header", *columns, *flags(options)]
    if options.get("simple"):
        arguments.append("--keep")  # Only the command knows which rows it drops, so it has to list them all.
    output, status, messages = _process.run(arguments, text, read)
    _messages.report(status, messages, vertex, options)
    return output


def check_count(found: int, expected: int) -> None:
    if found != expected:
        raise ChildProcessError(f"{_process.find()} gave {found} colors for {expected} edges")


def color(
    edges: Iterable[Iterable[Hashable]], weights: Sequence[object] | None, fixed: Sequence[object] | None, options: Options
) -> list[int]:
    """Return the color of each edge, which is given by its ends."""
    hyper = options.get("hyper", False)
    names = _Names(hyper)
    rows = [names.of(ends, index) for index, ends in enumerate(edges)]
    skips_loops = not (hyper or options.get("bipartite") or options.get("simple"))
    skipped = [skips_loops and row[0] == row[1] for row in rows]

    # The values go first, since a hyperedge takes the rest of its row.
    columns: list[str] = []
    values: list[list[str]] = []
    for flag, given, spell in ("--weight", weights, _weight), ("--fixed", fixed, _fixed):
        if given is not None:
            values.append([spell(value, index) for index, value in enumerate(given)])
            columns.append(f"{flag}={len(values)}")
    if not hyper:
        columns.append(f"--columns={len(values) + 1},{len(values) + 2}")
    if not rows:
        return []
    text = "".join(["\t".join(cells) + "\n" for cells in zip(*values, map("\t".join, rows))])

    table = exchange([text.encode()], ["--to=tsv", *columns], options, b"".join, names.vertex)
    header, _, body = table.partition(b"\n")
    lines = body.split(b"\n")[:-1]  # A line with no end was cut short.
    check_count(len(lines), skipped.count(False))
    place = header.split(b"\t").index(b"color") if lines else 0
    found = (int(line.split(b"\t")[place] or NO_COLOR) for line in lines)
    return [NO_COLOR if skip else next(found) for skip in skipped]


class _Names(dict[Hashable, str]):
    """Numbers the vertices as they come. Those that are equal as keys of a dict are one vertex."""

    def __init__(self, hyper: bool) -> None:
        self.hyper = hyper
        self.vertices: list[Hashable] = []

    def __missing__(self, vertex: Hashable) -> str:
        if _is_nan(vertex):
            return ""
        name = self[vertex] = str(len(self.vertices))
        self.vertices.append(vertex)
        return name

    def vertex(self, name: str) -> Hashable:
        return self.vertices[int(name)]

    def of(self, ends: Iterable[Hashable], index: int) -> tuple[str, ...]:
        try:
            row = tuple(map(self.__getitem__, ends))
        except TypeError as error:
            raise TypeError(f"edge {index}: a vertex must be hashable ({error})") from None
        if not self.hyper and "" in row:
            raise ValueError(f"edge {index}: an end is missing or NaN")
        # A hyperedge with no vertex meets no other, and so does one with a new vertex.
        return row if any(row) else (self[object()],)


def _is_nan(value: object) -> bool:
    """Report whether a value is not equal to itself, as with NaN, NaT and pandas' NA."""
    try:
        return bool(value != value)
    except TypeError:
        return True


def _weight(value: object, index: int) -> str:
    if value is None or _is_nan(value):
        raise ValueError(f"edge {index}: the weight is missing or NaN")
    if not isinstance(value, SupportsFloat):
        raise TypeError(f"edge {index}: the weight {value!r} is not a number")
    return repr(float(value))


def _fixed(value: object, index: int) -> str:
    if value is None or _is_nan(value) or value == NO_COLOR:
        return "NA"
    if not isinstance(value, SupportsInt) or value in (inf, -inf) or int(value) != value or not 0 <= int(value) < 10**18:
        raise ValueError(f"edge {index}: the fixed color {value!r} is not a whole number from 0 up, of at most 18 digits")
    return str(int(value))
