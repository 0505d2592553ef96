"""Where Blender's navigation gizmo and its buttons are.

Blender does not tell Python, so this repeats its layout. Sizes are in pixels at a UI scale of 1.
"""

import math

from bpy.types import Area, Event, Region

from ...scene.stubs import Context, untyped
from .. import regions
from .viewports import viewport_under

_MARGIN = 10
_BUTTON_COUNT = 4
_BUTTON_SPACING = 30
_BUTTON_RADIUS = 13


def over_navigation_gizmo(context: Context, event: Event) -> bool:
    """Return whether the pointer is over the navigation gizmo or one of the buttons below it."""
    viewport = viewport_under(context, event)
    if viewport is None:
        return False
    area, region = viewport
    space = untyped(area.spaces.active)
    if not (space.show_gizmo and space.show_gizmo_navigate):
        return False

    view = context.preferences.view
    scale = regions.ui_scale(context)
    right, top = _visible_corner(area, region)
    from_corner = ((right - event.mouse_x) / scale, (top - event.mouse_y) / scale)
    if view.mini_axis_type == "GIZMO":
        radius = view.gizmo_size_navigate_v3d / 2
        center = radius + _MARGIN
        if math.dist(from_corner, (center, center)) < radius:
            return True
        first_button = 2.1 * center
    elif view.mini_axis_type == "MINIMAL":
        first_button = 50 + 2 * view.mini_axis_size / scale
    else:
        first_button = 0.75 * _BUTTON_SPACING

    if not view.show_navigate_ui:
        return False
    for i in range(_BUTTON_COUNT):
        button = (0.75 * _BUTTON_SPACING, first_button + i * _BUTTON_SPACING)
        if math.dist(from_corner, button) < _BUTTON_RADIUS:
            return True
    return False


def _visible_corner(area: Area, region: Region) -> tuple[int, int]:
    """Return the top right corner of what the sidebar and the headers leave of the region."""
    right = region.x + region.width
    top = region.y + region.height
    for other in area.regions:
        is_hidden = min(other.width, other.height) <= 1
        if is_hidden or other.x >= right or other.y >= top:
            continue
        if other.type == "UI" and other.alignment == "RIGHT":
            right = other.x
        elif other.type in {"HEADER", "TOOL_HEADER"} and other.alignment == "TOP":
            top = other.y
    return right, top
