"""A surface as evenly scattered points, so that neither its triangulation nor its size matters."""

from itertools import product

import numpy as np

from ...mesh.edges import half_edge_vertices
from ...mesh.welding import weld_seams
from ...vectors import Bools, Floats, Ints, area_vectors, dot, length, rounding_error, unit

_COUNT = 60_000

_REACH = 1.6
"""In spacings. A disc of this radius on the surface is empty once in 3,000 times."""

_OCTANTS = np.array(list(product((0, 1), repeat=3)))


def rim_of(points: Floats, triangles: Ints, height: Floats) -> tuple[Floats, Ints]:
    """A wall along the outline of a flat sheet, reaching this vector above it and below."""
    triangles, twins = weld_seams(points, triangles, rounding_error(points))
    a, b = half_edge_vertices(triangles)[twins < 0].T
    c, d = b + len(points), a + len(points)
    walls = np.concatenate([np.c_[a, b, c], np.c_[a, c, d]])
    return np.concatenate([points - height, points + height]), walls


class Samples:
    """In random order, so that the first few are a coarser picture of the same surface."""

    def __init__(self, points: Floats, triangles: Ints, areas: Floats) -> None:
        rng = np.random.default_rng(0)
        self.area = float(areas.sum())
        shares = (rng.permutation(_COUNT) + rng.random(_COUNT)) / _COUNT
        chosen = triangles[np.searchsorted(np.cumsum(areas)[:-1], shares * self.area)]
        weights = rng.dirichlet(np.ones(3), _COUNT)
        self.points: Floats = np.einsum("ij,ijk->ik", weights, points[chosen])
        self.normals = unit(area_vectors(points, chosen))
        self.center: Floats = self.points.mean(axis=0)
        self._grids: dict[int, _Grid] = {}

    def nearest(self, points: Floats, normals: Floats, reach: float) -> tuple[Floats, Floats]:
        """Each point's height over the surface, or infinity, and the surface's normal there.

        Among the samples within about `reach`, those with a like normal are preferred.
        """
        wanted = self.area * (_REACH / max(reach, 1e-3 * self.area**0.5)) ** 2
        count = _COUNT >> int(np.clip(np.log2(_COUNT / wanted).round(), 0, 7))
        reach = _REACH * (self.area / count) ** 0.5
        if count not in self._grids:
            self._grids[count] = _Grid(self.points[:count], 2 * reach)
        owners, near = self._grids[count].around(points)

        offsets = points.take(owners, axis=0) - self.points.take(near, axis=0)
        distances = length(offsets) / reach
        close = np.flatnonzero(distances <= 1)
        owners, offsets, theirs = owners[close], offsets[close], self.normals[near[close]]
        costs = distances[close] ** 2 - 4 * np.abs(dot(normals[owners], theirs))
        best = _cheapest(owners, costs, len(points))

        heights, found = np.full(len(points), np.inf), np.zeros_like(points)
        heights[owners[best]], found[owners[best]] = dot(offsets[best], theirs[best]), theirs[best]
        return heights, found


def _cheapest(owners: Ints, costs: Floats, count: int) -> Bools:
    """Which costs are the least of their owner's. The owners are sorted."""
    least = np.zeros(count)
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    least[owners[starts]] = np.minimum.reduceat(costs, starts)
    cheapest: Bools = costs == least[owners]
    return cheapest


class _Grid:
    """Points sorted into cubes."""

    def __init__(self, points: Floats, side: float) -> None:
        self._side = side
        keys = self._keys(np.floor(points / side))
        self._order = np.argsort(keys)
        self._sorted = keys[self._order]

    @staticmethod
    def _keys(cubes: Floats) -> Ints:
        keys: Ints = cubes.astype(np.intp) @ (1, 1 << 20, 1 << 40)
        return keys

    def around(self, places: Floats) -> tuple[Ints, Ints]:
        """Pairs of a place and a point, which include all that are within half a side."""
        keys = self._keys(np.floor(places / self._side - 0.5))[:, None] + self._keys(_OCTANTS)
        starts = np.searchsorted(self._sorted, keys.ravel())
        counts = np.searchsorted(self._sorted, keys.ravel(), side="right") - starts
        slots = np.arange(counts.sum()) + np.repeat(starts + counts - np.cumsum(counts), counts)
        return np.repeat(np.arange(keys.size) // len(_OCTANTS), counts), self._order[slots]
