"""Pairs of integers to the command and the colors back, with no loop over the edges in Python."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ._dtypes import Integers
from ._options import Options
from ._table import NO_COLOR, check_count, exchange

# The work goes in pieces that stay in the processor's cache.
_PIECE_ROWS = 1 << 15
_PIECE_BYTES = 1 << 18


def color(pairs: Integers, options: Options) -> Integers:
    """Return the color of each row of an array that has two columns, and a row at least."""
    # The names are the vertices, shifted so that all have as many digits.
    # The command is fastest on numbers that are dense, so the shift is small.
    lowest = int(pairs.min())
    digits = len(str((int(pairs.max()) - lowest) * 10 // 9))
    # Twenty digits leave no room to shift in, but then zeros may fill up: a name with one in front is a text.
    shift = (10 ** (digits - 1) if digits < 20 else 0) - lowest
    found: Integers = exchange(
        _write(pairs, shift, digits), ["--columns=1,2"], options,
        lambda output: _read(output, 2 * (digits + 1)), lambda name: int(name) - shift,
    )
    listed = np.ones(len(pairs), bool) if options.get("bipartite") or options.get("simple") else pairs[:, 0] != pairs[:, 1]
    check_count(len(found), int(np.count_nonzero(listed)))
    if len(found) == len(pairs):
        return found
    colors = np.full(len(pairs), NO_COLOR, np.int64)
    colors[listed] = found
    return colors


def _write(pairs: Integers, shift: int, digits: int) -> Iterator[bytes]:
    text = np.empty((_PIECE_ROWS, 2, digits + 1), np.uint8)
    text[:, :, -1] = [ord("\t"), ord("\n")]
    narrowest = np.min_scalar_type(10 ** min(digits, 19))
    for start in range(0, len(pairs), _PIECE_ROWS):
        rest = (pairs[start:start + _PIECE_ROWS].view(np.uint64) + np.uint64(shift % 2**64)).astype(narrowest, order="C")
        piece = text[:len(rest)]
        for place in reversed(range(digits)):
            tens = rest // 10
            piece[:, :, place] = rest.astype(np.uint8) - tens.astype(np.uint8) * 10 + ord("0")  # Both wrap around alike.
            rest = tens
        yield piece.tobytes()


def _whole_rows(output: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the output after its header, in pieces that end with a row."""
    rest, in_header = b"", True
    for piece in output:
        for start in range(0, len(piece), _PIECE_BYTES):
            rows, newline, rest = (rest + piece[start:start + _PIECE_BYTES]).rpartition(b"\n")
            rows += newline
            if in_header and newline:
                rows, in_header = rows.partition(b"\n")[2], False
            yield rows


def _read(output: Iterator[bytes], offset: int) -> Integers:
    """Return the numbers that run from an offset in each row to its end."""
    pieces = [np.empty(0, np.int32)]
    for piece in _whole_rows(output):
        text = np.frombuffer(piece.partition(b"#")[0], np.uint8)
        ends = np.flatnonzero(text == ord("\n"))
        lengths = np.diff(ends, prepend=-1).astype(np.int32) - (offset + 1)
        colors = np.zeros(len(ends), np.int32)
        for place in range(lengths.max(initial=0), 0, -1):
            colors *= 10
            colors += (text.take(ends - place, mode="clip") - ord("0")) * (lengths >= place)
        colors[lengths == 0] = NO_COLOR
        pieces.append(colors)
    return np.concatenate(pieces, dtype=np.int64)
