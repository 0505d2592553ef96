"""An evaluated mesh's arrays, and what is found on them, placed in the world."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...core.finders.surfaces.feature import Feature
from ...core.finders.surfaces.mesh_features import MeshFeatures
from ...core.mesh.connectivity import components
from ...core.progress import Work
from ...core.vectors import (
    Floats,
    Ints,
    canonical_direction,
    determinant,
    distortion,
    transform_points,
    unit,
)


class Surface:
    """Arrays in the mesh's own space, where float32 is at its best wherever the object sits."""

    def __init__(self, points: Floats, triangles: Ints, polygons: Ints) -> None:
        self.points, self.triangles = points, triangles
        self.polygons = polygons
        """The polygon that each triangle is part of."""
        self.features = MeshFeatures(points, triangles)
        self._stretched: dict[bytes, MeshFeatures] = {}

    def feature(self, triangle: int, world: Floats) -> Work[Feature | None]:
        """What the triangle is part of, in world space."""
        if found := (yield from self.features.feature(triangle)):
            return _placed(found, world)

        # Uneven scale can make round what is oval in the mesh.
        linear = world[:3, :3] / _scale(world)
        if distortion(linear) < 1e-4:
            return None
        if (key := linear.tobytes()) not in self._stretched:
            self._stretched = {key: MeshFeatures(self.points @ linear.T, self.triangles)}
        rest = np.diag([*[_scale(world)] * 3, 1.0])
        rest[:3, 3] = world[:3, 3]
        found = yield from self._stretched[key].feature(triangle)
        return _placed(found, rest) if found and found.radius else None

    def face(self, triangle: int, world: Floats) -> Feature:
        """The triangle's facet as a flat face, whatever it is part of."""
        return _placed(self.features.face(triangle), world)


class Wires(Surface):
    """Loose edges and vertices, as triangles (a, b, b) and (a, a, a)."""

    def __init__(self, points: Floats, edges: Ints) -> None:
        super().__init__(points, edges[:, [0, 1, 1]], np.full(len(edges), -1))

    @cached_property
    def _chains(self) -> Ints:
        return components(len(self.points), self.triangles[:, :2])

    def chain(self, edge: int) -> Floats:
        """The vertices that are connected to an edge."""
        points: Floats = self.points[self._chains == self._chains[self.triangles[edge, 0]]]
        return points


def _scale(world: Floats) -> float:
    return float(abs(determinant(world[:3, :3])) ** (1 / 3))


def _placed(feature: Feature, world: Floats) -> Feature:
    linear = world[:3, :3]
    if feature.radius:
        direction = canonical_direction(unit(linear @ feature.direction))
    else:
        direction = unit(feature.direction @ np.linalg.inv(linear))
    return replace(
        feature,
        direction=direction,
        pivot=transform_points(world, feature.pivot),
        patch=feature.patch @ linear.T + world[:3, 3],
        radius=feature.radius * _scale(world),
    )
