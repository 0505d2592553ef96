"""Make the ghost of what is selected in Edit Mode."""

from collections.abc import Sequence

import bmesh
import numpy as np
from bpy.types import Depsgraph, Object

from ...core.vectors import Floats
from ...core.view import preview_meshes
from ...core.view.ghost import Ghost
from ...core.view.preview_meshes import PreviewMesh
from ..finders.evaluated_mesh import triangles_of
from ..geometry import edit_selection
from ..geometry.edit_mesh import BULK_FROM, chosen_vertices, coordinates
from ..geometry.islands import centers
from ..stubs import mesh_of, untyped


def of_edit_selection(
    objects: Sequence[Object], depsgraph: Depsgraph, most_triangles: int, islands: bool
) -> Ghost | None:
    """Return the ghost of the objects' selected elements, with one rotation for each object.

    With `islands`, each connected piece of the selection rotates about its own center.
    """
    parts = []
    for index, obj in enumerate(objects):
        mesh = _selection_of(obj, depsgraph, most_triangles // len(objects))
        parts.append((mesh.transformed(np.array(obj.matrix_world, np.float64)), index))
    pivots = None
    if islands:
        pivots = np.concatenate([_island_centers(mesh) for mesh, _ in parts])
    return Ghost.from_parts(parts, pivots)


def _selection_of(obj: Object, depsgraph: Depsgraph, most_triangles: int) -> PreviewMesh:
    """Return what is selected in one object, in the object's own space."""
    if obj.type != "MESH":
        return preview_meshes.segments(edit_selection.selected_segments(obj))
    if len(bmesh.from_edit_mesh(mesh_of(obj)).verts) < BULK_FROM:
        return _light_selection(obj)
    return _heavy_selection(obj, depsgraph, most_triangles)


def _light_selection(obj: Object) -> PreviewMesh:
    """Return the selected faces and edges of a mesh, read one by one from its BMesh."""
    bm = bmesh.from_edit_mesh(mesh_of(obj))
    vertices = [vertex for vertex in bm.verts if vertex.select]
    indices = {vertex: index for index, vertex in enumerate(vertices)}

    triangles = []
    for corners in bm.calc_loop_triangles():
        if corners[0].face.select:
            triangles.append([indices[corner.vert] for corner in corners])
    wires = []
    for edge in bm.edges:
        if edge.select and not any(face.select for face in edge.link_faces):
            wires.append([indices[vertex] for vertex in edge.verts])

    return preview_meshes.outlined(
        coordinates(vertices).astype(np.float64),
        np.array(triangles, np.intp).reshape(-1, 3),
        np.array(wires, np.intp).reshape(-1, 2),
    )


def _heavy_selection(obj: Object, depsgraph: Depsgraph, most_triangles: int) -> PreviewMesh:
    """Return the selection from the evaluated mesh, because a Python loop over it would stall."""
    mesh = triangles_of(obj.evaluated_get(depsgraph))
    selected = chosen_vertices(mesh_of(obj))
    if selected.all():
        return preview_meshes.simplified(mesh.points, mesh.triangles, mesh.wires, most_triangles)
    if len(selected) != len(mesh.points):
        # A modifier has changed the vertices, so there is no telling which of them are selected.
        points = edit_selection.selected_points(obj)
        return preview_meshes.box(points.min(axis=0), points.max(axis=0))

    new_indices = selected.cumsum(dtype=np.intp) - 1
    triangles = new_indices[mesh.triangles[selected[mesh.triangles].all(axis=1)]]
    wires = new_indices[mesh.wires[selected[mesh.wires].all(axis=1)]]
    return preview_meshes.simplified(mesh.points[selected], triangles, wires, most_triangles)


def _island_centers(mesh: PreviewMesh) -> Floats:
    """Return, for each point, the center of the connected piece that it belongs to."""
    edges = np.concatenate([mesh.edges, mesh.triangles[:, :2], mesh.triangles[:, 1:]])
    return centers(untyped(mesh.points), edges, np.ones(len(mesh.points), bool))
