"""The facets around one facet, few enough that a surface can be compared with all at once."""

import numpy as np

from ...mesh.connectivity import Groups, components
from ...vectors import Bools, Floats, Ints, dot
from .facets import Facets


def least(values: Floats, count: int) -> Ints:
    """The positions of the `count` least values, in order."""
    if len(values) <= count:
        return np.argsort(values)
    rows = np.argpartition(values, count)[:count]
    return rows[np.argsort(values[rows])]


def nearest_in_shell(facets: Facets, seed: int, count: int) -> Ints:
    """The facets that no steep edge parts from the seed, by their distance from it."""
    ids = np.flatnonzero((facets.shells == facets.shells[seed]) & (facets.areas > 0))
    offsets = facets.centers[ids] - facets.centers[seed]
    return ids[least(np.where(ids == seed, -1, dot(offsets, offsets)), count)]


def thinned(count: int, most: int) -> Ints:
    """At most this many of the numbers below `count`: all of the first, and ever fewer after."""
    steps = np.arange(min(count, most), dtype=np.intp)
    return steps + ((count - len(steps)) * (steps / most) ** 3).astype(np.intp)


class Neighborhood:
    """Some facets of a mesh, numbered anew. The first is the seed."""

    def __init__(self, facets: Facets, ids: Ints) -> None:
        self.ids, self.rounding = ids, facets.rounding
        self.areas, self.normals = facets.areas[ids], facets.normals[ids]
        self.centers = facets.centers[ids]

        vertices, self.corner_facets = facets.corners.gather(ids)
        used, self.corner_points = np.unique(vertices, return_inverse=True)
        self.points = facets.points[used]
        starts = np.searchsorted(self.corner_facets, np.arange(len(ids) + 1, dtype=np.intp))
        self.corners = Groups(self.corner_points, starts)

        local = np.full(len(facets.areas), -1, np.intp)
        local[ids] = np.arange(len(ids), dtype=np.intp)
        touching = facets.borders_of.gather(ids)[0]
        pairs = local[facets.borders[touching]]
        within = np.flatnonzero(pairs.min(axis=1) >= 0)
        self.borders = pairs[within]
        self.border_bends = facets.border_bends[touching[within]]
        self.border_lengths = facets.border_lengths[touching[within]]

    def __len__(self) -> int:
        return len(self.ids)

    def uses(self, chosen: Bools) -> Ints:
        """For each point, how many of these facets have it as a corner."""
        corners = self.corner_points[chosen[self.corner_facets]]
        return np.bincount(corners, minlength=len(self.points))

    def worst(self, at_corners: Floats) -> Floats:
        """For each facet, the greatest of its corners' values."""
        return np.maximum.reduceat(at_corners, self.corners.starts[:-1])

    def compare(self, distances: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """From a surface's distances and normals at the points, each facet's miss and span.

        The span is the widest angle between the facet's normal and the surface's at a corner.
        """
        cosines = np.abs(dot(normals[self.corner_points], self.normals[self.corner_facets]))
        sines = np.where(cosines > 0, 1 - cosines * cosines, 0).clip(0) ** 0.5
        return self.worst(np.abs(distances)[self.corner_points]), np.arcsin(self.worst(sines))

    def joined_to_seed(self, chosen: Bools, bend: float = np.inf) -> Bools:
        """Those that a path through these facets reaches, over edges that bend by less."""
        first, second = self.borders.T
        ways = chosen[first] & chosen[second] & (self.border_bends < bend)
        joined: Bools = components(len(self), self.borders[ways]) == 0
        return joined & chosen

    def beside(self, chosen: Bools, bend: float) -> Bools:
        """The other facets that these join at less than this angle."""
        first, second = self.borders.T
        rim = np.zeros(len(self), bool)
        rim[self.borders[(chosen[first] != chosen[second]) & (self.border_bends < bend)]] = True
        return rim & ~chosen
