"""The shortcut for Pick and Turn."""

from bpy.types import KeyMap, KeyMapItem, UILayout

from ..operators.translation import iface_
from ..scene.stubs import Context, current_context, not_none, untyped

_KEYMAP = "3D View"
_OPERATOR = "rotate_axis_angle.pick_and_turn"

_added: list[tuple[KeyMap, KeyMapItem]] = []


def draw(context: Context, layout: UILayout) -> None:
    """Draw the user's own copy of the shortcut, so that a change is saved with the keymap."""
    keymap = not_none(context.window_manager.keyconfigs.user).keymaps.get(_KEYMAP)
    if keymap is None:
        return
    for item in keymap.keymap_items:
        if item.idname == _OPERATOR:
            layout.prop(item, "type", text=iface_("Pick and Turn"), full_event=True)


def register() -> None:
    config = current_context().window_manager.keyconfigs.addon
    if config is None:  # Blender runs in the background.
        return
    keymap = config.keymaps.new(_KEYMAP, space_type="VIEW_3D")
    item = untyped(keymap.keymap_items).new(_OPERATOR, "R", "PRESS", shift=True, alt=True)
    _added.append((keymap, item))


def unregister() -> None:
    while _added:
        keymap, item = _added.pop()
        keymap.keymap_items.remove(item)
