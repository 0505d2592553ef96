"""A surface as evenly scattered points, so that neither its triangulation nor its size matters."""

import numpy as np

from ...mesh.connectivity import expand_ranges
from ...mesh.grid import cell_keys
from ...vectors import Bools, Floats, Ints, area_vectors, dot, length, unit

_COUNT = 60_000
"""So many samples show the teeth of a gear that has 400."""

_SEARCH_RADIUS = 1.6
"""In mean spacings of the samples. A disc of this radius is empty once in 3,000 times."""

_MOST_HALVINGS = 7
"""A search over a long distance uses fewer samples, but never fewer than about 470."""

_NORMAL_WEIGHT = 4
"""How much more a parallel normal counts than a short distance, in choosing the nearest sample.
It keeps a point on a tooth's flank from being matched with the face beside the flank."""

_CUBE_CORNERS = np.array(list(np.ndindex(2, 2, 2)), np.float64)


class Samples:
    """Random points on a surface, with their normals.

    They are in random order, so the first few of them are a coarser picture of the same surface.
    """

    def __init__(self, points: Floats, triangles: Ints, areas: Floats) -> None:
        rng = np.random.default_rng(0)
        self.area = float(areas.sum())
        # Each equal share of the area gets exactly one sample.
        shares = (rng.permutation(np.arange(_COUNT, dtype=np.intp)) + rng.random(_COUNT)) / _COUNT
        chosen = triangles[np.searchsorted(np.cumsum(areas)[:-1], shares * self.area)]
        barycentric = rng.dirichlet(np.ones(3), _COUNT)
        self.points: Floats = np.einsum("ij,ijk->ik", barycentric, points[chosen])
        self.normals = unit(area_vectors(points, chosen))
        self.center: Floats = self.points.mean(axis=0)
        self._grids: dict[int, _Grid] = {}

    def heights(self, points: Floats, normals: Floats, distance: float) -> tuple[Floats, Floats]:
        """Return each point's height over the surface, and the surface's normal there.

        The height is infinite if there is no sample within about `distance`. Samples whose normal
        is like the point's own are preferred. Pass zero normals to go by distance alone.
        """
        count = self._count_for(distance)
        radius = _SEARCH_RADIUS * (self.area / count) ** 0.5
        if count not in self._grids:
            self._grids[count] = _Grid(self.points[:count], cell_size=2 * radius)
        queries, samples = self._grids[count].pairs_near(points)

        offsets = points.take(queries, axis=0) - self.points.take(samples, axis=0)
        distances = length(offsets) / radius
        close = np.flatnonzero(distances <= 1)
        queries, offsets = queries[close], offsets[close]
        sample_normals = self.normals[samples[close]]
        alignments = np.abs(dot(normals[queries], sample_normals))
        best = _least_in_each_run(queries, distances[close] ** 2 - _NORMAL_WEIGHT * alignments)

        heights = np.full(len(points), np.inf)
        heights[queries[best]] = dot(offsets[best], sample_normals[best])
        surface_normals = np.zeros_like(points)
        surface_normals[queries[best]] = sample_normals[best]
        return heights, surface_normals

    def _count_for(self, distance: float) -> int:
        """Return how many samples give a search radius of about this distance."""
        radius_with_all = _SEARCH_RADIUS * (self.area / _COUNT) ** 0.5
        halvings = round(2 * float(np.log2(max(distance / radius_with_all, 1))))
        return _COUNT >> min(halvings, _MOST_HALVINGS)


def _least_in_each_run(labels: Ints, costs: Floats) -> Bools:
    """Return which costs are the least of those with the same label. The labels are sorted."""
    begins_run = np.diff(labels, prepend=-1) > 0
    least = np.minimum.reduceat(costs, np.flatnonzero(begins_run))
    is_least: Bools = costs == least[begins_run.cumsum(dtype=np.intp) - 1]
    return is_least


class _Grid:
    """Points that are sorted into cubic cells."""

    def __init__(self, points: Floats, cell_size: float) -> None:
        self._cell_size = cell_size
        keys = cell_keys(points / cell_size)
        self._order = np.argsort(keys)
        self._sorted_keys = keys[self._order]

    def pairs_near(self, queries: Floats) -> tuple[Ints, Ints]:
        """Return pairs of a query's index and a point's index, sorted by the query.

        They include every point that is within half a cell of a query.
        """
        lowest_cells = cell_keys(queries / self._cell_size - 0.5)
        keys = (lowest_cells[:, None] + cell_keys(_CUBE_CORNERS)).ravel()
        starts = np.searchsorted(self._sorted_keys, keys)
        counts = np.searchsorted(self._sorted_keys, keys, side="right") - starts
        positions, cells = expand_ranges(starts, counts)
        return cells // len(_CUBE_CORNERS), self._order[positions]
