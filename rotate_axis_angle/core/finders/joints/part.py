"""One rigid part, with what the search needs to know of it whichever neighbor it is tried with."""

from functools import cached_property

import numpy as np

from ...progress import Task, finish
from ...vectors import Floats, Ints, area_vectors, cross, dot, length
from ..circles.creases import Creases, creases_of
from ..symmetry.search import Symmetry, symmetry_of
from .box_tree import BoxTree


class Part:
    """A mesh in world space, as points (n, 3) and at least one triangle (m, 3)."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        self.points = points
        self.triangles = triangles.astype(np.int64, copy=False)
        on_faces = points[np.flatnonzero(np.bincount(self.triangles.ravel()))]
        self.low: Floats = on_faces.min(axis=0)
        self.high: Floats = on_faces.max(axis=0)
        self.center = (self.low + self.high) / 2
        self.size = 2 * float(length(on_faces - self.center).max())
        """The diameter of a sphere around the part."""

    def corners_in(self, low: Floats, high: Floats) -> Floats:
        """Return the corners (n, 3, 3) of the triangles that may reach into a box."""
        chosen = self._triangle_boxes.overlapping(low, high)
        return self.points.take(self.triangles[chosen], axis=0)

    def is_pierced(self, start: Floats, end: Floats) -> bool:
        """Return whether the segment between two points goes into the part and out of it again."""
        corners = self.corners_in(np.minimum(start, end), np.maximum(start, end)) - start
        # The line passes through a triangle if all three sides go around it in the same sense.
        senses = dot(cross(corners, corners[:, (1, 2, 0)]), end - start)
        is_entered = (senses <= 0).all(axis=1) & (senses < 0).any(axis=1)
        is_left = (senses >= 0).all(axis=1) & (senses > 0).any(axis=1)

        # The sum of the senses is the segment's rise along the triangle's normal.
        normals = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        rises, heights = senses.sum(axis=1), dot(corners[:, 0], normals)
        is_reached = (heights * rises >= 0) & (np.abs(heights) <= np.abs(rises))
        return bool((is_entered & is_reached).any() and (is_left & is_reached).any())

    def creases_in(self, low: Floats, high: Floats) -> Ints:
        """Return the creases that may reach into a box. The task `creases` must be done."""
        return self._crease_boxes.overlapping(low, high)

    @cached_property
    def _crease_boxes(self) -> BoxTree:
        creases = finish(self.creases.resume())
        ends = self.points.take(creases.edges.T, axis=0)
        return BoxTree(ends.min(axis=0), ends.max(axis=0))

    @cached_property
    def _triangle_boxes(self) -> BoxTree:
        corners = self.points.take(self.triangles.T, axis=0)
        return BoxTree(corners.min(axis=0), corners.max(axis=0))

    @cached_property
    def creases(self) -> Task[Creases]:
        return Task(creases_of(self.points, self.triangles, self.size))

    @cached_property
    def symmetry(self) -> Task[Symmetry | None]:
        areas = length(area_vectors(self.points, self.triangles))
        return Task(symmetry_of(self.points, self.triangles, areas))
