"""Times the package on a NumPy array, beside the command on a file of the same graph.

Usage: python3 python/bench.py [GENGRAPH ARGUMENTS], with the commands on the PATH
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import numpy as np

import ecolor

RUNS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main(family: list[str]) -> None:
    with tempfile.NamedTemporaryFile() as graph:
        subprocess.run(["gengraph", "-q", *family], stdout=graph, check=True)
        edges = np.loadtxt(graph.name, np.int64)
        ways: dict[str, Callable[[], object]] = {
            "ecolor FILE >/dev/null": lambda: subprocess.run(["ecolor", "-q", graph.name], stdout=subprocess.DEVNULL, check=True),
            "ecolor.color(array)": lambda: ecolor.color(edges),
            "ecolor.rounds(array)": lambda: ecolor.rounds(edges),
        }
        # The ways take turns, so that a change in the machine's load falls on all.
        runs = [[seconds(work) for work in ways.values()] for _ in range(RUNS)]
    medians = [statistics.median(times) for times in zip(*runs)]
    print(f"gengraph {' '.join(family)}: {len(edges)} edges, the median of {RUNS} runs")
    for way, median in zip(ways, medians):
        print(f"{way:24}{median:6.2f} s{median / medians[0]:6.2f}x")


if __name__ == "__main__":
    main(sys.argv[1:] or ["regular", "-n", "20000", "-d", "1000"])
