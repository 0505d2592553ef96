"""What a key or a button means to an eyedropper or the dial, in the user's own keymap.

An add-on cannot have a modal keymap, so this reads those of Blender's eyedroppers and transforms.
"""

from bpy.types import Event, KeyMapItem, UILayout

from ...scene.stubs import Context, not_none, untyped
from ..modal_display import Hints

_VIEW_OPERATORS = tuple(
    f"view3d.{name}" for name in ("view", "rotate", "move", "zoom", "dolly", "ndof", "navigate")
)
_MODIFIERS = ("ctrl", "shift", "alt", "oskey")
_WHEEL = {"WHEELUPMOUSE", "WHEELDOWNMOUSE", "WHEELINMOUSE", "WHEELOUTMOUSE"}
_ICONS = {
    "LEFTMOUSE": "MOUSE_LMB",
    "MIDDLEMOUSE": "MOUSE_MMB",
    "RIGHTMOUSE": "MOUSE_RMB",
    "RET": "EVENT_RETURN",
    "SPACE": "EVENT_SPACEKEY",
}


class Keymap:
    def __init__(
        self,
        context: Context,
        name: str = "Eyedropper Modal Map",
        confirming: tuple[str, ...] = ("SAMPLE_BEGIN", "SAMPLE_CONFIRM"),
    ) -> None:
        modal = _items(context, name)
        self._takes = [
            item for meaning in confirming for item in modal if item.propvalue == meaning
        ]
        self._cancels = [item for item in modal if untyped(item).propvalue == "CANCEL"]
        self._navigation = [item for item in _items(context, "3D View") if _moves_the_view(item)]

    def takes(self, event: Event) -> bool:
        return event.value == "PRESS" and any(_matches(item, event) for item in self._takes)

    def cancels(self, event: Event) -> bool:
        # Esc always does, so that no keymap can trap the user.
        bound = event.type == "ESC" or any(_matches(item, event) for item in self._cancels)
        return bound and event.value == "PRESS"

    def navigates(self, event: Event) -> bool:
        return any(_matches(item, event) for item in self._navigation)

    def hints(self, own: Hints, navigation: bool = True) -> Hints:
        """An eyedropper's own, with the user's button for the left one, and then the usual ones."""
        orbits = [item for item in self._navigation if item.idname == "view3d.rotate"]
        hints: Hints = []
        for icon, text in own:
            hints += _hint(self._takes, text) if icon == "MOUSE_LMB" else [(icon, text)]
        return [
            *hints,
            *_hint(orbits if navigation else [], "Navigate"),
            *_hint(self._cancels, "Cancel"),
        ]


def _items(context: Context, name: str) -> list[KeyMapItem]:
    keymap = not_none(context.window_manager.keyconfigs.user).keymaps.get(name)
    return [item for item in keymap.keymap_items if item.active] if keymap else []


def _moves_the_view(item: KeyMapItem) -> bool:
    if item.idname == "wm.call_menu_pie":
        return bool(untyped(item.properties).name == "VIEW3D_MT_view_pie")
    return item.idname.startswith(_VIEW_OPERATORS) or item.idname == "view3d.localview"


def _matches(item: KeyMapItem, event: Event) -> bool:
    """Press or release alike, since Blender makes its clicks and drags out of both."""
    if item.type != event.type and not {item.type, event.type} <= _WHEEL:
        return False
    return all(getattr(item, name) in (-1, getattr(event, name)) for name in _MODIFIERS)


def _hint(items: list[KeyMapItem], text: str) -> Hints:
    """For the first item that has an icon."""
    icons = untyped(UILayout).bl_rna.functions["label"].parameters["icon"].enum_items
    for item in items:
        if (icon := _ICONS.get(item.type, f"EVENT_{item.type}")) in icons:
            held = [name for name in _MODIFIERS[:3] if getattr(item, name) == 1]
            return [*((f"EVENT_{name.upper()}", " ") for name in held), (icon, text)]
    return []
