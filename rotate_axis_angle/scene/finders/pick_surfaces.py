"""Read an evaluated object as the `Surface` or the `Wires` that Pick works on."""

from typing import Any

import numpy as np
from bpy.types import Object
from numpy.typing import NDArray

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.progress import finish
from ...core.vectors import Floats, area_vectors, length
from ..arrays import read_array, vertex_positions
from .evaluated_mesh import (
    converted_mesh,
    evaluated_mesh_object,
    face_fingerprint,
    finite_points,
    read_edges,
    read_triangles,
)
from .surface import Surface, Wires

_latest: list[tuple[list[NDArray[Any]], Surface]] = []
"""The last surface, with the arrays that identify its mesh. The next pick is usually on it too."""


def forget() -> None:
    """Free the surface that is kept for the next pick."""
    _latest.clear()


def surface_of(evaluated: Object, *, visible_only: bool = False) -> Surface | None:
    """Return the object's faces, or None if it has none.

    With `visible_only`, the faces that are hidden in Edit Mode are left out.
    """
    with converted_mesh(evaluated) as mesh:
        if not mesh or not mesh.polygons:
            return None
        coordinates = vertex_positions(mesh)
        hidden = np.zeros(len(mesh.polygons), bool)
        if visible_only and evaluated.mode == "EDIT":
            hidden = read_array(mesh.polygons, "hide", bool)

        fingerprint: list[NDArray[Any]] = [coordinates, hidden, *face_fingerprint(mesh)]
        for known, surface in _latest:
            if all(map(np.array_equal, fingerprint, known)):
                return surface
        points, finite = finite_points(coordinates)
        triangles, polygons = read_triangles(mesh, finite)

    if hidden.any():
        shown = ~hidden[polygons]
        triangles, polygons = triangles[shown], polygons[shown]
    if not len(triangles):
        return None
    surface = Surface(points, triangles, polygons)
    _latest[:] = [(fingerprint, surface)]
    return surface


def wires_of(evaluated: Object) -> Wires | None:
    """Return the visible edges and vertices that belong to no face, or None if there are none."""
    with converted_mesh(evaluated) as mesh:
        if not mesh or not mesh.vertices:
            return None
        points, shown = finite_points(vertex_positions(mesh))
        edges, loose = read_edges(mesh)
        isolated = np.ones(len(points), bool)
        isolated[edges] = False
        if evaluated.mode == "EDIT" and (loose.any() or isolated.any()):
            shown &= ~read_array(mesh.vertices, "hide", bool)
            loose &= ~read_array(mesh.edges, "hide", bool)

    # A vertex without edges becomes an edge from itself to itself.
    wires = np.concatenate([edges[loose], np.flatnonzero(isolated).repeat(2).reshape(-1, 2)])
    wires = wires[shown[wires].all(axis=1)]
    if not len(wires):
        return None
    return Wires(points, wires)


def triangle_at_face(obj: Object, face_index: int) -> tuple[Surface, int, Floats]:
    """Return the object's surface, the largest triangle of one face, and the world matrix.

    Raises `RotationError` if the evaluated mesh has no such face.
    """
    with evaluated_mesh_object(obj) as (evaluated, world):
        surface = surface_of(evaluated)
    if surface is None or face_index not in surface.polygons:
        count = 0
        if surface:
            count = int(surface.polygons.max()) + 1
        raise RotationError(
            f'"{obj.name}" has no face {face_index}; pass the index of one of its {count} faces'
        )
    triangles = np.flatnonzero(surface.polygons == face_index)
    areas = length(area_vectors(surface.points, surface.triangles[triangles]))
    return surface, int(triangles[areas.argmax()]), world


def axis_at_face(obj: Object, face_index: int) -> Axis:
    """Return the axis that Pick finds at a face of the evaluated mesh, in world space.

    Raises `RotationError` if there is no such face, or if its surface has no single axis.
    """
    surface, triangle, world = triangle_at_face(obj, face_index)
    feature = finish(surface.feature(triangle, world))
    if feature is None:
        raise RotationError(
            f'Face {face_index} of "{obj.name}" is on a surface with no single axis; '
            "choose a flat face, or one on a bore, shaft, cone or fillet"
        )
    return Axis(feature.direction, feature.pivot)
