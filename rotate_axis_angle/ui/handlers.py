"""Keeps what the add-on remembers in step with the file."""

from collections.abc import Callable

import bpy
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ..operators.finders import tool_hover
from ..scene.finders import pick_surfaces
from ..scene.preview import ghost_shapes
from ..scene.saved_axes import axis_list, axis_store
from .viewport import preview


def _on_update(scene: Scene, depsgraph: Depsgraph) -> None:
    axis_list.track_anchors()
    if bpy.app.background:  # Nothing is drawn, and scripts should not pay for it.
        return
    ghost_shapes.forget_changed(depsgraph)
    # Editing a field or hiding an object updates the scene alone, and must not cost a new ghost.
    changed = any(not isinstance(update.id, Scene) for update in depsgraph.updates)
    tool_hover.forget(outcomes=changed)
    if changed:
        preview.forget()


def _on_jump(*_: object) -> None:
    axis_list.track_anchors()
    _forget()


def _on_load(*_: object) -> None:
    _forget()
    pick_surfaces.forget()


def _forget() -> None:
    for cache in (ghost_shapes, preview, tool_hover):
        cache.forget()


def _on_save(*_: object) -> None:
    for scene in bpy.data.scenes:
        if scene.is_editable and scene.is_property_set("rotate_axis_angle"):
            axis_store.stamp(scene)


_HANDLERS: dict[str, Callable[..., None]] = {
    "depsgraph_update_post": _on_update,
    "frame_change_post": _on_jump,
    "undo_post": _on_jump,
    "redo_post": _on_jump,
    "load_post": _on_load,
    "save_pre": _on_save,
}


def register() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).append(persistent(handler))


def unregister() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
    _on_load()
