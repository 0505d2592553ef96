"""The arrays of an evaluated mesh, and what Pick finds on them, in world space."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...core.finders.surfaces.feature import Feature, SurfaceKind
from ...core.finders.surfaces.mesh_features import MeshFeatures
from ...core.mesh.connectivity import components
from ...core.progress import Work
from ...core.vectors import (
    Floats,
    Ints,
    affine,
    canonical_direction,
    determinant,
    distortion,
    transform_points,
    unit,
)

_MIN_DISTORTION = 1e-4
"""A world matrix that distorts less has an even scale, apart from rounding."""


class Surface:
    """A mesh in its own space, where float32 is most accurate wherever the object is."""

    def __init__(self, points: Floats, triangles: Ints, polygons: Ints) -> None:
        self.points = points
        self.triangles = triangles
        self.polygons = polygons
        """The polygon that each triangle is part of."""
        self.features = MeshFeatures(points, triangles)
        self._stretched: dict[bytes, MeshFeatures] = {}
        """The mesh under the latest uneven scale, with the bytes of that matrix as its key."""

    def feature(self, triangle: int, world: Floats) -> Work[Feature | None]:
        """Return what the triangle is part of in world space, or None if that has no axis."""
        found = yield from self.features.feature(triangle)
        if found:
            return _transformed(found, world)

        # An uneven scale can make a surface round that is oval in the mesh.
        scale = _mean_scale(world)
        stretch = world[:3, :3] / scale
        if distortion(stretch) < _MIN_DISTORTION:
            return None
        key = stretch.tobytes()
        if key not in self._stretched:
            self._stretched = {key: MeshFeatures(self.points @ stretch.T, self.triangles)}
        found = yield from self._stretched[key].feature(triangle)
        if found is None or found.kind is SurfaceKind.FLAT:
            return None
        return _transformed(found, affine(scale * np.eye(3), world[:3, 3]))

    def face(self, triangle: int, world: Floats) -> Feature:
        """Return the triangle's facet as a flat face in world space, whatever it is part of."""
        return _transformed(self.features.face(triangle), world)


class Wires(Surface):
    """Loose edges and vertices, stored as the triangles (a, b, b) and (a, a, a)."""

    def __init__(self, points: Floats, edges: Ints) -> None:
        super().__init__(points, edges[:, [0, 1, 1]], np.full(len(edges), -1, np.int64))

    @cached_property
    def _chain_labels(self) -> Ints:
        return components(len(self.points), self.triangles[:, :2])

    def chain(self, edge: int) -> Floats:
        """Return the positions of all the vertices that are connected to an edge."""
        labels = self._chain_labels
        points: Floats = self.points[labels == labels[self.triangles[edge, 0]]]
        return points


def _mean_scale(matrix: Floats) -> float:
    """Return the even scale that changes volumes as much as this 4x4 matrix does."""
    return float(abs(determinant(matrix[:3, :3])) ** (1 / 3))


def _transformed(feature: Feature, matrix: Floats) -> Feature:
    """Return the feature as it is after a 4x4 matrix is applied to its mesh."""
    linear = matrix[:3, :3]
    if feature.kind is SurfaceKind.FLAT:
        # A normal stays perpendicular to its face only under the inverse transpose.
        direction = unit(feature.direction @ np.linalg.inv(linear))
    else:
        direction = canonical_direction(unit(linear @ feature.direction))
    return replace(
        feature,
        direction=direction,
        pivot=transform_points(matrix, feature.pivot),
        patch=feature.patch @ linear.T + matrix[:3, 3],
        radius=feature.radius * _mean_scale(matrix),
    )
