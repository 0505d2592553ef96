"""An evaluated mesh, prepared for finding axes on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.flat_facets import Facets
from ...core.finders.surface_axis import Feature, feature_at, flat_feature
from ...core.vectors import Floats, Ints, determinant, distortion, inverse, moved, unit, upright
from ...core.view.raycast import Raycaster
from ..geometry.mesh_arrays import positions, read
from ..transforms import evaluation


class Surface:
    """Arrays in the mesh's own space, where float32 is at its best wherever the object sits."""

    def __init__(self, points: Floats, triangles: Ints, polygons: Ints) -> None:
        self.points, self.triangles = points, triangles
        self.polygons = polygons
        """The polygon that each triangle is part of."""
        self._features: dict[int, Feature | None] = {}
        self._stretched: dict[bytes, Surface] = {}

    def is_like(self, other: "Surface") -> bool:
        names = ("points", "triangles", "polygons")
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)

    @cached_property
    def raycaster(self) -> Raycaster:
        return Raycaster(self.points, self.triangles)

    @cached_property
    def facets(self) -> Facets:
        return Facets(self.points, self.triangles)

    def feature(self, triangle: int, world: Floats) -> Feature | None:
        """What the triangle is part of, in world space."""
        facet = int(self.facets.of_triangle[triangle])
        if facet not in self._features:
            self._features[facet] = feature_at(self.facets, facet)
        if found := self._features[facet]:
            return _placed(found, world)

        # Uneven scale can make round what is oval in the mesh.
        linear = world[:3, :3] / _scale(world)
        if distortion(linear) < 1e-4:
            return None
        if (key := linear.tobytes()) not in self._stretched:
            self._stretched = {key: Surface(self.points @ linear.T, self.triangles, self.polygons)}
        rest = np.diag([*[_scale(world)] * 3, 1.0])
        rest[:3, 3] = world[:3, 3]
        found = self._stretched[key].feature(triangle, rest)
        return found if found and found.radius else None

    def face(self, triangle: int, world: Floats) -> Feature:
        """The triangle's facet as a flat face, whatever it is part of."""
        return _placed(flat_feature(self.facets, int(self.facets.of_triangle[triangle])), world)


def _scale(world: Floats) -> float:
    return float(abs(determinant(world[:3, :3])) ** (1 / 3))


def _placed(feature: Feature, world: Floats) -> Feature:
    linear = world[:3, :3]
    if feature.radius:
        direction = upright(unit(linear @ feature.direction))
    else:
        direction = unit(feature.direction @ np.linalg.inv(linear))
    return Feature(
        feature.name, direction, moved(world, feature.pivot), feature.radius * _scale(world)
    )


@contextmanager
def converted_mesh(evaluated: Any) -> Iterator[Any]:
    """An evaluated object's mesh. In Edit Mode it has no arrays until it is converted."""
    if evaluated.type == "MESH" and not evaluated.data.is_editmode and evaluated.mode != "EDIT":
        yield evaluated.data
        return
    try:
        yield evaluated.to_mesh()
    finally:
        evaluated.to_mesh_clear()


_latest: list[Surface] = []
"""Preparing a heavy mesh takes seconds, and the next pick is usually on the same one."""


def forget() -> None:
    _latest.clear()


def surface_of(evaluated: Object, *, visible_only: bool = False) -> Surface | None:
    """None if there are no faces."""
    with converted_mesh(evaluated) as mesh:
        points = positions(mesh).astype(np.float64)
        corners = read(mesh.loop_triangles, "loops", np.int32, 3)
        polygons = read(mesh.loop_triangle_polygons, "value", np.int32).astype(np.intp)
        if not len(polygons):
            return None
        triangles = read(mesh.attributes[".corner_vert"].data, "value", np.int32)[corners]
        keep = np.isfinite(points).all(axis=1)[triangles].all(axis=1)
        if visible_only and evaluated.mode == "EDIT":
            keep &= ~read(mesh.polygons, "hide", bool)[polygons]
    if not keep.any():
        return None

    surface = Surface(
        np.nan_to_num(points, posinf=0, neginf=0), triangles[keep].astype(np.intp), polygons[keep]
    )
    if not (_latest and surface.is_like(_latest[0])):
        _latest[:] = [surface]
    return _latest[0]


def axis_at_face(obj: Object, face_index: int) -> Axis:
    if obj.type != "MESH":
        raise RotationError(f'"{obj.name}" is not a mesh; pass a mesh object, or convert it')
    with evaluation.evaluated([obj], geometry=True):
        evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
        surface, world = surface_of(evaluated), np.array(evaluated.matrix_world, np.float64)
    if surface is None or not len(found := np.flatnonzero(surface.polygons == face_index)):
        count = surface.polygons.max() + 1 if surface else 0
        raise RotationError(
            f'"{obj.name}" has no face {face_index}; pass the index of one of its {count} faces'
        )
    if not inverse(world[None, :3, :3])[1][0]:
        raise RotationError(f'"{obj.name}" has zero scale; give it a size')
    largest = found[surface.facets.areas[surface.facets.of_triangle[found]].argmax()]
    feature = surface.feature(int(largest), world)
    if feature is None:
        raise RotationError(
            f'Face {face_index} of "{obj.name}" is on a surface with no single axis; '
            "choose a flat face, or one on a bore, shaft, cone or fillet"
        )
    return Axis(feature.direction, feature.pivot)
