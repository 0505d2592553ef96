"""Keeps what the add-on remembers in step with the file."""

from collections.abc import Callable

import bpy
from bpy.app.handlers import persistent
from bpy.types import Collection, Depsgraph, Mesh, Object, Scene

from ..operators import modal_display
from ..scene import saved_axes, saved_axis_store
from ..scene.finders import evaluated_mesh
from .viewport import preview


def _on_update(scene: Scene, depsgraph: Depsgraph) -> None:
    saved_axes.track_anchors()
    # Editing a field updates the scene alone, and must not cost a new outline.
    dragging = modal_display.display and modal_display.display.applied
    updates = depsgraph.updates if preview.remembers() and not dragging else ()
    if any(isinstance(update.id, Object | Mesh | Collection) for update in updates):
        preview.forget()


def _on_jump(scene: Scene, *_: object) -> None:
    saved_axes.track_anchors()
    preview.forget()


def _on_load(*_: object) -> None:
    preview.forget()
    evaluated_mesh.forget()


def _on_save(*_: object) -> None:
    for scene in bpy.data.scenes:
        if scene.is_editable and scene.is_property_set("rotate_axis_angle"):
            saved_axis_store.stamp(scene)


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
