"""Find which triangles share an edge.

A *half-edge* is one triangle's side of an edge. Half-edge 3 t + i runs from corner i of triangle t
to its next corner. Two half-edges between the same two vertices are *twins*.
"""

import numpy as np

from ..vectors import Bools, Ints


def have_three_vertices(triangles: Ints) -> Bools:
    """Return which triangles have not collapsed, as welding or decimation can make them."""
    a, b, c = triangles.T
    are_distinct: Bools = (a != b) & (b != c) & (c != a)
    return are_distinct


def half_edges_of(triangle_indices: Ints) -> Ints:
    """Return the numbers of the three half-edges of each of these triangles."""
    half_edges: Ints = (3 * triangle_indices[:, None] + np.arange(3, dtype=np.int64)).ravel()
    return half_edges


def half_edge_vertices(triangles: Ints) -> Ints:
    """Return the start and the end vertex of each half-edge, as an array (3 n, 2)."""
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)


def half_edge_pairs(triangles: Ints) -> tuple[Ints, Ints]:
    """Return two arrays of half-edges, in which those at the same position are on the same edge.

    Three or more half-edges on one edge come as a chain: (a, b), (b, c), and so on. A triangle
    that uses a vertex twice has no area, and shares no edge.
    """
    starts = triangles.astype(np.int64, copy=False)
    ends = starts[:, [1, 2, 0]]
    vertex_count = int(starts.max(initial=0)) + 1
    keys = (np.minimum(starts, ends) * vertex_count + np.maximum(starts, ends)).ravel()

    collapsed = np.flatnonzero(np.repeat((starts == ends).any(axis=1), 3))
    keys[collapsed] = -1 - collapsed  # No other half-edge has this key.

    order = np.argsort(keys, kind="stable")
    same_as_next = np.diff(keys[order]) == 0
    return order[:-1][same_as_next], order[1:][same_as_next]


def half_edge_twins(triangles: Ints) -> Ints:
    """Return the twin of each half-edge, or -1 where it has none.

    Of three or more half-edges on one edge, only the first two are twins.
    """
    first, second = half_edge_pairs(triangles)
    begins_chain = np.ones(len(first), bool)
    begins_chain[1:] = first[1:] != second[:-1]
    first, second = first[begins_chain], second[begins_chain]

    twins = np.full(triangles.size, -1, np.intp)
    twins[first] = second
    twins[second] = first
    return twins
