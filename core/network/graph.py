"""Graphs given as arrays of the two ends of each edge."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from core.network.columns import Flags, Floats, Ints


def label_nodes(count: int, tail: Ints, head: Ints) -> Ints:
    """Return the label of each node's connected component."""
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def shortest_ways(
    count: int, tail: Ints, head: Ints, roots: Ints, length: Floats
) -> tuple[Floats, Ints]:
    """Return each node's distance from the nearest root, and the edge towards it or else -1.

    A component with no root takes its first node for one. Lengths must be above zero.
    """
    label = label_nodes(count, tail, head)
    starts = np.r_[roots, np.delete(np.unique(label, return_index=True)[1], label[roots])]
    by_length = np.argsort(length, kind="stable")
    pairs = (np.minimum(tail, head) * count + np.maximum(tail, head))[by_length]
    edges = by_length[np.unique(pairs, return_index=True)[1]]
    graph = csr_array((length[edges], (tail[edges], head[edges])), shape=(count, count))
    distance, before, _ = dijkstra(graph, False, starts, return_predecessors=True, min_only=True)
    edge = np.full(count, -1)
    for node, other in ((tail[edges], head[edges]), (head[edges], tail[edges])):
        edge[node[before[node] == other]] = edges[before[node] == other]
    return distance, edge


def on_loops(count: int, tail: Ints, head: Ints, roots: Ints) -> Flags:
    """Return the edges that lie on a loop, or on a path between two roots."""
    depth, edge = shortest_ways(count, tail, head, roots, np.ones(len(tail)))
    found = ~np.isin(np.arange(len(tail)), edge)
    for near, far in zip(tail[found].tolist(), head[found].tolist(), strict=True):
        while near != far and depth[near] + depth[far] > 0:
            near, far = (near, far) if depth[near] >= depth[far] else (far, near)
            found[up := edge[near]] = True
            near = tail[up] + head[up] - near
    return found
