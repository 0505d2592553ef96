"""Find what is under the pointer, in whichever 3D Viewport it is over."""

from collections.abc import Hashable

from bpy.types import Area, Event, Region

from ...scene.finders.picking import Picker
from ...scene.finders.snapping import Pointer
from ...scene.stubs import Context, untyped
from .. import regions

_SNAP_DISTANCE = 8
"""Pixels, at a UI scale of 1."""


class Viewports:
    """Remembers the scene as the last viewport showed it. Make a new one if the scene changes."""

    def __init__(self) -> None:
        self._picker: Picker | None = None
        self._picker_key: Hashable = None

    def pointer(self, context: Context, event: Event) -> Pointer | None:
        """Return what the pointer is over, or None if there is nothing."""
        viewport = viewport_under(context, event)
        if viewport is None:
            return None
        area, region = viewport
        depsgraph = context.evaluated_depsgraph_get()
        key = _what_is_shown(context, area, region)
        if self._picker is None or key != self._picker_key:
            self._picker = Picker(depsgraph, untyped(area.spaces.active))
            self._picker_key = key

        view = regions.projection(region)
        pixel = regions.pixel_in(region, event)
        snap_distance = _SNAP_DISTANCE * regions.ui_scale(context)
        hit = self._picker.hit_near(depsgraph, view, pixel, snap_distance)
        if hit is None:
            return None
        return Pointer(hit, view, pixel, snap_distance)


def _what_is_shown(context: Context, area: Area, region: Region) -> Hashable:
    """Return a key that changes when a viewport shows something else, with no edit to the scene.

    The visible objects cover local view, local collections and the viewport's object types.
    """
    with context.temp_override(area=area, region=region):
        visible = hash(tuple(context.visible_objects))
    return hash(area), hash(context.view_layer), context.scene.frame_current_final, visible


def viewport_under(context: Context, event: Event) -> tuple[Area, Region] | None:
    """Return the 3D Viewport under the pointer and its main region, or None."""
    for area in context.screen.areas:
        if area.type != "VIEW_3D":
            continue
        for region in area.regions:
            if region.type == "WINDOW" and regions.is_over(region, event):
                return area, region
    return None
