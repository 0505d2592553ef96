"""A set of selected faces, and the planes that they lie in."""

from collections.abc import Sequence

import numpy as np

from ... import fitting
from ...checks import RotationError
from ...fitting import Line
from ...vectors import Bools, Floats, Ints, area_vectors, cross, dot, length, sums_by_label, unit

PARALLEL = 1e-3
"""In radians. Directions that are closer count as parallel, which allows for float32 vertices."""

_PARALLEL_SLIVER = 0.01
"""In radians: the same for the normal of a narrow face, if its center is in the plane."""

_MIN_AREA = 1e-9
"""As a share of the largest face. A smaller face has no reliable normal, and is ignored."""


class Faces:
    """Polygons that are given as lists of indices into `points`. Those without area are left out.

    Raises `RotationError` if no polygon has an area.
    """

    def __init__(self, points: Floats, polygons: Sequence[Sequence[int]]) -> None:
        triangles, owners = _triangle_fans(polygons)
        triangle_vectors = area_vectors(points, triangles)
        face_vectors = sums_by_label(owners, triangle_vectors)
        areas = length(face_vectors)
        has_area = areas > _MIN_AREA * areas.max()
        if not has_area.any():
            raise RotationError("The faces have no area; choose others")

        # Signed areas make a fan give the right center for a concave polygon too.
        signed_areas = dot(triangle_vectors, unit(face_vectors)[owners])
        offsets = points[triangles].mean(axis=1) - points[0]
        moments = sums_by_label(owners, signed_areas[:, None] * offsets)

        self.points = points
        self.areas = areas[has_area]
        self.normals = unit(face_vectors[has_area])
        self.centers = points[0] + moments[has_area] / self.areas[:, None]
        self.triangles = triangles[has_area[owners]]
        self.owners = (has_area.cumsum(dtype=np.int64) - 1)[owners[has_area[owners]]]
        """The face that each triangle is part of."""

    def plane(self) -> Line | None:
        """Return the normal and the center of area, or None if the faces are not in one plane."""
        return self._plane_of(np.ones(len(self.areas), bool))

    def two_planes(self) -> tuple[Line, Line] | None:
        """Return the normal and center of both planes, if the faces lie in exactly two."""
        largest = self.areas.argmax()
        normal = self.normals[largest]
        offsets = self.centers - self.centers[largest]
        in_first = np.abs(offsets @ normal) <= PARALLEL * length(offsets)
        in_first &= length(cross(self.normals, normal)) < _PARALLEL_SLIVER
        if in_first.all():
            return None
        first, second = self._plane_of(in_first), self._plane_of(~in_first)
        if first is None or second is None:
            return None
        return first, second

    def _plane_of(self, chosen: Bools) -> Line | None:
        """Return the plane of some faces, or None. One face always has a plane, even if warped."""
        vertices = np.unique(self.triangles[chosen[self.owners]])
        if np.count_nonzero(chosen) > 1 and not fitting.plane(self.points[vertices]):
            return None
        normals, areas = self.normals[chosen], self.areas[chosen]
        signs = np.sign(normals @ normals[areas.argmax()])
        return unit((areas * signs) @ normals), areas @ self.centers[chosen] / areas.sum()


def _triangle_fans(polygons: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Return the triangles of a fan for each polygon, and the polygon of each triangle."""
    triangles, owners = [], []
    for index, polygon in enumerate(polygons):
        for corner in range(2, len(polygon)):
            triangles.append((polygon[0], polygon[corner - 1], polygon[corner]))
            owners.append(index)
    return np.array(triangles, np.int64), np.array(owners, np.int64)
