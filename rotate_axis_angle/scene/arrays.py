"""Read and write Blender's collections as numpy arrays."""

from typing import Any

import numpy as np
from bpy.types import Mesh, ShapeKey
from numpy.typing import ArrayLike

from ..core.vectors import Singles
from .journal import Journal
from .stubs import untyped


def read_array(collection: object, name: str, dtype: type, size: int = 1) -> Any:
    """One property of all the elements, as an array (n,) or (n, size)."""
    elements = untyped(collection)
    values: Any = np.empty(len(elements) * size, dtype)
    elements.foreach_get(name, values)
    return values if size == 1 else values.reshape(-1, size)


def write_array(collection: object, name: str, values: ArrayLike, dtype: type = np.float32) -> None:
    """The reverse of `read`. It runs none of the property's updates."""
    untyped(collection).foreach_set(name, np.asarray(values, dtype).reshape(-1))


def replace_array(
    collection: object, name: str, old: Singles, new: ArrayLike, journal: Journal
) -> None:
    journal.record(lambda: write_array(collection, name, old))
    write_array(collection, name, new)


def vertex_positions(mesh: Mesh) -> Singles:
    if not mesh.vertices:
        return np.empty((0, 3), np.float32)
    # The attribute is copied in one piece, which is many times faster than `vertices`.
    coordinates: Singles = read_array(
        untyped(mesh.attributes["position"]).data, "vector", np.float32, 3
    )
    return coordinates


def shape_keys(data: object) -> list[ShapeKey]:
    key = getattr(data, "shape_keys", None)
    return list(key.key_blocks) if key else []
