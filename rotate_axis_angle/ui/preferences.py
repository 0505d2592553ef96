"""The add-on's preferences: the sidebar tab, the colors and the shortcut."""

import bpy
import numpy as np
from bpy.props import BoolProperty, FloatVectorProperty, StringProperty
from bpy.types import AddonPreferences

from ..scene.stubs import Context, Declaration, current_context, not_none, untyped
from ..scene.update_callbacks import calling
from . import shortcut, sidebar
from .viewport.painter import Color, Palette

_ADDON = str(__package__).rpartition(".")[0]
_TAB = "Rotate"


def _color(name: str, default: Color) -> Declaration:
    return FloatVectorProperty(name=name, subtype="COLOR_GAMMA", min=0, max=1, default=default)


class RotateAxisAnglePreferences(AddonPreferences):
    bl_idname = _ADDON

    tab: StringProperty(
        name="Sidebar Tab",
        description="The tab that holds the panel. It can be one that is there already",
        default=_TAB,
        maxlen=48,
        update=calling(__name__, "_apply_tab"),
    )
    use_custom_colors: BoolProperty(
        name="Custom Colors", description="Use these colors, and not the theme's gizmo colors"
    )
    axis_color: _color("Axis", (0.96, 0.95, 0.3))
    ghost_color: _color("Ghost", (0.39, 1.0, 1.0))
    highlight_color: _color("Highlight", (1.0, 1.0, 1.0))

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


def _apply_tab(own: RotateAxisAnglePreferences) -> None:
    sidebar.move_to_tab(own.tab.strip() or _TAB)


def _preferences(context: Context) -> RotateAxisAnglePreferences | None:
    """None where a script has registered the package without enabling it as an add-on."""
    addon = context.preferences.addons.get(_ADDON)
    found: RotateAxisAnglePreferences | None = addon and untyped(addon).preferences
    return found


def palette(context: Context) -> Palette:
    own = _preferences(context)
    if own and own.use_custom_colors:
        return Palette(*map(tuple, (own.axis_color, own.ghost_color, own.highlight_color)))
    theme = untyped(context.preferences.themes[0])
    gizmos = theme.user_interface
    colors = np.array([gizmos.gizmo_primary, gizmos.gizmo_secondary, gizmos.gizmo_hi])
    if np.mean(theme.view_3d.space.gradients.high_gradient) > 0.55:
        colors *= [[0.7], [0.55], [0.1]]  # They are made for a dark viewport.
    return Palette(*map(tuple, colors.tolist()))


def register() -> None:
    bpy.utils.register_class(RotateAxisAnglePreferences)
    if own := _preferences(current_context()):
        _apply_tab(own)


def unregister() -> None:
    bpy.utils.unregister_class(RotateAxisAnglePreferences)
