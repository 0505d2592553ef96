"""Connected components, without a Python loop over the nodes."""

import numpy as np

from ..vectors import Ints


def components(count: int, edges: Ints) -> Ints:
    """For each of `count` nodes, the lowest node that the edges (m, 2) connect it to."""
    labels = np.arange(count)
    a, b = edges.T
    while (apart := a != b).any():
        a, b = a[apart], b[apart]
        labels[np.maximum(a, b)] = np.minimum(a, b)
        while not np.array_equal(jumped := labels[labels], labels):
            labels = jumped
        a, b = labels[a], labels[b]
    return labels
