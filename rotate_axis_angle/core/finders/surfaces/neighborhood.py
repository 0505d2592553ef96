"""The facets around one facet, few enough that a surface can be compared with all at once."""

import numpy as np

from ...mesh.connectivity import Groups, components
from ...vectors import Bools, Floats, Ints, dot
from .facets import Facets


def indices_of_smallest(values: Floats, count: int) -> Ints:
    """Return the indices of the `count` smallest values, beginning with the smallest."""
    if len(values) <= count:
        return np.argsort(values)
    indices = np.argpartition(values, count)[:count]
    return indices[np.argsort(values[indices])]


def thinned_indices(count: int, most: int) -> Ints:
    """Return at most `most` of the indices below `count`, with gaps that grow toward the end.

    Applied to a list that is sorted by distance, this keeps all that is near, and some of the rest.
    """
    indices = np.arange(min(count, most), dtype=np.int64)
    left_out = count - len(indices)
    return indices + (left_out * (indices / most) ** 3).astype(np.int64)


def nearest_in_shell(facets: Facets, seed: int, count: int) -> Ints:
    """Return at most `count` facets of the seed's shell: the seed, and then the nearest."""
    shell = np.flatnonzero((facets.shells == facets.shells[seed]) & (facets.areas > 0))
    offsets = facets.centers[shell] - facets.centers[seed]
    squared_distances = dot(offsets, offsets)
    squared_distances[shell == seed] = -1
    return shell[indices_of_smallest(squared_distances, count)]


class Neighborhood:
    """Some facets of a mesh and their corner points, both numbered anew. Facet 0 is the seed.

    The attributes mean the same as those of `Facets`. A set of facets is passed as a mask.
    """

    def __init__(self, facets: Facets, ids: Ints) -> None:
        self.ids = ids
        """The number that each facet has in the mesh."""
        self.rounding = facets.rounding
        self.areas = facets.areas[ids]
        self.normals = facets.normals[ids]
        self.centers = facets.centers[ids]

        vertices, corner_facets = facets.corners.gather(ids)
        used_vertices, corner_points = np.unique(vertices, return_inverse=True)
        self.points = facets.points[used_vertices]
        self.corner_facets, self.corner_points = corner_facets, corner_points
        """For each corner of each facet, that facet and the row of `points`."""
        starts = np.searchsorted(corner_facets, np.arange(len(ids) + 1, dtype=np.int64))
        self.corners = Groups(corner_points, starts)

        new_numbers = np.full(len(facets.areas), -1, np.int64)
        new_numbers[ids] = np.arange(len(ids), dtype=np.int64)
        rows, _ = facets.borders_of.gather(ids)
        rows = rows[new_numbers[facets.borders[rows, 1]] >= 0]
        self.borders = new_numbers[facets.borders[rows]]
        self.border_bends = facets.border_bends[rows]
        self.border_lengths = facets.border_lengths[rows]

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def seed_corner_count(self) -> int:
        return int(self.corners.starts[1])

    def only_seed(self) -> Bools:
        """Return the mask that holds the seed alone."""
        mask = np.zeros(len(self), bool)
        mask[0] = True
        return mask

    def count_uses(self, chosen: Bools) -> Ints:
        """Return, for each point, how many of these facets have it as a corner."""
        corners = self.corner_points[chosen[self.corner_facets]]
        return np.bincount(corners, minlength=len(self.points))

    def points_of(self, chosen: Bools) -> Floats:
        """Return the corner points of these facets, each once."""
        return self.points[self.count_uses(chosen) > 0]

    def max_per_facet(self, corner_values: Floats) -> Floats:
        """Return, for each facet, the greatest of the values at its corners."""
        return np.maximum.reduceat(corner_values, self.corners.starts[:-1])

    def min_per_facet(self, corner_values: Floats) -> Floats:
        """Return, for each facet, the least of the values at its corners."""
        return np.minimum.reduceat(corner_values, self.corners.starts[:-1])

    def mean_per_facet(self, corner_values: Floats) -> Floats:
        """Return, for each facet, the mean of the values at its corners."""
        return np.bincount(self.corner_facets, corner_values) / np.diff(self.corners.starts)

    def compare(self, distances: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """Compare each facet with a surface that has these distances and normals at the points.

        Return the greatest residual among the facet's corners, and the greatest angle there between
        its normal and the surface's. Where the surface has no normal, the angle counts as 0.
        """
        residuals = self.max_per_facet(np.abs(distances)[self.corner_points])
        cosines = np.abs(dot(normals[self.corner_points], self.normals[self.corner_facets]))
        cosines[cosines == 0] = 1
        return residuals, np.arccos(np.minimum(self.min_per_facet(cosines), 1))

    def joined_to_seed(self, chosen: Bools, max_bend: float = np.inf) -> Bools:
        """Return the chosen facets that the seed reaches through others, over edges this gentle."""
        first, second = self.borders.T
        is_passable = chosen[first] & chosen[second] & (self.border_bends < max_bend)
        is_joined: Bools = components(len(self), self.borders[is_passable]) == 0
        return is_joined & chosen

    def beside(self, chosen: Bools, max_bend: float) -> Bools:
        """Return the other facets that meet the chosen ones at less than this angle."""
        first, second = self.borders.T
        leads_out = (chosen[first] != chosen[second]) & (self.border_bends < max_bend)
        touches = np.zeros(len(self), bool)
        touches[self.borders[leads_out]] = True
        return touches & ~chosen
