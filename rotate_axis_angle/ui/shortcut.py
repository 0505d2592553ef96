"""The shortcut for Pick and Turn."""

from bpy.types import KeyMap, KeyMapItem, UILayout

from ..scene.stubs import Context, current_context, not_none, untyped

_KEYMAP, _OPERATOR = "3D View", "rotate_axis_angle.pick_and_turn"

_added: list[tuple[KeyMap, KeyMapItem]] = []


def draw(context: Context, layout: UILayout) -> None:
    """The user's own copy of it, so that a change is saved with the keymap."""
    keymap = not_none(context.window_manager.keyconfigs.user).keymaps.get(_KEYMAP)
    items: list[KeyMapItem] = list(keymap.keymap_items) if keymap else []
    for item in items:
        if item.idname == _OPERATOR:
            layout.prop(item, "type", text="Pick and Turn", full_event=True)


def register() -> None:
    if (
        config := current_context().window_manager.keyconfigs.addon
    ):  # There is none in the background.
        keymap = config.keymaps.new(_KEYMAP, space_type="VIEW_3D")
        item = untyped(keymap.keymap_items).new(_OPERATOR, "R", "PRESS", shift=True, alt=True)
        _added.append((keymap, item))


def unregister() -> None:
    while _added:
        keymap, item = _added.pop()
        keymap.keymap_items.remove(item)
