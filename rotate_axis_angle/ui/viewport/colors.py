"""The colors of the overlay: the user's own, or else the theme's gizmo colors."""

import numpy as np

from ...scene.stubs import Context, untyped
from ..preferences import addon_preferences
from .painter import Palette

_LIGHT_BACKGROUND = 0.55
"""The brightness, from 0 to 1, above which a viewport is too light for the gizmo colors."""

_DARKENING = ((0.7,), (0.55,), (0.1,))
"""The factors for the colors of the axis, the ghost and the highlight on a light background."""


def palette(context: Context) -> Palette:
    """Return the user's own colors, or else the theme's, darkened for a light background."""
    preferences = addon_preferences(context)
    if preferences and preferences.use_custom_colors:
        colors = np.array(
            [preferences.axis_color, preferences.ghost_color, preferences.highlight_color]
        )
    else:
        theme = untyped(context.preferences.themes[0])
        interface = theme.user_interface
        colors = np.array([interface.gizmo_primary, interface.gizmo_secondary, interface.gizmo_hi])
        if np.mean(theme.view_3d.space.gradients.high_gradient) > _LIGHT_BACKGROUND:
            colors *= _DARKENING
    axis, ghost, highlight = colors.tolist()
    return Palette(tuple(axis), tuple(ghost), tuple(highlight))
