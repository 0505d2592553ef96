"""The properties that hold a scene's saved axes, and the version of all that the add-on stores.

Their names and meanings are the file format; see docs/architecture.md.
"""

from contextlib import nullcontext
from itertools import count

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

FORMAT_VERSION = 2
_PROPERTY = "rotate_axis_angle_store"


class RotateAxisAngleSavedAxis(PropertyGroup):
    name: StringProperty(name="Name", update=calling(__name__, "keep_name_distinct"))
    line: StringProperty(
        description="Direction and pivot in the anchor's space, as text for the sake of its digits",
        default="0 0 1 0 0 0",
    )
    anchor: PointerProperty(
        name="Follow",
        description="An object that the axis moves with",
        type=Object,
        update=calling(__name__, "rebind"),
    )
    anchor_matrix: FloatVectorProperty(
        description="Where the anchor was last seen, row by row, for when it has been deleted",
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
    store: RotateAxisAngleStore = getattr(scene, _PROPERTY)
    return store


def stamp(scene: Scene) -> None:
    store = store_of(scene)
    store.format_version = max(store.format_version, FORMAT_VERSION)


def unused_name(name: str, taken: set[str]) -> str:
    numbered = (f"{name}.{number:03}" for number in count(1))
    return next(each for each in numbered if each not in taken) if name in taken else name


def world_in(scene: Scene, anchor: Object) -> Floats:
    """Where the anchor is at that scene's frame."""
    context = current_context()
    elsewhere = {"scene": scene, "view_layer": scene.view_layers[0]}
    visit = nullcontext() if scene == context.scene else context.temp_override(**elsewhere)
    with visit, evaluation.evaluated([anchor]):
        found = anchor.evaluated_get(context.evaluated_depsgraph_get())
        return np.array(found.matrix_world, np.float64)


def last_seen(item: RotateAxisAngleSavedAxis) -> Floats:
    return np.array(item.anchor_matrix, np.float64).reshape(4, 4)


def placed(item: RotateAxisAngleSavedAxis, world: Floats) -> Axis:
    """The axis, with its anchor at this world matrix."""
    direction, pivot = np.array(item.line.split(), np.float64).reshape(2, 3)
    return Axis(world[:3, :3] @ direction, transform_points(world, pivot))


def store_line(item: RotateAxisAngleSavedAxis, axis: Axis, world: Floats) -> None:
    columns = np.array([axis.direction, axis.pivot - world[:3, 3]]).T
    local = np.linalg.solve(world[:3, :3], columns)
    item.line = " ".join(map(repr, local.T.ravel().tolist()))
    item.anchor_matrix = world.ravel().tolist()


def keep_name_distinct(item: RotateAxisAngleSavedAxis) -> None:
    taken = {other.name for other in store_of(untyped(item.id_data)).axes if other != item}
    if not item.name or item.name in taken:
        item.name = unused_name(item.name or "Axis", taken)


def rebind(item: RotateAxisAngleSavedAxis) -> None:
    """The axis stays where it is, and is stored anew in its new anchor's space."""
    axis = placed(item, last_seen(item))
    world = world_in(untyped(item.id_data), item.anchor) if item.anchor else np.eye(4)
    if is_invertible(world):
        store_line(item, axis, world)
    else:
        store_line(item, axis, np.eye(4))
        item.anchor = None


def active_name(scene: Scene) -> str:
    """Of the list's active row, if it has one."""
    store = store_of(scene)
    return store.axes[store.active_index].name if 0 <= store.active_index < len(store.axes) else ""
