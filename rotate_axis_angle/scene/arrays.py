"""Read and write one property of all the elements of a Blender collection as a numpy array."""

from typing import Any

import numpy as np
from bpy.types import BezierSplinePoint, Keyframe, Mesh, ShapeKey
from numpy.typing import ArrayLike

from ..core.vectors import Ints, Singles
from .journal import Journal
from .stubs import untyped


def read_array(collection: object, name: str, dtype: type, size: int = 1) -> Any:
    """Return a property of all the elements, as an array (n,) or (n, size) of this type."""
    elements = untyped(collection)
    values: Any = np.empty(len(elements) * size, _c_type(elements, name, dtype))
    elements.foreach_get(name, values)
    values = values.astype(dtype, copy=False)
    if size == 1:
        return values
    return values.reshape(-1, size)


def read_indices(collection: object, name: str, size: int = 1) -> Ints:
    """Return an integer property with 64 bits, so that arithmetic on it cannot overflow."""
    indices: Ints = read_array(collection, name, np.intp, size)
    return indices


def write_array(collection: object, name: str, values: ArrayLike, dtype: type = np.float32) -> None:
    """Set a property of all the elements. Blender runs none of the property's update functions."""
    elements = untyped(collection)
    elements.foreach_set(name, np.asarray(values, _c_type(elements, name, dtype)).reshape(-1))


def replace_array(
    collection: object, name: str, old: Singles, new: ArrayLike, journal: Journal
) -> None:
    """Write the new values, and record in the journal how to restore the old ones."""
    journal.record(lambda: write_array(collection, name, old))
    write_array(collection, name, new)


def vertex_positions(mesh: Mesh) -> Singles:
    """Return the coordinates (n, 3) of the mesh's vertices."""
    if not mesh.vertices:
        return np.empty((0, 3), np.float32)
    # The attribute is copied in one piece, which is many times faster than `mesh.vertices`.
    positions = untyped(mesh.attributes["position"]).data
    coordinates: Singles = read_array(positions, "vector", np.float32, 3)
    return coordinates


def shape_keys(data: object) -> list[ShapeKey]:
    """Return the shape keys of an object's data, which may be of a type that has none."""
    key = getattr(data, "shape_keys", None)
    if key is None:
        return []
    return list(key.key_blocks)


def _c_type(elements: Any, name: str, dtype: type) -> type:
    """Return the C type in which Blender copies a property that the caller wants as `dtype`.

    With any other type, `foreach_get` makes a Python object of each value, which is about a hundred
    times slower. Even `np.int32` will not do, because on Windows numpy 1 takes it for a C long.
    """
    if not issubclass(dtype, np.integer) or not len(elements):
        return dtype
    element = elements[0]
    definition = element.bl_rna.properties[name]
    if definition.type == "ENUM":
        # Python cannot ask how an enum is stored. These two structures store theirs as bytes.
        return np.ubyte if isinstance(element, Keyframe | BezierSplinePoint) else np.intc
    if definition.type != "INT":
        return dtype
    if definition.subtype == "UNSIGNED":
        return np.uintc
    if definition.hard_min == np.iinfo(np.byte).min:
        return np.byte
    return np.intc
