"""The operator that animates the rotation with keyframes."""

from bpy.types import UILayout

from ...core.motion.timing import Timing
from ...scene.actions.animate import animate_rotation
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, modes, resolve, selection
from ..action_properties import AnimateProperties
from ..base import AxisAction


class ROTATE_AXIS_ANGLE_OT_animate(AxisAction, AnimateProperties):
    """Insert keyframes that rotate the selected objects or bones over a range of frames"""

    bl_idname = "rotate_axis_angle.animate"
    bl_label = "Animate"
    modes = modes.OBJECT_AND_POSE

    def apply(self, context: Context) -> Status:
        owners = selection.owners(context)
        rotations = resolve.rotations(context, self, owners, full_precision.recall(self, "angle"))
        timing = Timing(self.frame_start, self.frame_end, self.easing)
        individual = self.pivot_point == "INDIVIDUAL"
        with Journal() as journal:
            result = animate_rotation(owners, rotations, timing, journal, about_origins=individual)
        if result.rotated:
            self.report({"INFO"}, f"Animated frames {timing.start} to {timing.end}")
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        layout.prop(self, "slide")
        draw_timing(layout, self)


def draw_timing(layout: UILayout, values: AnimateProperties) -> None:
    column = layout.column(align=True)
    column.prop(values, "frame_start")
    column.prop(values, "frame_end")
    layout.prop(values, "easing")
