"""The eyedropper that takes the pivot from what is under the pointer, and keeps the direction."""

from contextlib import suppress
from dataclasses import replace

from bpy.types import Event

from ...core.axis import Axis
from ...core.checks import RotationError
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import full_precision, resolve
from ..modal_display import Display, Hints
from ..panel_values import settings
from ..translation import iface_
from .captions import name_of
from .eyedropper import Eyedropper


class ROTATE_AXIS_ANGLE_OT_pick_pivot(Eyedropper):
    """Pick the pivot from a vertex, or from the center of an edge, a face or a hole"""

    bl_idname = "rotate_axis_angle.pick_pivot"
    bl_label = "Pick Pivot"

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if event.ctrl:
            return pointer.vertex()
        point_on_surface = Pick(PickKind.POINT, pointer.hit.point)
        if event.shift:
            return point_on_surface
        pick = self.jobs.short_outcome(pointer.anything()) or point_on_surface
        if pick.axis is None:
            return pick
        return replace(pick, is_center=True, point=pick.axis.pivot, axis=None)

    def display_for(self, context: Context, pick: Pick | None) -> Display:
        if pick is None:
            return Display(new_axis=True)
        with suppress(RotationError):  # The user may pick the pivot before there is a direction.
            axis = Axis(resolve.direction(context, settings(context)), pick.point)
            pick = replace(pick, axis=axis, radius=0.0)
        return Display([pick], new_axis=True, caption=name_of(pick))

    def click_hint(self) -> str:
        return iface_("Pick Vertex or Center")

    def key_hints(self) -> Hints:
        return [
            ("EVENT_CTRL", iface_("Vertices Only")),
            ("EVENT_SHIFT", iface_("Point on Surface")),
        ]

    def take(self, context: Context, pick: Pick) -> bool:
        panel = settings(context)
        full_precision.store(panel, "pivot", pick.point)
        panel.pivot_point = "POINT"
        self.report({"INFO"}, f"{iface_('Pivot')}: {name_of(pick)}")
        return True
