"""A mesh of any size, as pieces that are small enough to prepare while the pointer moves.

A heavy mesh is cropped around the picked triangle. Where such a piece shows too little of the
surface, the same is done on a coarser copy, whose vertices are some of the mesh's own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...mesh.decimation import decimate
from ...vectors import TINY, Bools, Floats, Ints, area_vectors, length, unit
from ...view.raycast import Raycaster
from .facets import WELD_DISTANCE, Facets
from .precision import rounding_from_grid

_MAX_LIGHT_TRIANGLES = 64_000
"""The most triangles to prepare at once, which takes about a fifth of a second."""

_COARSEST_TRIANGLES = 5000
"""A mesh with no more triangles needs no coarser copy, because one piece shows enough of it."""

_CELL_EDGES, _MIN_REDUCTION = 4, 6
"""A coarser copy keeps one vertex in each cube of so many typical edges. The cubes are doubled
until the number of triangles has fallen by this factor."""

_MIN_CELL_SIZE = 2e-5
"""As a share of the largest coordinate. It applies where most triangles have no area."""

_EDGE_SAMPLE_SIZE = 2000
"""Triangles from which the typical edge is estimated."""

_TWIN_SEARCH_SIZE = 1000
"""Triangles among which the other side of an edge is looked for."""

_COUNTERPART_CHOICES, _COUNTERPART_PENALTY = 12, 4
"""Triangles among which a counterpart is chosen, and the cost, in triangle sizes, of each flaw."""

_FLATNESS_STEP, _MIN_FLATNESS_SAMPLE = 4, 8
"""To see whether normals vary, every nth triangle is sampled, and at least so many are averaged."""

_GENTLE_SPREAD = np.radians(24)
"""If the normals of a piece stay this close to their mean, the piece shows no axis."""


@dataclass(frozen=True)
class Piece:
    """A part of a mesh around one triangle, or all of a light mesh."""

    facets: Facets
    triangles: Ints
    """The number that each of the piece's triangles has in the mesh."""
    seed: int
    """The picked triangle, as the piece numbers it."""

    @property
    def facet(self) -> int:
        """The facet of the picked triangle."""
        return int(self.facets.of_triangle[self.seed])

    @property
    def in_facet(self) -> Bools:
        """Which of the piece's triangles belong to that facet."""
        mask: Bools = self.facets.of_triangle == self.facet
        return mask


