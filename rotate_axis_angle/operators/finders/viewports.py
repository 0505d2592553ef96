"""What is under the pointer, in whichever 3D Viewport it is over."""

from collections.abc import Hashable

import numpy as np
from bpy.types import Area, Event, Region, SpaceView3D

from ...core.vectors import length
from ...scene.finders.picking import Picker
from ...scene.finders.snapping import Pointer
from ...scene.stubs import Context, untyped
from .. import modal_display

_SNAP_PIXELS = 8


class Viewports:
    """Remembers the scene as one viewport shows it. Make a new one when the scene changes."""

    def __init__(self) -> None:
        self._pickers: dict[Hashable, Picker] = {}

    def pointer(self, context: Context, event: Event) -> Pointer | None:
        """None if nothing is there."""
        if not (found := _under(context, event)):
            return None
        area, region, space = found
        depsgraph = context.evaluated_depsgraph_get()
        key = _what_is_shown(context, area, region)
        if key not in self._pickers:
            self._pickers = {key: Picker(depsgraph, space)}
        view, pixel = modal_display.projection(region), modal_display.pixel_in(region, event)
        reach = _SNAP_PIXELS * modal_display.ui_scale(context)
        hit = self._pickers[key].hit_near(depsgraph, view, pixel, reach)
        return Pointer(hit, view, pixel, reach) if hit else None


def _what_is_shown(context: Context, area: Area, region: Region) -> Hashable:
    """Return a key that changes when a viewport shows something else, with no edit to the scene.

    The visible objects cover local view, local collections and the viewport's object types.
    """
    with context.temp_override(area=area, region=region):
        visible = hash(tuple(context.visible_objects))
    return hash(area), hash(context.view_layer), context.scene.frame_current_final, visible


def over_navigation_gizmo(context: Context, event: Event) -> bool:
    """Python is not told where the gizmo and its buttons are, so this repeats Blender's layout."""
    if not (found := _under(context, event)):
        return False
    area, region, space = found
    if not (space.show_gizmo and space.show_gizmo_navigate):
        return False
    view, scale = context.preferences.view, modal_display.ui_scale(context)
    inward = (np.array(_free_corner(area, region)) - (event.mouse_x, event.mouse_y)) / scale

    button, radius = 30, view.gizmo_size_navigate_v3d / 2
    if view.mini_axis_type == "GIZMO":
        if length(inward - (radius + 10)) < radius:
            return True
        top = 2.1 * (radius + 10)
    else:
        top = 50 + 2 * view.mini_axis_size / scale if view.mini_axis_type == "MINIMAL" else 22.5
    centers = np.array([(0.75 * button, top + slot * button) for slot in range(4)])
    return view.show_navigate_ui and bool(length(centers - inward).min() < 13)


def _free_corner(area: Area, region: Region) -> tuple[int, int]:
    """The top right of what the sidebar and the headers leave of a region."""
    right, top = region.x + region.width, region.y + region.height
    for other in area.regions:
        if min(other.width, other.height) > 1 and other.x < right and other.y < top:
            if other.type == "UI" and other.alignment == "RIGHT":
                right = other.x
            elif other.type in {"HEADER", "TOOL_HEADER"} and other.alignment == "TOP":
                top = other.y
    return right, top


def _under(context: Context, event: Event) -> tuple[Area, Region, SpaceView3D] | None:
    for area in context.screen.areas:
        for region in area.regions if area.type == "VIEW_3D" else ():
            if region.type == "WINDOW" and modal_display.is_over(region, event):
                return area, region, untyped(area.spaces.active)
    return None
