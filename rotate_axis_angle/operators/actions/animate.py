"""The turn as keyframes."""

from bpy.types import UILayout

from ...core.motion.timing import Timing
from ...scene.actions.animate import animate_rotation
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..action_properties import AnimateProperties
from ..base import AxisAction


class ROTATE_AXIS_ANGLE_OT_animate(AxisAction, AnimateProperties):
    """Key the turn of the selected objects or bones over a range of frames"""

    bl_idname = "rotate_axis_angle.animate"
    bl_label = "Animate Around Axis"

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if context.mode not in {"OBJECT", "POSE"}:
            return "Works on objects and poses; switch to Object Mode or Pose Mode"
        return selection.missing(context)

    def apply(self, context: Context) -> Status:
        owners = selection.owners(context)
        turns = resolve.turns(context, self, owners, full_precision.recall(self, "angle"))
        timing = Timing(self.frame_start, self.frame_end, self.easing)
        individual = self.pivot_point == "INDIVIDUAL"
        with Journal() as journal:
            result = animate_rotation(owners, turns, timing, journal, about_origins=individual)
        if result.rotated:
            self.report({"INFO"}, f"Keyed frames {timing.start} to {timing.end}")
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        layout.prop(self, "slide")
        draw_timing(layout, self)


def draw_timing(layout: UILayout, values: AnimateProperties) -> None:
    column = layout.column(align=True)
    column.prop(values, "frame_start")
    column.prop(values, "frame_end", text="End")
    layout.prop(values, "easing")
