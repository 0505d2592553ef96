"""A mesh of any size, as pieces that are small enough to prepare while the pointer moves.

A heavy mesh is cropped around the triangle in question. Where such a piece shows too little of the
surface, the same is done on a coarser copy, whose vertices are some of the mesh's own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...mesh.decimation import decimate
from ...vectors import Floats, Ints, area_vectors, length, unit
from ...view.raycast import Raycaster
from .facets import Facets
from .precision import coordinate_step

_COARSEST = 5000

_WHOLE = 64_000
"""The most triangles to prepare at once, which takes about a fifth of a second."""


@dataclass(frozen=True)
class Piece:
    facets: Facets
    triangles: Ints
    """The number that each of the piece's triangles has in the mesh."""
    seed: int
    """The triangle in question, as the piece numbers it."""

    @property
    def facet(self) -> int:
        return int(self.facets.of_triangle[self.seed])


class Level:
    def __init__(self, points: Floats, triangles: Ints, finer: "Level | None" = None) -> None:
        self.points, self.triangles = points, triangles
        self.is_light = len(triangles) <= _WHOLE
        self.has_coarser = len(triangles) > _COARSEST
        self.rounding: float = finer.rounding if finer else coordinate_step(points)
        """How far storing it may have moved a point."""

    @cached_property
    def raycaster(self) -> Raycaster:
        return Raycaster(self.points, self.triangles)

    @cached_property
    def _whole(self) -> tuple[Facets, Ints]:
        everything = np.arange(len(self.triangles), dtype=np.intp)
        return Facets(self.points, self.triangles, self.rounding), everything

    def around(self, triangle: int, count: int) -> Ints:
        """The triangle, and those nearest to it."""
        others = self.raycaster.nearest(self.points[self.triangles[triangle]].mean(axis=0), count)
        return np.concatenate([[triangle], others[others != triangle]])

    def piece(self, triangle: int, count: int) -> Piece:
        """All of a light mesh, or else about `count` triangles."""
        if self.is_light:
            return Piece(*self._whole, triangle)
        chosen = self.around(triangle, count)
        used, corners = np.unique(self.triangles[chosen].ravel(), return_inverse=True)
        return Piece(Facets(self.points[used], corners.reshape(-1, 3), self.rounding), chosen, 0)

    def is_open(self, triangle: int, corner: int) -> bool:
        """Whether an edge that is open in a piece is so in the mesh, and was not just cropped."""
        if self.is_light:
            return True
        ends = self.points[self.triangles[triangle, [corner, (corner + 1) % 3]]]
        corners = self.points[self.triangles[self.raycaster.nearest(ends.mean(axis=0), 1000)]]
        touches = length(corners[:, :, None] - ends) < 8 * self.rounding
        return bool(touches.any(axis=1).all(axis=1).sum() < 2)

    def area_vectors(self, chosen: Ints) -> Floats:
        return area_vectors(self.points, self.triangles[chosen])

    def counterpart(self, point: Floats, normal: Floats) -> int:
        """The triangle that stands for a place on a finer level, and not for a wall's far side."""
        chosen = self.raycaster.nearest(point, 12)
        vectors = self.area_vectors(chosen)
        offsets = self.points[self.triangles[chosen]].mean(axis=1) - point
        areas = length(vectors)
        usual = np.median(areas) + 1e-100
        unlike = length(offsets) / np.sqrt(usual) + 4 * length(unit(vectors) - normal)
        # Dropping vertices folds a few triangles over, which cuts them off from their neighbors.
        unlike += 4 * (areas < usual)
        if self.is_light:
            shells = self._whole[0].shells[self._whole[0].of_triangle[chosen]]
            unlike += 4 * (shells != np.bincount(shells).argmax())
        return int(chosen[unlike.argmin()])

    @cached_property
    def coarser(self) -> "Level | None":
        """With about a sixteenth of the triangles, by keeping one vertex in each cell of a grid."""
        sample = np.random.default_rng(0).integers(len(self.triangles), size=2000)
        cell = 4 * float(np.sqrt(2 * np.median(length(self.area_vectors(sample)))))
        cell = max(cell, 2e-5 * float(np.abs(self.points).max()), 1e-30)
        points, triangles, _ = decimate(self.points, self.triangles, cell)
        while len(triangles) > len(self.triangles) / 6:
            cell *= 2
            points, triangles, _ = decimate(points, triangles, cell)
        return Level(points, triangles, self) if len(triangles) else None
