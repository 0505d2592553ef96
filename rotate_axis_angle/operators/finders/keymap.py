"""What a key or a button means to an eyedropper or the dial, in the user's own keymap.

An add-on cannot have a modal keymap, so this reads those of Blender's eyedroppers and transforms.
"""

from bpy.types import Event, KeyMapItem, UILayout

from ...scene.stubs import Context, not_none, untyped
from ..modal_display import Hints
from ..translation import iface_

_VIEW_OPERATOR_PREFIXES = (
    "view3d.view",
    "view3d.rotate",
    "view3d.move",
    "view3d.zoom",
    "view3d.dolly",
    "view3d.ndof",
    "view3d.navigate",
)
_MODIFIER_KEYS = ("ctrl", "shift", "alt", "oskey")
_MODIFIER_ICONS = {"ctrl": "EVENT_CTRL", "shift": "EVENT_SHIFT", "alt": "EVENT_ALT"}
_HELD_OR_NOT = -1
"""A keymap item has this value for a modifier key that does not matter to it."""

_WHEEL_EVENTS = {"WHEELUPMOUSE", "WHEELDOWNMOUSE", "WHEELINMOUSE", "WHEELOUTMOUSE"}
_ICONS = {
    "LEFTMOUSE": "MOUSE_LMB",
    "MIDDLEMOUSE": "MOUSE_MMB",
    "RIGHTMOUSE": "MOUSE_RMB",
    "RET": "EVENT_RETURN",
    "SPACE": "EVENT_SPACEKEY",
}
"""The icon of any other key is "EVENT_" followed by its name."""


class Keymap:
    """One of Blender's modal keymaps. `confirming` names its actions that count as a click."""

    def __init__(
        self,
        context: Context,
        name: str = "Eyedropper Modal Map",
        confirming: tuple[str, ...] = ("SAMPLE_BEGIN", "SAMPLE_CONFIRM"),
    ) -> None:
        items = _active_items(context, name)
        self._confirming = []
        for action in confirming:
            self._confirming += [item for item in items if item.propvalue == action]
        self._canceling = [item for item in items if untyped(item).propvalue == "CANCEL"]
        self._navigating = list(filter(_moves_the_view, _active_items(context, "3D View")))

    def confirms(self, event: Event) -> bool:
        return event.value == "PRESS" and any(_matches(item, event) for item in self._confirming)

    def cancels(self, event: Event) -> bool:
        if event.value != "PRESS":
            return False
        # Esc always cancels, so that no keymap can trap the user.
        return event.type == "ESC" or any(_matches(item, event) for item in self._canceling)

    def navigates(self, event: Event) -> bool:
        return any(_matches(item, event) for item in self._navigating)

    def confirm_hint(self, text: str) -> Hints:
        return _hint(self._confirming, text)

    def cancel_hint(self) -> Hints:
        return _hint(self._canceling, iface_("Cancel"))

    def navigate_hint(self) -> Hints:
        orbiting = [item for item in self._navigating if item.idname == "view3d.rotate"]
        return _hint(orbiting, iface_("Navigate"))


def _active_items(context: Context, name: str) -> list[KeyMapItem]:
    keymap = not_none(context.window_manager.keyconfigs.user).keymaps.get(name)
    if keymap is None:
        return []
    return [item for item in keymap.keymap_items if item.active]


def _moves_the_view(item: KeyMapItem) -> bool:
    if item.idname == "wm.call_menu_pie":
        return bool(untyped(item.properties).name == "VIEW3D_MT_view_pie")
    return item.idname.startswith(_VIEW_OPERATOR_PREFIXES) or item.idname == "view3d.localview"


def _matches(item: KeyMapItem, event: Event) -> bool:
    """Return whether the event has the item's key and modifier keys.

    A press and a release both match, because Blender makes its clicks and drags out of both.
    """
    both_are_the_wheel = item.type in _WHEEL_EVENTS and event.type in _WHEEL_EVENTS
    if item.type != event.type and not both_are_the_wheel:
        return False
    return all(getattr(item, key) in (_HELD_OR_NOT, getattr(event, key)) for key in _MODIFIER_KEYS)


def _hint(items: list[KeyMapItem], text: str) -> Hints:
    """Return the hint for the first item whose key has an icon, after its modifier keys."""
    all_icons = untyped(UILayout).bl_rna.functions["label"].parameters["icon"].enum_items
    for item in items:
        icon = _ICONS.get(item.type, f"EVENT_{item.type}")
        if icon in all_icons:
            held = [key for key in _MODIFIER_ICONS if getattr(item, key) == 1]
            return [(_MODIFIER_ICONS[key], " ") for key in held] + [(icon, text)]
    return []
