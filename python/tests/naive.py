"""A checker that compares every two edges, and shares no code with the package."""

import itertools
from collections import Counter


def near(ends, edges, distance):
    """Return the vertices that are fewer than so many steps from an edge."""
    reached = list(ends)
    for _ in range(distance - 1):
        reached += [v for edge in edges if any(u in reached for u in edge) for v in edge if v not in reached]
    return reached


def check(edges, colors, *, bipartite=False, simple=False, hyper=False, distance=1, max_size=None, balance=False, fixed=None):
    """Hold colors, with None for no color, to what was asked of them."""
    assert len(colors) == len(edges)
    edges = [list(enumerate(edge)) if bipartite else list(edge) for edge in edges]
    for i, (edge, color) in enumerate(zip(edges, colors)):
        loop = not hyper and edge[0] == edge[1]
        repeat = simple and (edge in edges[:i] or edge[::-1] in edges[:i])
        assert color is None if loop or repeat else type(color) is int and color >= 0, (i, edge, color)
    colored = [(edge, color) for edge, color in zip(edges, colors) if color is not None]
    for (first, color), (second, other) in itertools.combinations(colored, 2):
        if color == other:
            assert not any(v in second for v in near(first, edges, distance)), (first, second, color)
    sizes = Counter(color for _, color in colored).values()
    assert max_size is None or max(sizes, default=0) <= max_size
    assert not balance or max(sizes, default=0) - min(sizes, default=0) <= 1
    assert fixed is None or all(wanted in (None, color) for wanted, color in zip(fixed, colors))


def grouped(edges, colors):
    count = max((color + 1 for color in colors if color is not None), default=0)
    return [[edge for edge, color in zip(edges, colors) if color == place] for place in range(count)]


def plain(array):
    return [None if color == -1 else color for color in array.tolist()]
