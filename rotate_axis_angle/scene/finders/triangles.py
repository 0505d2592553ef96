"""All of an evaluated object's geometry as arrays, for the finders that look at whole parts."""

from dataclasses import dataclass

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, Ints, determinant
from ..arrays import read_array, vertex_positions
from .evaluated_mesh import converted_mesh, edges_of, finite_points, indices

WITH_MESH = {"MESH", "CURVE", "SURFACE", "FONT", "META"}
"""The types of object that `triangles_of` can read."""


@dataclass(frozen=True)
class Triangles:
    points: Floats
    triangles: Ints
    polygons: Ints
    """The polygon that each triangle is part of."""
    wires: Ints
    """(n, 2): the edges that belong to no face."""

    def placed(self, world: Floats) -> Floats:
        return self.points @ world[:3, :3].T + world[:3, 3]

    def corners(self, world: Floats) -> Floats:
        """(n, 3, 3), with each wire as a triangle of no area."""
        way = -1 if determinant(world[:3, :3]) < 0 else 1  # Mirroring reverses the winding.
        triangles = np.concatenate([self.triangles[:, ::way], self.wires[:, (0, 1, 1)]])
        return self.placed(world).take(triangles, axis=0)


def triangles_of(evaluated: Object) -> Triangles:
    """Leaves out whatever has a corner at NaN or infinity."""
    with converted_mesh(evaluated) as mesh:
        if mesh is None:  # Of a family of metaballs, one has the mesh.
            return Triangles(np.empty((0, 3)), *(np.empty(n, np.intp) for n in ((0, 3), 0, (0, 2))))
        (points, finite), (edges, loose) = finite_points(vertex_positions(mesh)), edges_of(mesh)
        polygons = read_array(mesh.loop_triangle_polygons, "value", np.int32)
        triangles = read_array(mesh.loop_triangles, "loops", np.int32, 3)
        if len(polygons):
            triangles = indices(mesh, ".corner_vert")[triangles]
    wires = edges[loose]
    if not finite.all():
        whole = finite[triangles].all(axis=1)
        triangles, polygons = triangles[whole], polygons[whole]
        wires = wires[finite[wires].all(axis=1)]
    return Triangles(points, *(each.astype(np.intp) for each in (triangles, polygons, wires)))