class Level:
    """A mesh, or one of its coarser copies. A copy has the `rounding` of the mesh."""

    def __init__(self, points: Floats, triangles: Ints, rounding: float = 0.0) -> None:
        self.points = points
        self.triangles = triangles
        self.is_light = len(triangles) <= _MAX_LIGHT_TRIANGLES
        self.rounding = rounding or rounding_from_grid(points)
        """How far storing the mesh may have moved a point."""

    @cached_property
    def raycaster(self) -> Raycaster:
        return Raycaster(self.points, self.triangles)

    @cached_property
    def _uncropped(self) -> Piece:
        facets = Facets(self.points, self.triangles, self.rounding)
        return Piece(facets, np.arange(len(self.triangles), dtype=np.int64), 0)

    def area_vectors(self, chosen: Ints) -> Floats:
        """Return the normals of these triangles, each with its area as its length."""
        return area_vectors(self.points, self.triangles[chosen])

    def center_of(self, triangle: int) -> Floats:
        center: Floats = self.points[self.triangles[triangle]].mean(axis=0)
        return center

    def around(self, triangle: int, count: int) -> Ints:
        """Return the triangle, followed by about `count` of those nearest to it."""
        others = self.raycaster.nearest(self.center_of(triangle), count)
        return np.concatenate([np.array([triangle], np.int64), others[others != triangle]])

    def piece(self, triangle: int, count: int) -> Piece:
        """Return all of a light mesh, or else about `count` triangles around this one."""
        if self.is_light:
            return Piece(self._uncropped.facets, self._uncropped.triangles, triangle)
        chosen = self.around(triangle, count)
        vertices, corners = np.unique(self.triangles[chosen].ravel(), return_inverse=True)
        facets = Facets(
            self.points[vertices], corners.reshape(-1, 3), self.rounding, is_cropped=True
        )
        return Piece(facets, chosen, 0)

    def is_open(self, triangle: int, corner: int) -> bool:
        """Return whether an edge that is open in a piece is open in the mesh, and not just cropped.

        The edge runs from this corner of the triangle to the next.
        """
        if self.is_light:
            return True
        ends = self.points[self.triangles[triangle, [corner, (corner + 1) % 3]]]
        nearby = self.raycaster.nearest(ends.mean(axis=0), _TWIN_SEARCH_SIZE)
        corners = self.points[self.triangles[nearby]]
        is_at_end = length(corners[:, :, None] - ends) < WELD_DISTANCE * self.rounding
        has_edge = is_at_end.any(axis=1).all(axis=1)
        return bool(np.count_nonzero(has_edge) <= 1)

    def is_too_fine(self, point: Floats, normal: Floats, count: int) -> bool:
        """Return whether the `count` triangles around a point bend too little to show an axis.

        The normals must keep together at every distance, so that a small bore is not overlooked.
        """
        if len(self.triangles) <= _COARSEST_TRIANGLES:
            return False
        vectors = self.area_vectors(self.raycaster.nearest(point, count, step=_FLATNESS_STEP))
        areas = length(vectors)
        # A sliver's normal is unreliable, and a large triangle must not hide many small ones.
        weights = np.minimum(areas / (np.median(areas) + TINY), 1)[:, None]
        running_sums = normal + (weights * unit(vectors)).cumsum(axis=0)
        running_means = running_sums / (1 + weights.cumsum(axis=0))
        shortest_mean = length(running_means[_MIN_FLATNESS_SAMPLE:]).min(initial=1)
        return bool(shortest_mean > np.cos(_GENTLE_SPREAD))

    def counterpart(self, point: Floats, normal: Floats) -> int:
        """Return the triangle that stands for a point of a finer level, with this normal."""
        choices = self.raycaster.nearest(point, _COUNTERPART_CHOICES)
        vectors = self.area_vectors(choices)
        areas = length(vectors)
        usual_area = np.median(areas) + TINY
        offsets = self.points[self.triangles[choices]].mean(axis=1) - point
        # The far side of a thin wall is near too. Dropping vertices also folds a few small
        # triangles over, which cuts them off from the shell of their neighbors.
        flaws = length(unit(vectors) - normal) + (areas < usual_area)
        if self.is_light:
            facets = self._uncropped.facets
            shells = facets.shells[facets.of_triangle[choices]]
            flaws += shells != np.bincount(shells).argmax()
        costs = length(offsets) / np.sqrt(usual_area) + _COUNTERPART_PENALTY * flaws
        return int(choices[costs.argmin()])

    @cached_property
    def coarser(self) -> "Level | None":
        """A copy with about a sixteenth of the triangles, or None if this is coarse enough."""
        if len(self.triangles) <= _COARSEST_TRIANGLES:
            return None
        rng = np.random.default_rng(0)
        sample = rng.integers(len(self.triangles), size=_EDGE_SAMPLE_SIZE, dtype=np.int64)
        edge = float(np.sqrt(2 * np.median(length(self.area_vectors(sample)))))
        least_cell_size = _MIN_CELL_SIZE * float(np.abs(self.points).max()) + TINY
        cell_size = max(_CELL_EDGES * edge, least_cell_size)
        points, triangles, _ = decimate(self.points, self.triangles, cell_size)
        while len(triangles) > len(self.triangles) / _MIN_REDUCTION:
            cell_size *= 2
            points, triangles, _ = decimate(points, triangles, cell_size)
        if not len(triangles):
            return None
        return Level(points, triangles, self.rounding)
