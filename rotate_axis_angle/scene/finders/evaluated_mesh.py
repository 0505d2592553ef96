"""Read the mesh of an evaluated object as arrays.

Vertices at NaN or infinity are moved to zero, and the faces and edges that use them are left out.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from bpy.types import Mesh, Object

from ...core.checks import RotationError
from ...core.vectors import Bools, Floats, Ints, Singles, determinant, is_invertible
from ..arrays import read_array, read_indices, vertex_positions
from ..stubs import current_context, mesh_of, untyped
from ..transforms import evaluation

TYPES_WITH_MESH = {"MESH", "CURVE", "SURFACE", "FONT", "META"}
"""The types of object that Blender can convert to a mesh."""


@dataclass(frozen=True)
class Triangles:
    """A mesh as triangles and loose edges."""

    points: Floats
    triangles: Ints
    polygons: Ints
    """The index of the face that each triangle is part of."""
    wires: Ints
    """The edges (n, 2) that belong to no face."""

    @staticmethod
    def joined(meshes: "list[Triangles]") -> "Triangles":
        """Return the meshes as one. Each triangle keeps the face index of its own mesh."""
        if len(meshes) == 1:
            return meshes[0]
        points = [np.empty((0, 3))]
        triangles = [np.empty((0, 3), np.intp)]
        polygons = [np.empty(0, np.intp)]
        wires = [np.empty((0, 2), np.intp)]
        first_vertex = 0
        for mesh in meshes:
            points.append(mesh.points)
            triangles.append(mesh.triangles + first_vertex)
            polygons.append(mesh.polygons)
            wires.append(mesh.wires + first_vertex)
            first_vertex += len(mesh.points)
        return Triangles(
            np.concatenate(points),
            np.concatenate(triangles),
            np.concatenate(polygons),
            np.concatenate(wires),
        )

    def transformed(self, matrix: Floats) -> "Triangles":
        """Return the mesh under a 4x4 matrix. Its normals still point outward if that mirrors."""
        triangles = self.triangles
        if determinant(matrix[:3, :3]) < 0:
            triangles = triangles[:, ::-1]
        points = self.points @ matrix[:3, :3].T + matrix[:3, 3]
        return Triangles(points, triangles, self.polygons, self.wires)

    def corners(self) -> Floats:
        """Return the triangles' corners (n, 3, 3), and each loose edge as a triangle of no area."""
        triangles = np.concatenate([self.triangles, self.wires[:, (0, 1, 1)]])
        return self.points.take(triangles, axis=0)


def triangles_of(evaluated: Object) -> Triangles:
    """Return all the faces and loose edges of an evaluated object, in the object's own space."""
    with converted_mesh(evaluated) as mesh:
        if mesh is None:  # Of a family of metaballs, only one has the mesh.
            return Triangles.joined([])
        points, finite = finite_points(vertex_positions(mesh))
        triangles, polygons = read_triangles(mesh, finite)
        edges, loose = read_edges(mesh)
    wires = edges[loose]
    return Triangles(points, triangles, polygons, wires[finite[wires].all(axis=1)])


@contextmanager
def evaluated_mesh_object(obj: Object) -> Iterator[tuple[Object, Floats]]:
    """Yield the evaluated object and its world matrix, even if the object is hidden or disabled.

    Raise `RotationError` if it is not a mesh, or if its scale is zero.
    """
    if obj.type != "MESH":
        raise RotationError(f'"{obj.name}" is not a mesh; pass a mesh object, or convert it')
    with evaluation.evaluated([obj], geometry=True):
        evaluated = obj.evaluated_get(current_context().evaluated_depsgraph_get())
        world = np.array(evaluated.matrix_world, np.float64)
        if not is_invertible(world):
            raise RotationError(f'"{obj.name}" has zero scale; give it a size')
        yield evaluated, world


@contextmanager
def converted_mesh(evaluated: Object) -> Iterator[Mesh | None]:
    """Yield an evaluated object's mesh, or None. It is valid only within the block."""
    # In Edit Mode a mesh has no arrays until it is converted.
    if evaluated.type == "MESH" and not mesh_of(evaluated).is_editmode and evaluated.mode != "EDIT":
        yield mesh_of(evaluated)
        return
    try:
        yield evaluated.to_mesh()
    finally:
        evaluated.to_mesh_clear()


def finite_points(coordinates: Singles) -> tuple[Floats, Bools]:
    """Return the points in float64, with zero for NaN and infinity, and which ones were finite."""
    points = coordinates.astype(np.float64)
    with np.errstate(invalid="ignore"):
        finite = np.isfinite(points @ np.ones(3))
    points[~finite] = 0
    return points, finite


def read_triangles(mesh: Mesh, finite: Bools) -> tuple[Ints, Ints]:
    """Return the triangles (n, 3) whose vertices are all finite, and the face index of each."""
    if not mesh.polygons:
        return np.empty((0, 3), np.intp), np.empty(0, np.intp)
    # Blender stores the triangles as face corners, and is slow to give their vertices itself.
    corners = read_indices(mesh.loop_triangles, "loops", 3)
    triangles = read_indices(_attribute(mesh, ".corner_vert"), "value").take(corners)
    polygons = read_indices(mesh.loop_triangle_polygons, "value")
    if finite.all():
        return triangles, polygons
    kept = finite[triangles].all(axis=1)
    return triangles[kept], polygons[kept]


def read_edges(mesh: Mesh) -> tuple[Ints, Bools]:
    """Return all the edges (n, 2), and which of them belong to no face."""
    if not mesh.edges:
        return np.empty((0, 2), np.intp), np.empty(0, bool)
    edges = read_indices(_attribute(mesh, ".edge_verts"), "value", 2)
    loose = np.ones(len(edges), bool)
    if mesh.polygons:
        loose[read_indices(_attribute(mesh, ".corner_edge"), "value")] = False
    return edges, loose


def face_fingerprint(mesh: Mesh) -> list[Ints]:
    """Return arrays that are quick to read, and differ whenever the faces of two meshes do."""
    # They are only compared, so they can keep Blender's 32 bits.
    return [
        read_array(_attribute(mesh, ".corner_vert"), "value", np.intc),
        read_array(mesh.polygons, "loop_start", np.uintc),
    ]


def _attribute(mesh: Mesh, name: str) -> object:
    return untyped(mesh.attributes[name]).data
