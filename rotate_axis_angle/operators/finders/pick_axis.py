"""The axis from what is under the pointer."""

from bpy.types import Context, Event

from ...core.axis import Axis
from ...scene.finders.snapping import Pick, Pointer
from .. import modal_display, units
from ..base import set_axis
from .eyedropper import Eyedropper


class ROTATE_AXIS_ANGLE_OT_pick_axis(Eyedropper):
    """Take the axis from an edge, a flat face, a bore, a shaft or two vertices"""

    bl_idname = "rotate_axis_angle.pick_axis"
    bl_label = "Pick Rotation Axis"

    def choose(self, pointer: Pointer, event: Event) -> Pick | None:
        if self.first or event.ctrl:
            return pointer.vertex()
        return pointer.surface() if event.shift else pointer.anything()

    def _completed(self, pick: Pick) -> Pick:
        if self.first is None:
            return pick
        return Pick("Two Vertices", pick.point, Axis.through(self.first.point, pick.point))

    def describe(self, context: Context, pick: Pick | None) -> modal_display.Display:
        pick = pick and self._completed(pick)
        picks = [each for each in (self.first, pick) if each]
        return modal_display.Display(
            picks, new_axis=True, caption=_name(context, pick) if pick else ""
        )

    def hints(self) -> modal_display.Hints:
        if self.first:
            return [("MOUSE_LMB", "Second Vertex")]
        return [
            ("MOUSE_LMB", "Pick Edge, Face, Bore or Vertex"),
            ("EVENT_CTRL", "Vertices Only"),
            ("EVENT_SHIFT", "Surfaces Only"),
        ]

    def take(self, context: Context, pick: Pick) -> bool:
        pick = self._completed(pick)
        if pick.axis:
            set_axis(context, pick.axis)
            self.report({"INFO"}, f"Axis: {_name(context, pick)}")
        return pick.axis is not None


def _name(context: Context, pick: Pick) -> str:
    if pick.name == "Cylinder":
        return f"Cylinder, radius {units.length_text(context, pick.radius)}"
    return pick.name
