"""The scene's list of named axes, and the version of all that the add-on stores in a file.

The names and meanings of these properties are the file format; see docs/architecture.md.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import count
from typing import Any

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

from ..core.axis import Axis
from ..core.checks import RotationError
from ..core.vectors import Floats, inverse, moved
from . import saved_axis_callbacks
from .transforms import evaluation

FORMAT_VERSION = 1
_PROPERTY = "rotate_axis_angle_store"


def keep_name_distinct(item: Any) -> None:
    taken = {other.name for other in getattr(item.id_data, _PROPERTY).axes if other != item}
    if not item.name or item.name in taken:
        item.name = unused_name(item.name or "Axis", taken)


def rebind(item: Any) -> None:
    """The axis stays where it is, and is stored anew in its new anchor's space."""
    axis = _placed(item, _last_seen(item))
    world = _world(item.id_data, item.anchor) if item.anchor else np.eye(4)
    if _has_size(world):
        _store_line(item, axis, world)
    else:
        _store_line(item, axis, np.eye(4))
        item.anchor = None


class RotateAxisAngleSavedAxis(PropertyGroup):
    name: StringProperty(name="Name", update=saved_axis_callbacks.on_rename)
    line: StringProperty(
        description="Direction and pivot in the anchor's space, as text for the sake of its digits",
        default="0 0 1 0 0 0",
    )
    anchor: PointerProperty(
        name="Follow",
        description="An object that the axis moves with",
        type=Object,
        update=saved_axis_callbacks.on_attach,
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
    setattr(bpy.types.Scene, _PROPERTY, PointerProperty(type=RotateAxisAngleStore))


def unregister() -> None:
    delattr(bpy.types.Scene, _PROPERTY)
    bpy.utils.unregister_class(RotateAxisAngleStore)
    bpy.utils.unregister_class(RotateAxisAngleSavedAxis)


def store_of(scene: Any) -> Any:
    return getattr(scene, _PROPERTY)


@contextmanager
def _opened(scene: Scene, *, to_edit: bool) -> Iterator[Any]:
    """The scene's store. Without the add-on enabled, it is declared just for the moment."""
    borrowed = not hasattr(bpy.types.Scene, _PROPERTY)
    if borrowed:
        register()
    try:
        store = store_of(scene)
        if store.format_version > FORMAT_VERSION:
            raise RotationError(
                "A newer release of this add-on saved these axes; update the add-on"
            )
        if to_edit and not scene.is_editable:
            raise RotationError(f'The scene "{scene.name}" is linked from a library; make it local')
        yield store
        if to_edit:
            stamp(scene)
    finally:
        if borrowed:
            unregister()


def stamp(scene: Scene) -> None:
    store = store_of(scene)
    store.format_version = max(store.format_version, FORMAT_VERSION)


def unused_name(name: str, taken: set[str]) -> str:
    numbered = (f"{name}.{number:03}" for number in count(1))
    return next(each for each in numbered if each not in taken) if name in taken else name


def save(scene: Any, name: str, axis: Axis, anchor: Object | None) -> None:
    """Add an axis, or replace the one of that name."""
    _require_name(name)
    world = _world(scene, anchor) if anchor else np.eye(4)
    if anchor and not _has_size(world):
        raise RotationError(f'"{anchor.name}" has zero scale; give it a size')
    with _opened(scene, to_edit=True) as store:
        if name not in store.axes:
            store.axes.add().name = name
        item = store.axes[name]
        item.anchor = anchor
        _store_line(item, axis, world)
        store.active_index = store.axes.find(name)


def names(scene: Any) -> list[str]:
    with _opened(scene, to_edit=False) as store:
        return [item.name for item in store.axes]


def recall(scene: Any, name: str) -> Axis:
    with _opened(scene, to_edit=False) as store:
        item = store.axes[_index(store, name)]
        world = _world(scene, item.anchor) if item.anchor else _last_seen(item)
        return _placed(item, world if _has_size(world) else _last_seen(item))


def rename(scene: Scene, name: str, new_name: str) -> None:
    _require_name(new_name)
    with _opened(scene, to_edit=True) as store:
        if new_name != name and new_name in store.axes:
            raise RotationError(f'There is a saved axis "{new_name}" already; choose another name')
        store.axes[_index(store, name)].name = new_name


def remove(scene: Any, name: str) -> None:
    with _opened(scene, to_edit=True) as store:
        store.axes.remove(_index(store, name))
        store.active_index = max(0, min(store.active_index, len(store.axes) - 1))


def track_anchors(scene: Scene) -> None:
    """Note where the anchors are, and let go of deleted ones that only this list keeps alive."""
    items = [item for item in store_of(scene).axes if item.anchor] if scene.is_editable else []
    for item in items:
        anchor, world = item.anchor, np.array(item.anchor.matrix_world, np.float64)
        if _has_size(world) and not np.array_equal(world, _last_seen(item)):
            item.anchor_matrix = world.ravel().tolist()
        if anchor.users <= sum(other.anchor == anchor for other in items):
            item.anchor = None


def _require_name(name: object) -> None:
    if not isinstance(name, str) or not name or "\0" in name:
        raise RotationError("A saved axis needs a name; give it some text")


def _index(store: Any, name: str) -> int:
    for index, item in enumerate(store.axes):
        if item.name == name:
            return index
    raise RotationError(f'There is no saved axis "{name}"; choose one from the list')


def _world(scene: Any, anchor: Object) -> Floats:
    """Where the anchor is at that scene's frame."""
    context: Any = bpy.context
    elsewhere = {"scene": scene, "view_layer": scene.view_layers[0]}
    visit = nullcontext() if scene == context.scene else context.temp_override(**elsewhere)
    with visit, evaluation.evaluated([anchor]):
        found = anchor.evaluated_get(context.evaluated_depsgraph_get())
        return np.array(found.matrix_world, np.float64)


def _has_size(world: Floats) -> bool:
    return bool(inverse(world[None, :3, :3])[1][0])


def _last_seen(item: Any) -> Floats:
    return np.array(item.anchor_matrix, np.float64).reshape(4, 4)


def _placed(item: Any, world: Floats) -> Axis:
    direction, pivot = np.array(item.line.split(), np.float64).reshape(2, 3)
    return Axis(world[:3, :3] @ direction, moved(world, pivot))


def _store_line(item: Any, axis: Axis, world: Floats) -> None:
    local = np.linalg.solve(world[:3, :3], np.array([axis.direction, axis.pivot - world[:3, 3]]).T)
    item.line = " ".join(map(repr, local.T.ravel().tolist()))
    item.anchor_matrix = world.ravel().tolist()
