"""Graphs given as arrays of the two ends of each edge."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from core.network.columns import Ints


def label_nodes(count: int, tail: Ints, head: Ints) -> Ints:
    """The connected components."""
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)
