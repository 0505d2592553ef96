"""The add-on's preferences: the sidebar tab, the colors and the shortcut."""

import bpy
from bpy.types import AddonPreferences

from ..operators.declarations import bool_property, string_property, vector_property
from ..scene.stubs import Context, Declaration, current_context, not_none, untyped
from ..scene.update_callbacks import calling
from . import panels, shortcut
from .panels.base import DEFAULT_TAB

_ADDON = str(__package__).rpartition(".")[0]


def _color_property(name: str, default: tuple[float, float, float]) -> Declaration:
    return vector_property(
        name=name, subtype="COLOR_GAMMA", min=0, max=1, default=default, options=set()
    )


class RotateAxisAnglePreferences(AddonPreferences):
    """The settings that belong to the user, and not to a file."""

    bl_idname = _ADDON

    tab: string_property(
        name="Sidebar Tab",
        description="The sidebar tab that holds the panel. It can be a tab that exists already",
        default=DEFAULT_TAB,
        maxlen=48,
        update=calling(__name__, "_move_panels"),
        options=set(),
    )
    use_custom_colors: bool_property(
        name="Custom Colors",
        description="Use these colors instead of the theme's gizmo colors",
        options=set(),
    )
    axis_color: _color_property("Axis", (0.96, 0.95, 0.3))
    ghost_color: _color_property("Ghost", (0.39, 1.0, 1.0))
    highlight_color: _color_property("Highlight", (1.0, 1.0, 1.0))

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split = True
        layout.prop(self, "tab")
        shortcut.draw(context, layout)
        layout.prop(self, "use_custom_colors")
        column = layout.column()
        column.active = self.use_custom_colors
        for name in ("axis_color", "ghost_color", "highlight_color"):
            column.prop(self, name)


def _move_panels(preferences: RotateAxisAnglePreferences) -> None:
    panels.move_to_tab(preferences.tab.strip() or DEFAULT_TAB)


def addon_preferences(context: Context) -> RotateAxisAnglePreferences | None:
    """Return the preferences, or None if a script registered the package without enabling it."""
    addon = context.preferences.addons.get(_ADDON)
    if addon is None:
        return None
    preferences: RotateAxisAnglePreferences | None = untyped(addon).preferences
    return preferences


def register() -> None:
    bpy.utils.register_class(RotateAxisAnglePreferences)
    preferences = addon_preferences(current_context())
    if preferences:
        _move_panels(preferences)


def unregister() -> None:
    bpy.utils.unregister_class(RotateAxisAnglePreferences)
