"""Blender's collections as arrays, and the turn of a mesh that is not in Edit Mode."""

from typing import Any

import numpy as np
from bpy.types import Mesh, ShapeKey
from numpy.typing import ArrayLike

from ...core.vectors import Bools, Singles
from .. import compat
from ..journal import Journal
from ..stubs import untyped
from .local_turn import LocalTurn


def read(collection: object, name: str, dtype: type, size: int = 1) -> Any:
    """One property of all the elements, as an array (n,) or (n, size)."""
    elements = untyped(collection)
    values: Any = np.empty(len(elements) * size, dtype)
    elements.foreach_get(name, values)
    return values if size == 1 else values.reshape(-1, size)


def write(collection: object, name: str, values: ArrayLike, dtype: type = np.float32) -> None:
    """The reverse of `read`. It runs none of the property's updates."""
    untyped(collection).foreach_set(name, np.asarray(values, dtype).reshape(-1))


def rewrite(collection: object, name: str, old: Singles, new: ArrayLike, journal: Journal) -> None:
    journal.record(lambda: write(collection, name, old))
    write(collection, name, new)


def positions(mesh: Mesh) -> Singles:
    if not mesh.vertices:
        return np.empty((0, 3), np.float32)
    # The attribute is copied in one piece, which is many times faster than `vertices`.
    coordinates: Singles = read(untyped(mesh.attributes["position"]).data, "vector", np.float32, 3)
    return coordinates


def shape_keys(data: object) -> list[ShapeKey]:
    key = getattr(data, "shape_keys", None)
    return list(key.key_blocks) if key else []


def chosen_in(mesh: Mesh, domain: str, turn: LocalTurn) -> Bools | slice:
    """An index for the vertices, corners or faces that turn. A face needs all its corners."""
    if turn.chosen is None:
        return slice(None)
    if domain == "POINT":
        return turn.chosen
    corners: Bools = turn.chosen[read(mesh.loops, "vertex_index", np.int32)]
    if domain == "CORNER":
        return corners
    return np.logical_and.reduceat(corners, read(mesh.polygons, "loop_start", np.int32))


def turn_arrays(mesh: Mesh, turn: LocalTurn, journal: Journal, *, last_step: bool = False) -> None:
    """Turn the positions, every shape key and free custom normals.

    Nothing can fail after the positions of the `last_step`, so they need no copy to go back to.
    """
    journal.record(mesh.update)
    for key in shape_keys(mesh):
        old = read(key.points, "co", np.float32, 3)
        rewrite(key.points, "co", old, turn.moved(old), journal)

    if attribute := untyped(compat.free_normals(mesh)):
        old = read(attribute.data, "vector", np.float32, 3)
        new, chosen = old.copy(), chosen_in(mesh, attribute.domain, turn)
        new[chosen] = turn.normals(old[chosen])
        rewrite(attribute.data, "vector", old, new, journal)

    if mesh.vertices:
        vectors = untyped(mesh.attributes["position"]).data
        old = read(vectors, "vector", np.float32, 3)
        if last_step:
            turn.move(old)
            write(vectors, "vector", old)
        else:
            rewrite(vectors, "vector", old, turn.moved(old), journal)
    mesh.update()
