"""Rotate the vertices of a mesh that is not in Edit Mode."""

import numpy as np
from bpy.types import Mesh

from ...core.vectors import Bools
from .. import compat
from ..arrays import read_array, replace_array, shape_keys, write_array
from ..journal import Journal
from ..stubs import untyped
from .local_rotation import LocalRotation


def rotating_elements(mesh: Mesh, domain: str, rotation: LocalRotation) -> Bools | slice:
    """Return an index that picks the vertices, face corners or faces that rotate.

    `domain` is that of an attribute. A face rotates if all of its corners do.
    """
    if rotation.selection is None:
        return slice(None)
    if domain == "POINT":
        return rotation.selection
    corners: Bools = rotation.selection[read_array(mesh.loops, "vertex_index", np.intc)]
    if domain == "CORNER":
        return corners
    return np.logical_and.reduceat(corners, read_array(mesh.polygons, "loop_start", np.intc))


def rotate_arrays(
    mesh: Mesh, rotation: LocalRotation, journal: Journal, *, last_step: bool = False
) -> None:
    """Rotate the positions, every shape key, and custom normals that are stored as vectors.

    In the `last_step` of an action, nothing can fail after the positions are written. So the
    journal gets no copy of them.
    """
    journal.record(lambda: _refresh(mesh))
    for key in shape_keys(mesh):
        old = read_array(key.points, "co", np.float32, 3)
        replace_array(key.points, "co", old, rotation.apply(old), journal)

    normals = untyped(compat.free_normals(mesh))
    if normals:
        old = read_array(normals.data, "vector", np.float32, 3)
        rotating = rotating_elements(mesh, normals.domain, rotation)
        new = old.copy()
        new[rotating] = rotation.apply_to_normals(old[rotating])
        replace_array(normals.data, "vector", old, new, journal)

    if mesh.vertices:
        vectors = untyped(mesh.attributes["position"]).data
        positions = read_array(vectors, "vector", np.float32, 3)
        if last_step:
            rotation.apply_in_place(positions)
            write_array(vectors, "vector", positions)
        else:
            replace_array(vectors, "vector", positions, rotation.apply(positions), journal)
    _refresh(mesh)


def _refresh(mesh: Mesh) -> None:
    """Tell Blender that the positions have changed."""
    if mesh.vertices:
        # Blender 4 keeps the old bounding box until a vertex is set through its own property.
        mesh.vertices[0].co = mesh.vertices[0].co
    mesh.update()
