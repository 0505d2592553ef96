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
    last_world_matrix,
    read_axis,
    store_of,
    world_matrix_in,
    write_axis,
)


def save(scene: Scene, name: str, axis: Axis, anchor: Object | None) -> None:
    """Add an axis, or replace the one of that name. It follows the anchor, if there is one."""
    _require_name(name)
    world = world_matrix_in(scene, anchor)
    if anchor is not None and not is_invertible(world):
        raise RotationError(f'"{anchor.name}" has zero scale; give it a size')
    with _open_store(scene, to_edit=True) as store:
        if name not in store.axes:
            store.axes.add().name = name
        item = store.axes[name]
        item.anchor = anchor
        write_axis(item, axis, world)
        store.active_index = store.axes.find(name)


def names(scene: Scene) -> list[str]:
    """Return the names of the scene's saved axes, in the order of the list."""
    with _open_store(scene, to_edit=False) as store:
        return [item.name for item in store.axes]


def recall(scene: Scene, name: str) -> Axis:
    """Return a saved axis in world space.

    If its anchor is deleted or has zero scale, the axis is where that anchor last took it.
    """
    with _open_store(scene, to_edit=False) as store:
        item: RotateAxisAngleSavedAxis = store.axes[_require_index(store, name)]
        if item.anchor and not _is_deleted(item.anchor):
            world = world_matrix_in(scene, item.anchor)
            if is_invertible(world):
                return read_axis(item, world)
        return read_axis(item, last_world_matrix(item))


def rename(scene: Scene, name: str, new_name: str) -> None:
    """Rename a saved axis. Raises `RotationError` if the new name is taken."""
    _require_name(new_name)
    with _open_store(scene, to_edit=True) as store:
        if new_name != name and new_name in store.axes:
            raise RotationError(f'There is a saved axis "{new_name}" already; choose another name')
        store.axes[_require_index(store, name)].name = new_name


def remove(scene: Scene, name: str) -> None:
    """Remove a saved axis, and keep the active row within the list."""
    with _open_store(scene, to_edit=True) as store:
        store.axes.remove(_require_index(store, name))
        store.active_index = max(0, min(store.active_index, len(store.axes) - 1))


@contextmanager
def keep_in_place(objects: Collection[Object], journal: Journal) -> Iterator[None]:
    """Keep the axes that follow these objects in place, while the `with` block moves them."""
    kept = []
    with _store_registered():
        for scene, item in _items_with_anchors():
            if item.anchor in objects:
                kept.append((scene, item.name, item.anchor, recall(scene, item.name)))

    def put_back() -> None:
        with _store_registered():
            for scene, name, anchor, axis in kept:
                world = world_matrix_in(scene, anchor)
                if is_invertible(world):
                    write_axis(store_of(scene).axes[name], axis, world)

    # This is recorded before the objects move, so a rollback runs it after they have moved back.
    journal.record(put_back)
    yield
    put_back()


def track_anchors() -> None:
    """Record the world matrix of every anchor, so that its axis stays there if it is deleted.

    Pointers to deleted anchors are cleared, because they would keep those objects in the file.
    """
    items = [item for _, item in _items_with_anchors()]
    disabled = evaluation.not_evaluated([item.anchor for item in items])
    for item in items:
        is_disabled = item.anchor in disabled
        if is_disabled and _is_deleted(item.anchor):
            item.anchor = None
            continue
        world = _known_world_matrix(item.anchor, is_disabled)
        if world is None or not is_invertible(world):
            continue
        as_stored = world.astype(np.float32)
        if not np.array_equal(as_stored, last_world_matrix(item)):
            item.anchor_matrix = as_stored.ravel().tolist()


@contextmanager
def _store_registered() -> Iterator[None]:
    """Register the store's properties during the `with` block, if the add-on is not enabled."""
    if axis_store.is_registered():
        yield
        return
    axis_store.register()
    try:
        yield
    finally:
        axis_store.unregister()


@contextmanager
def _open_store(scene: Scene, *, to_edit: bool) -> Iterator[RotateAxisAngleStore]:
    """Give the scene's store to a `with` block, or raise `RotationError` if it cannot be used."""
    with _store_registered():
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


def _items_with_anchors() -> list[tuple[Scene, RotateAxisAngleSavedAxis]]:
    """Return each editable saved axis that follows an object, with its scene.

    All scenes are searched, because an axis of one scene can follow an object of another.
    """
    found = []
    for scene in bpy.data.scenes:
        store = store_of(scene)
        if scene.is_editable and store.format_version <= FORMAT_VERSION:
            found += [(scene, item) for item in store.axes if item.anchor]
    return found


def _is_deleted(anchor: Object) -> bool:
    """Return whether the user has deleted the object, which leaves it in no collection.

    `users` cannot tell, since it also counts saved axes, and Blender's hidden copies of them.
    """
    return not anchor.users_collection


def _known_world_matrix(obj: Object, is_disabled: bool) -> Floats | None:
    """Return the object's world matrix, or None if only evaluating the object could give it."""
    if not is_disabled:
        return np.array(obj.matrix_world, np.float64)

    # The `matrix_world` of a disabled object is out of date, so compute it where that is simple.
    has_special_parent = obj.parent is not None and obj.parent_type != "OBJECT"
    if obj.animation_data or obj.constraints or has_special_parent:
        return None
    basis = np.array(obj.matrix_basis, np.float64)
    if obj.parent is None:
        return basis
    is_parent_disabled = bool(evaluation.not_evaluated([obj.parent]))
    parent_world = _known_world_matrix(obj.parent, is_parent_disabled)
    if parent_world is None:
        return None
    world: Floats = parent_world @ np.array(obj.matrix_parent_inverse) @ basis
    return world


def _require_name(name: str) -> None:
    if not name:
        raise RotationError("A saved axis needs a name; give it some text")


def _require_index(store: RotateAxisAngleStore, name: str) -> int:
    """Return the row of the axis with this name, or raise `RotationError`."""
    for index, item in enumerate(store.axes):
        if item.name == name:
            return index
    raise RotationError(f'There is no saved axis "{name}"; choose one from the list')
