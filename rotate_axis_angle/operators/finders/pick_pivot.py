"""The pivot from what is under the pointer. The direction stays as it is."""

from contextlib import suppress
from dataclasses import replace

from bpy.types import Event

from ...core.axis import Axis
from ...core.checks import RotationError
from ...scene.finders.snapping import Pick, PickKind, Pointer
from ...scene.stubs import Context
from .. import full_precision, modal_display, resolve
from ..base import settings
from .eyedropper import Eyedropper


class ROTATE_AXIS_ANGLE_OT_pick_pivot(Eyedropper):
    """Take the pivot from a vertex, or from the center of an edge, a face or a bore"""

    bl_idname = "rotate_axis_angle.pick_pivot"
    bl_label = "Pick Rotation Pivot"

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if event.ctrl:
            return pointer.vertex()
        pick = None if event.shift else self.jobs.briefly(pointer.anything())
        if pick is None:
            return Pick(PickKind.POINT, pointer.hit.point)
        if pick.axis is None:
            return pick
        return replace(pick, is_center=True, point=pick.axis.pivot, axis=None)

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        if pick is None:
            return modal_display.Display(new_axis=True)
        with suppress(RotationError):  # The pivot may well be picked before there is a direction.
            axis = Axis(resolve.direction(context, settings(context)), pick.point)
            pick = replace(pick, axis=axis, radius=0.0)
        return modal_display.Display([pick], new_axis=True, caption=pick.name)

    def hints(self) -> modal_display.Hints:
        return [
            ("MOUSE_LMB", "Pick Vertex or Center"),
            ("EVENT_CTRL", "Vertices Only"),
            ("EVENT_SHIFT", "Point on Surface"),
        ]

    def take(self, context: Context, pick: Pick) -> bool:
        panel = settings(context)
        full_precision.store(panel, "pivot", pick.point)
        panel.pivot_point = "POINT"
        self.report({"INFO"}, f"Pivot: {pick.name}")
        return True
