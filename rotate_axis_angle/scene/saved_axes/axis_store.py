"""The properties that hold a scene's saved axes, and the version of all that the add-on stores.

Their names and meanings are the file format, which docs/architecture.md describes. The *anchor* of
a saved axis is the object that it follows. The axis is stored in the local space of that object.
"""

import bpy
import numpy as np
from bpy.props import (
    CollectionProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Object, PropertyGroup, Scene

from ...core.axis import Axis
from ...core.vectors import Floats, is_invertible, transform_points
from ..stubs import current_context, untyped
from ..transforms import evaluation
from ..update_callbacks import calling

FORMAT_VERSION = 3
_PROPERTY = "rotate_axis_angle_store"


class RotateAxisAngleSavedAxis(PropertyGroup):
    name: StringProperty(name="Name", update=calling(__name__, "keep_name_distinct"))
    line: StringProperty(
        description="Direction and pivot in the followed object's space, as exact text",
        default="0 0 1 0 0 0",
    )
    anchor: PointerProperty(
        name="Follow",
        description="An object that the axis moves with",
        type=Object,
        update=calling(__name__, "change_anchor"),
    )
    anchor_matrix: FloatVectorProperty(
        description="Last world matrix of the followed object, for use after it is deleted",
        size=16,
        default=np.eye(4).ravel().tolist(),
        options=set(),
    )


class RotateAxisAngleStore(PropertyGroup):
    format_version: IntProperty(options=set())
    axes: CollectionProperty(type=RotateAxisAngleSavedAxis)
    active_index: IntProperty(name="Saved Axis", options=set())


def register() -> None:
    bpy.utils.register_class(RotateAxisAngleSavedAxis)
    bpy.utils.register_class(RotateAxisAngleStore)
    setattr(Scene, _PROPERTY, PointerProperty(type=RotateAxisAngleStore))


def unregister() -> None:
    delattr(Scene, _PROPERTY)
    bpy.utils.unregister_class(RotateAxisAngleStore)
    bpy.utils.unregister_class(RotateAxisAngleSavedAxis)


def is_registered() -> bool:
    return hasattr(Scene, _PROPERTY)


def store_of(scene: Scene) -> RotateAxisAngleStore:
    """Return the property group that holds the scene's saved axes. It must be registered."""
    store: RotateAxisAngleStore = getattr(scene, _PROPERTY)
    return store


def stamp(scene: Scene) -> None:
    """Record that this release has written to the scene. A higher format version is kept."""
    store = store_of(scene)
    store.format_version = max(store.format_version, FORMAT_VERSION)


def active_name(scene: Scene) -> str:
    """Return the name of the axis that is active in the list, or "" if none is."""
    store = store_of(scene)
    if 0 <= store.active_index < len(store.axes):
        name: str = store.axes[store.active_index].name
        return name
    return ""


def unused_name(name: str, taken: set[str]) -> str:
    """Return the name. If it is taken, add the first free number, as in "Axis.001"."""
    candidate = name
    number = 0
    while candidate in taken:
        number += 1
        candidate = f"{name}.{number:03}"
    return candidate


def world_matrix_in(scene: Scene, anchor: Object | None) -> Floats:
    """Return the anchor's world matrix at that scene's frame. Without an anchor, the identity."""
    if anchor is None:
        return np.eye(4)
    context = current_context()
    if scene == context.scene:
        return _evaluated_world_matrix(anchor)
    with context.temp_override(scene=scene, view_layer=scene.view_layers[0]):
        return _evaluated_world_matrix(anchor)


def _evaluated_world_matrix(obj: Object) -> Floats:
    with evaluation.evaluated([obj]):
        evaluated = obj.evaluated_get(current_context().evaluated_depsgraph_get())
        return np.array(evaluated.matrix_world, np.float64)


def last_world_matrix(item: RotateAxisAngleSavedAxis) -> Floats:
    """Return the world matrix that was last recorded for the item's anchor."""
    return np.array(item.anchor_matrix, np.float64).reshape(4, 4)


def read_axis(item: RotateAxisAngleSavedAxis, world: Floats) -> Axis:
    """Return the item's axis in world space, given the world matrix of its anchor."""
    direction, pivot = np.array(item.line.split(), np.float64).reshape(2, 3)
    return Axis(world[:3, :3] @ direction, transform_points(world, pivot))


def write_axis(item: RotateAxisAngleSavedAxis, axis: Axis, world: Floats) -> None:
    """Store an axis that is in world space, given the world matrix of the item's anchor."""
    columns = np.array([axis.direction, axis.pivot - world[:3, 3]]).T
    direction, pivot = np.linalg.solve(world[:3, :3], columns).T.tolist()
    item.line = " ".join(repr(number) for number in direction + pivot)
    item.anchor_matrix = world.ravel().tolist()


def keep_name_distinct(item: RotateAxisAngleSavedAxis) -> None:
    """Correct a name that is empty or taken. Blender calls this when the name has changed."""
    axes = store_of(untyped(item.id_data)).axes
    taken = {other.name for other in axes if other != item}
    if not item.name or item.name in taken:
        item.name = unused_name(item.name or "Axis", taken)


def change_anchor(item: RotateAxisAngleSavedAxis) -> None:
    """Keep the axis where it is. Blender calls this when the item has got another anchor."""
    axis = read_axis(item, last_world_matrix(item))
    world = world_matrix_in(untyped(item.id_data), item.anchor)
    if is_invertible(world):
        write_axis(item, axis, world)
    else:  # An object with zero scale has no local space to store the axis in.
        write_axis(item, axis, np.eye(4))
        item.anchor = None
