"""Rotate the vertices of a mesh that is not in Edit Mode."""

import numpy as np
from bpy.types import Mesh

from ...core.vectors import Bools
from .. import compat
from ..arrays import read_array, replace_array, shape_keys, write_array
from ..journal import Journal
from ..stubs import untyped
from .local_rotation import LocalRotation


def chosen_in(mesh: Mesh, domain: str, turn: LocalRotation) -> Bools | slice:
    """An index for the vertices, corners or faces that turn. A face needs all its corners."""
    if turn.chosen is None:
        return slice(None)
    if domain == "POINT":
        return turn.chosen
    corners: Bools = turn.chosen[read_array(mesh.loops, "vertex_index", np.int32)]
    if domain == "CORNER":
        return corners
    return np.logical_and.reduceat(corners, read_array(mesh.polygons, "loop_start", np.int32))


def turn_arrays(
    mesh: Mesh, turn: LocalRotation, journal: Journal, *, last_step: bool = False
) -> None:
    """Turn the positions, every shape key and free custom normals.

    Nothing can fail after the positions of the `last_step`, so they need no copy to go back to.
    """
    journal.record(mesh.update)
    for key in shape_keys(mesh):
        old = read_array(key.points, "co", np.float32, 3)
        replace_array(key.points, "co", old, turn.moved(old), journal)

    if attribute := untyped(compat.free_normals(mesh)):
        old = read_array(attribute.data, "vector", np.float32, 3)
        new, chosen = old.copy(), chosen_in(mesh, attribute.domain, turn)
        new[chosen] = turn.normals(old[chosen])
        replace_array(attribute.data, "vector", old, new, journal)

    if mesh.vertices:
        vectors = untyped(mesh.attributes["position"]).data
        old = read_array(vectors, "vector", np.float32, 3)
        if last_step:
            turn.move(old)
            write_array(vectors, "vector", old)
        else:
            replace_array(vectors, "vector", old, turn.moved(old), journal)
    mesh.update()
