"""Sums and extremes over a forest that is given by each node's parent, with -1 for a root.

Each round doubles the distance that is covered, so a deep feeder takes about ten rounds.
"""

from collections.abc import Iterator

import numpy as np

from core.network.model import Floats, Ints


def _jumps(parent: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield the nodes that have an ancestor 1, 2, 4 ... steps up, with those ancestors."""
    above, nodes = parent.copy(), np.flatnonzero(parent >= 0)
    while len(nodes):
        yield nodes, above[nodes]
        above[nodes] = above[above[nodes]]
        nodes = nodes[above[nodes] >= 0]


def along_paths(parent: Ints, values: np.ndarray, combine: np.ufunc) -> np.ndarray:
    """Combine each node's value with those of all the nodes above it."""
    found = values.copy()
    for nodes, above in _jumps(parent):
        found[nodes] = combine(found[nodes], found[above])
    return found


def over_subtrees(parent: Ints, values: np.ndarray, combine: np.ufunc) -> Floats:
    """Combine each node's value with those of all the nodes below it."""
    found = values.copy()
    for nodes, above in _jumps(parent):
        combine.at(found, above, found[nodes])
    return found
