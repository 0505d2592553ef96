"""Small patches of facets around the seed, of which some lie on the seed's surface alone.

Where a surface ends is not known beforehand, and it may blend into the next with no crease. So the
patches lean in every direction. They spread most readily between facets that have similar areas and
share a long edge. That takes them around a cylinder, and keeps them off the planes beside it.
"""

import heapq

import numpy as np

from ...vectors import Bools, Floats, Ints, length
from .facets import SHARP
from .neighborhood import Neighborhood, thinned_indices

_MAX_PATCHES, _MAX_FACETS, _MAX_NEIGHBORS = 14, 48, 12
"""Limits for speed: the patches, the facets in all of them, and the ways on from one facet."""

_AREA_EXPONENT = 0.25
"""The cost of crossing an edge grows with this power of the ratio of its facets' areas."""

_SEED_PULL = 0.9
"""The weight of the cost from the seed, against that to the target. Below 1, patches lean."""


class SeedPatches:
    """The facets that are cheapest to reach from the seed, numbered anew in that order.

    The attributes mean the same as those of a `Neighborhood`.
    """

    def __init__(self, near: Neighborhood) -> None:
        sources, targets, costs = _crossings(near)
        self.facets = _cheapest_facets(len(near), sources, targets, costs)
        """The number that each facet has in the neighborhood."""
        self.normals = near.normals[self.facets]
        self.centers = near.centers[self.facets]

        new_numbers = np.full(len(near), -1, np.int64)
        new_numbers[self.facets] = np.arange(len(self.facets), dtype=np.int64)
        self._path_costs = _path_costs(
            len(self.facets), new_numbers[sources], new_numbers[targets], costs
        )

        # The corners are sorted by their point, so that `reduceat` can combine those of each point.
        corners = np.flatnonzero(new_numbers[near.corner_facets] >= 0)
        corners = corners[np.argsort(near.corner_points[corners], kind="stable")]
        self.corner_facets = new_numbers[near.corner_facets[corners]]
        used_points, self._first_corners, self.corner_points = np.unique(
            near.corner_points[corners], return_index=True, return_inverse=True
        )
        self.points = near.points[used_points]

    def of_size(self, point_count: int) -> tuple[Floats, Bools]:
        """Return k different patches: their points (k, point_count, 3) and their facets (k, m).

        Each patch leans toward one target facet. It takes facets in the order of the detour that
        they are on the way from the seed to that target, until it has enough points.
        """
        detours = self._path_costs + _SEED_PULL * self._path_costs[0]
        detours[:, 0] = -1
        facet_ranks = detours.argsort(axis=1).argsort(axis=1)
        corner_ranks = facet_ranks[:, self.corner_facets]
        point_ranks = np.minimum.reduceat(corner_ranks, self._first_corners, axis=1)
        points = np.sort(point_ranks.argsort(axis=1, kind="stable")[:, :point_count])

        first_targets: dict[bytes, int] = {}
        for target, patch in enumerate(points):
            first_targets.setdefault(patch.tobytes(), target)
        targets = np.array(list(first_targets.values()), np.int64)
        targets = targets[thinned_indices(len(targets), _MAX_PATCHES)]

        last_ranks = np.take_along_axis(point_ranks[targets], points[targets], axis=1).max(axis=1)
        return self.points[points[targets]], facet_ranks[targets] <= last_ranks[:, None]

    def count_points(self, chosen: Bools) -> Ints:
        """Return how many points each of k sets of facets (k, m) has."""
        is_used = np.maximum.reduceat(chosen[:, self.corner_facets], self._first_corners, axis=1)
        counts: Ints = is_used.sum(axis=1, dtype=np.int64)
        return counts


def _crossings(near: Neighborhood) -> tuple[Ints, Ints, Floats]:
    """Return the source, target and cost of each step over an edge, sorted by source and cost."""
    widths = near.max_per_facet(
        length(near.points[near.corner_points] - near.centers[near.corner_facets])
    )
    is_smooth = near.border_bends < SHARP
    pairs = near.borders[is_smooth]
    areas = near.areas[pairs]
    costs = widths[pairs].max(axis=1) / near.border_lengths[is_smooth]
    costs *= (areas.max(axis=1) / areas.min(axis=1)) ** _AREA_EXPONENT

    sources, targets, costs = pairs.ravel(), pairs[:, ::-1].ravel(), costs.repeat(2)
    order = np.argsort(sources + costs / (1 + costs))  # This is faster than `np.lexsort`.
    return sources[order], targets[order], costs[order]


def _cheapest_facets(count: int, sources: Ints, targets: Ints, costs: Floats) -> Ints:
    """Return the facets that are cheapest to reach from the seed, by Dijkstra's algorithm."""
    starts = np.searchsorted(sources, np.arange(count + 1, dtype=np.int64))
    reached: list[int] = []
    queue = [(0.0, 0)]
    while queue and len(reached) < _MAX_FACETS:
        cost, facet = heapq.heappop(queue)
        if facet in reached:
            continue
        reached.append(facet)
        steps = slice(starts[facet], min(starts[facet + 1], starts[facet] + _MAX_NEIGHBORS))
        for step_cost, target in zip(costs[steps].tolist(), targets[steps].tolist(), strict=True):
            heapq.heappush(queue, (cost + step_cost, target))
    return np.array(reached, np.int64)


def _path_costs(count: int, sources: Ints, targets: Ints, costs: Floats) -> Floats:
    """Return the cost of the best path between each two facets, by the Floyd-Warshall algorithm.

    Steps from or to facet -1 are ignored.
    """
    # In reverse order, the cheapest of several steps between two facets is written last.
    steps = np.flatnonzero((sources >= 0) & (targets >= 0))[::-1]
    table = np.full((count, count), np.inf)
    np.fill_diagonal(table, 0)
    table[sources[steps], targets[steps]] = costs[steps]
    for via in range(count):
        np.minimum(table, table[:, via, None] + table[via], out=table)
    return table
