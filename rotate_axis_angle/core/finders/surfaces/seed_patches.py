"""Small patches around one facet, of which some lie on its surface alone.

Where a surface ends is not known beforehand, and it may blend into the next with no crease. So the
patches lean in every direction. They spread most readily between facets that are alike and share a
long edge, which takes them along the staves of a cylinder and keeps them off the planes beside it.
"""

import heapq

import numpy as np

from ...vectors import Bools, Floats, Ints, length
from .facets import SHARP
from .neighborhood import Neighborhood, thinned

_MOST_PATCHES = 14
_MOST_FACETS = 48
_MOST_NEIGHBORS = 12


class SeedPatches:
    """Among the facets that are easiest to reach from the seed."""

    def __init__(self, near: Neighborhood) -> None:
        self.facets, self._costs = _easiest(near)
        rows = np.full(len(near), -1)
        rows[self.facets] = np.arange(len(self.facets))
        corners = np.flatnonzero(rows[near.corner_facets] >= 0)
        corners = corners[np.argsort(near.corner_points[corners], kind="stable")]
        self.corner_facets = rows[near.corner_facets[corners]]
        used, self._starts, self.corner_points = np.unique(
            near.corner_points[corners], return_index=True, return_inverse=True
        )
        self.points = near.points[used]
        self.normals, self.centers = near.normals[self.facets], near.centers[self.facets]

    def of_size(self, size: int) -> tuple[Floats, Bools]:
        """Different patches: their points (k, size, 3), and which facets they have (k, m).

        Each takes the facets that are the least detour on the way from the seed to some other.
        """
        detours = self._costs + 0.9 * self._costs[0]
        detours[:, 0] = -1
        ranks = detours.argsort(axis=1).argsort(axis=1)
        joins = np.minimum.reduceat(ranks[:, self.corner_facets], self._starts, axis=1)
        points = np.sort(joins.argsort(axis=1, kind="stable")[:, :size])
        firsts = {patch.tobytes(): row for row, patch in reversed(list(enumerate(points)))}
        rows = np.sort(list(firsts.values()))[thinned(len(firsts), _MOST_PATCHES)]
        last = np.take_along_axis(joins[rows], points[rows], axis=1).max(axis=1)
        return self.points[points[rows]], ranks[rows] <= last[:, None]

    def count_points(self, chosen: Bools) -> Ints:
        """How many points each set of facets (k, m) has."""
        used = np.maximum.reduceat(chosen[:, self.corner_facets], self._starts, axis=1)
        counts: Ints = used.sum(axis=1)
        return counts


def _easiest(near: Neighborhood) -> tuple[Ints, Floats]:
    """The facets, the seed first, and the cost of the best way between each two."""
    widths = near.worst(length(near.points[near.corner_points] - near.centers[near.corner_facets]))
    smooth = near.border_bends < SHARP
    pairs = near.borders[smooth]
    areas = near.areas[pairs.T]
    costs = np.maximum(*widths[pairs.T]) / near.border_lengths[smooth]
    costs *= (np.maximum(*areas) / np.minimum(*areas)) ** 0.25
    sources, targets, costs = pairs.ravel(), pairs[:, ::-1].ravel(), costs.repeat(2)
    order = np.argsort(sources + costs / (1 + costs))
    sources, targets, costs = sources[order], targets[order], costs[order]
    starts = np.searchsorted(sources, np.arange(len(near) + 1))

    reached: dict[int, None] = {}
    queue = [(0.0, 0)]
    while queue and len(reached) < _MOST_FACETS:
        cost, facet = heapq.heappop(queue)
        if facet not in reached:
            reached[facet] = None
            ways = slice(starts[facet], min(starts[facet + 1], starts[facet] + _MOST_NEIGHBORS))
            for step, other in zip(costs[ways].tolist(), targets[ways].tolist(), strict=True):
                heapq.heappush(queue, (cost + step, other))

    facets = np.array(list(reached))
    rows = np.full(len(near), -1)
    rows[facets] = np.arange(len(facets))
    inside = np.flatnonzero((rows[sources] >= 0) & (rows[targets] >= 0))[::-1]
    between = np.where(np.eye(len(facets)), 0, np.inf)
    between[rows[sources[inside]], rows[targets[inside]]] = costs[inside]
    for via in range(len(facets)):
        np.minimum(between, between[:, via, None] + between[via], out=between)
    return facets, between
