"""Make the preview and the toolbar tool forget what they know when the scene changes."""

import bpy
from bpy.types import Depsgraph, Scene

from ...operators.finders import tool_hover
from ...scene.finders import pick_surfaces
from ...scene.preview import ghost_shapes
from ..handlers import Handlers, add_handlers, remove_handlers
from . import preview


def _forget_what_changed(scene: Scene, depsgraph: Depsgraph) -> None:
    if bpy.app.background:  # Nothing is drawn, and scripts should not pay for it.
        return
    ghost_shapes.forget_changed(depsgraph)
    # Editing a field or hiding an object updates only the scene, and must not cost a new ghost.
    data_changed = any(not isinstance(update.id, Scene) for update in depsgraph.updates)
    tool_hover.forget(outcomes=data_changed)
    if data_changed:
        preview.forget()


def _forget_the_scene(*_: object) -> None:
    ghost_shapes.forget()
    preview.forget()
    tool_hover.forget()


def _forget_the_file(*_: object) -> None:
    _forget_the_scene()
    pick_surfaces.forget()


_HANDLERS: Handlers = {
    "depsgraph_update_post": _forget_what_changed,
    "frame_change_post": _forget_the_scene,
    "undo_post": _forget_the_scene,
    "redo_post": _forget_the_scene,
    "load_post": _forget_the_file,
}


def register() -> None:
    add_handlers(_HANDLERS)


def unregister() -> None:
    remove_handlers(_HANDLERS)
    _forget_the_file()
