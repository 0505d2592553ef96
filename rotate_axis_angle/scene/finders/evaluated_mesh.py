"""Read an evaluated mesh for finding axes on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from bpy.types import Mesh, Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.progress import finish
from ...core.vectors import Bools, Floats, Ints, Singles, is_invertible, length
from ..arrays import read_array, vertex_positions
from ..stubs import current_context, mesh_of, untyped
from ..transforms import evaluation
from .surface import Surface, Wires

_latest: list[tuple[tuple[Singles | Ints | Bools, ...], Surface]] = []
"""A surface and what it was made from. The next pick is usually on the same one."""


@contextmanager
def converted_mesh(evaluated: Object) -> Iterator[Any]:
    """An evaluated object's mesh, or None. In Edit Mode it has no arrays until converted."""
    if evaluated.type == "MESH" and not mesh_of(evaluated).is_editmode and evaluated.mode != "EDIT":
        yield mesh_of(evaluated)
        return
    try:
        yield evaluated.to_mesh()
    finally:
        evaluated.to_mesh_clear()


def forget() -> None:
    _latest.clear()


def surface_of(evaluated: Object, *, visible_only: bool = False) -> Surface | None:
    """None if there are no faces."""
    with converted_mesh(evaluated) as mesh:
        if not mesh or not mesh.polygons:
            return None
        hides = visible_only and evaluated.mode == "EDIT"
        points, vertices, _, hidden = source = (
            vertex_positions(mesh),
            indices(mesh, ".corner_vert"),
            read_array(mesh.polygons, "loop_start", np.int32),
            read_array(mesh.polygons, "hide", bool)
            if hides
            else np.zeros(len(mesh.polygons), bool),
        )
        # Blender is slow to hand over triangles, and these decide them.
        if _latest and all(map(np.array_equal, source, _latest[0][0])):
            return _latest[0][1]
        triangles = vertices.astype(np.intp).take(
            read_array(mesh.loop_triangles, "loops", np.int32, 3)
        )
        polygons = read_array(mesh.loop_triangle_polygons, "value", np.int32).astype(np.intp)

    places, finite = finite_points(points)
    if hidden.any() or not finite.all():
        keep = finite[triangles].all(axis=1) & ~hidden[polygons]
        triangles, polygons = triangles[keep], polygons[keep]
    if not len(triangles):
        return None
    _latest[:] = [(source, Surface(places, triangles, polygons))]
    return _latest[0][1]


def wires_of(evaluated: Object) -> Wires | None:
    """The visible edges and vertices that belong to no face. None if there are none."""
    with converted_mesh(evaluated) as mesh:
        if not mesh or not mesh.vertices:
            return None
        points, shown = finite_points(vertex_positions(mesh))
        (edges, loose), alone = edges_of(mesh), np.ones(len(points), bool)
        alone[edges] = False
        if evaluated.mode == "EDIT" and (loose.any() or alone.any()):
            shown &= ~read_array(mesh.vertices, "hide", bool)
            loose &= ~read_array(mesh.edges, "hide", bool)
    edges = np.concatenate([edges[loose], np.flatnonzero(alone).repeat(2).reshape(-1, 2)])
    edges = edges[shown[edges].all(axis=1)]
    return Wires(points, edges) if len(edges) else None


def edges_of(mesh: Mesh) -> tuple[Ints, Bools]:
    """(n, 2), and which of them belong to no face."""
    edges = indices(mesh, ".edge_verts", 2) if mesh.edges else np.empty((0, 2), np.intp)
    loose = np.ones(len(edges), bool)
    if mesh.polygons:
        loose[indices(mesh, ".corner_edge")] = False
    return edges, loose


def indices(mesh: Mesh, attribute: str, size: int = 1) -> Ints:
    indices: Ints = read_array(untyped(mesh.attributes[attribute]).data, "value", np.int32, size)
    return indices


def finite_points(points: Singles) -> tuple[Floats, Bools]:
    """The points with zero for NaN and infinity, and which had neither."""
    places = points.astype(np.float64)
    with np.errstate(invalid="ignore"):
        finite = np.isfinite(places @ np.ones(3))
    places[~finite] = 0
    return places, finite


def axis_at_face(obj: Object, face_index: int) -> Axis:
    if obj.type != "MESH":
        raise RotationError(f'"{obj.name}" is not a mesh; pass a mesh object, or convert it')
    with evaluation.evaluated([obj], geometry=True):
        evaluated = obj.evaluated_get(current_context().evaluated_depsgraph_get())
        surface, world = surface_of(evaluated), np.array(evaluated.matrix_world, np.float64)
    if surface is None or not len(found := np.flatnonzero(surface.polygons == face_index)):
        count = surface.polygons.max() + 1 if surface else 0
        raise RotationError(
            f'"{obj.name}" has no face {face_index}; pass the index of one of its {count} faces'
        )
    if not is_invertible(world):
        raise RotationError(f'"{obj.name}" has zero scale; give it a size')
    largest = found[length(surface.features.mesh.area_vectors(found)).argmax()]
    feature = finish(surface.feature(int(largest), world))
    if feature is None:
        raise RotationError(
            f'Face {face_index} of "{obj.name}" is on a surface with no single axis; '
            "choose a flat face, or one on a bore, shaft, cone or fillet"
        )
    return Axis(feature.direction, feature.pivot)
