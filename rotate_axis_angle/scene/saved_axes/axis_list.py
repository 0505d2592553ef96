"""Save, recall and keep track of a scene's named axes."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import Floats, is_invertible
from ..journal import Journal
from ..transforms import evaluation
from . import axis_store
from .axis_store import (
    FORMAT_VERSION,
    RotateAxisAngleSavedAxis,
    RotateAxisAngleStore,
    last_seen,
    placed,
    store_line,
    store_of,
    world_in,
)


@contextmanager
def _declared() -> Iterator[None]:
    """Without the add-on enabled, the store is declared just for the moment."""
    borrowed = not axis_store.is_registered()
    if borrowed:
        axis_store.register()
    try:
        yield
    finally:
        if borrowed:
            axis_store.unregister()


@contextmanager
def _opened(scene: Scene, *, to_edit: bool) -> Iterator[RotateAxisAngleStore]:
    with _declared():
        store = store_of(scene)
        if store.format_version > FORMAT_VERSION:
            raise RotationError(
                "A newer release of this add-on saved these axes; update the add-on"
            )
        if to_edit and not scene.is_editable:
            raise RotationError(f'The scene "{scene.name}" is linked from a library; make it local')
        yield store
        if to_edit:
            axis_store.stamp(scene)


def save(scene: Scene, name: str, axis: Axis, anchor: Object | None) -> None:
    """Add an axis, or replace the one of that name."""
    _require_name(name)
    world = world_in(scene, anchor) if anchor else np.eye(4)
    if anchor and not is_invertible(world):
        raise RotationError(f'"{anchor.name}" has zero scale; give it a size')
    with _opened(scene, to_edit=True) as store:
        if name not in store.axes:
            store.axes.add().name = name
        item = store.axes[name]
        item.anchor = anchor
        store_line(item, axis, world)
        store.active_index = store.axes.find(name)


def names(scene: Scene) -> list[str]:
    with _opened(scene, to_edit=False) as store:
        return [item.name for item in store.axes]


def recall(scene: Scene, name: str) -> Axis:
    with _opened(scene, to_edit=False) as store:
        item: RotateAxisAngleSavedAxis = store.axes[_index(store, name)]
        follows = item.anchor and not _is_deleted(item.anchor)
        world = world_in(scene, item.anchor) if follows else last_seen(item)
        return placed(item, world if is_invertible(world) else last_seen(item))


def rename(scene: Scene, name: str, new_name: str) -> None:
    _require_name(new_name)
    with _opened(scene, to_edit=True) as store:
        if new_name != name and new_name in store.axes:
            raise RotationError(f'There is a saved axis "{new_name}" already; choose another name')
        store.axes[_index(store, name)].name = new_name


def remove(scene: Scene, name: str) -> None:
    with _opened(scene, to_edit=True) as store:
        store.axes.remove(_index(store, name))
        store.active_index = max(0, min(store.active_index, len(store.axes) - 1))


@contextmanager
def keep_in_place(objects: Collection[Object], journal: Journal) -> Iterator[None]:
    """The axes that follow these objects stay where they are, while the block moves the objects."""
    with _declared():
        following = [(scene, item.name, item.anchor) for scene, item in _anchored()]
    kept = [(s, name, recall(s, name), obj) for s, name, obj in following if obj in objects]

    def put_back() -> None:
        with _declared():
            for scene, name, axis, anchor in kept:
                if is_invertible(world := world_in(scene, anchor)):
                    store_line(store_of(scene).axes[name], axis, world)

    journal.record(put_back)  # It runs once the objects are back.
    yield
    put_back()


def track_anchors() -> None:
    """Note where the anchors are, and let go of deleted ones, which the lists keep in the file."""
    items = [item for _, item in _anchored()]
    disabled = evaluation.not_evaluated([item.anchor for item in items])
    for item in items:
        if item.anchor in disabled and _is_deleted(item.anchor):
            item.anchor = None
        elif (world := _world_now(item.anchor, item.anchor in disabled)) is not None:
            seen = world.astype(np.float32)
            if is_invertible(world) and not np.array_equal(seen, last_seen(item)):
                item.anchor_matrix = seen.ravel().tolist()


def _anchored() -> list[tuple[Scene, RotateAxisAngleSavedAxis]]:
    """In every scene, since an anchor can belong to another scene than its axis."""
    scenes = [scene for scene in bpy.data.scenes if scene.is_editable]
    scenes = [scene for scene in scenes if store_of(scene).format_version <= FORMAT_VERSION]
    return [(scene, item) for scene in scenes for item in store_of(scene).axes if item.anchor]


def _is_deleted(anchor: Object) -> bool:
    """Its count of users cannot tell: other lists, and copies that Blender keeps, hold it too."""
    return not anchor.users_collection


def _world_now(obj: Object, is_disabled: bool) -> Floats | None:
    """As far as it is known without evaluating. A disabled object's `matrix_world` is stale."""
    if not is_disabled:
        return np.array(obj.matrix_world, np.float64)
    if obj.animation_data or obj.constraints or (obj.parent and obj.parent_type != "OBJECT"):
        return None
    basis = np.array(obj.matrix_basis, np.float64)
    if obj.parent is None:
        return basis
    above = _world_now(obj.parent, bool(evaluation.not_evaluated([obj.parent])))
    return None if above is None else above @ np.array(obj.matrix_parent_inverse) @ basis


def _require_name(name: object) -> None:
    if not isinstance(name, str) or not name or "\0" in name:
        raise RotationError("A saved axis needs a name; give it some text")


def _index(store: RotateAxisAngleStore, name: str) -> int:
    for index, item in enumerate(store.axes):
        if item.name == name:
            return index
    raise RotationError(f'There is no saved axis "{name}"; choose one from the list')
