"""Prints a Markdown table of colors and times, for this package and for rustworkx on the same graphs.

Usage: python3 python/bench.py, with the commands on the PATH, and NumPy and rustworkx installed
"""

from __future__ import annotations

import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Union

import numpy as np
import rustworkx as rx

import ecolor

SIZES = (100, 10_000, 1_000_000)
DEGREE = 10
MOST_RUNS = 21
SECONDS_FOR_REPEATS = 5

Colors = Union[Iterable[object], Mapping[int, int]]


def measure(work: Callable[[], Colors]) -> str:
    """Return the number of colors and the median time. A slow call is repeated less often."""
    times: list[float] = []
    while len(times) < MOST_RUNS and sum(times) < SECONDS_FOR_REPEATS:
        start = time.perf_counter()
        colors = work()
        times.append(time.perf_counter() - start)
    count = len(set(colors.values() if isinstance(colors, Mapping) else colors))
    milliseconds = float(f"{statistics.median(times) * 1000:.2g}")
    return f"{count} in {milliseconds:,g} ms"


def measure_all(size: int) -> dict[str, str]:
    text = subprocess.check_output(["gengraph", "regular", "-q", f"-n{2 * size // DEGREE}", f"-d{DEGREE}"], text=True)
    array = np.loadtxt(text.splitlines(), np.int64)
    graph: rx.PyGraph[None, None] = rx.PyGraph()
    graph.extend_from_edge_list([(u, v) for u, v in array.tolist()])
    assert graph.num_edges() == size and not graph.has_parallel_edges()
    return {
        "`ecolor.color(graph)`": measure(lambda: ecolor.color(graph)),
        "`ecolor.color(array)`": measure(lambda: ecolor.color(array)),
        "`graph_misra_gries_edge_color`": measure(lambda: rx.graph_misra_gries_edge_color(graph)),
        "`graph_greedy_edge_color`": measure(lambda: rx.graph_greedy_edge_color(graph)),
    }


def main() -> None:
    columns = [measure_all(size) for size in SIZES]
    print("| colors and time |", " | ".join(f"{size:,} edges" for size in SIZES), "|")
    print("|---" * (len(SIZES) + 1) + "|")
    for call in columns[0]:
        print(f"| {call} |", " | ".join(column[call] for column in columns), "|")


if __name__ == "__main__":
    main()
