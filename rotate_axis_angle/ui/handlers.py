"""The application handlers that keep the saved axes and the format's version up to date."""

from collections.abc import Callable

import bpy
from bpy.app.handlers import persistent

from ..scene.saved_axes import axis_list, axis_store

Handlers = dict[str, Callable[..., None]]
"""Functions by the name of their list in `bpy.app.handlers`."""


def add_handlers(handlers: Handlers) -> None:
    for name, handler in handlers.items():
        getattr(bpy.app.handlers, name).append(persistent(handler))


def remove_handlers(handlers: Handlers) -> None:
    for name, handler in handlers.items():
        getattr(bpy.app.handlers, name).remove(handler)


def _track_anchors(*_: object) -> None:
    axis_list.track_anchors()


def _store_format_version(*_: object) -> None:
    for scene in bpy.data.scenes:
        if scene.is_editable and scene.is_property_set("rotate_axis_angle"):
            axis_store.stamp(scene)


_HANDLERS: Handlers = {
    "depsgraph_update_post": _track_anchors,
    "frame_change_post": _track_anchors,
    "undo_post": _track_anchors,
    "redo_post": _track_anchors,
    "save_pre": _store_format_version,
}


def register() -> None:
    add_handlers(_HANDLERS)


def unregister() -> None:
    remove_handlers(_HANDLERS)
