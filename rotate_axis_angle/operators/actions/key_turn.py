"""The turn as keyframes."""

from bpy.types import UILayout

from ...core.motion.bezier_keys import Timing
from ...scene.actions.key_turn import animate_objects
from ...scene.journal import Journal
from ...scene.stubs import Context
from .. import full_precision, resolve, selection
from ..base import ObjectAction, Status
from ..properties import AnimateProperties


class ROTATE_AXIS_ANGLE_OT_animate(ObjectAction, AnimateProperties):
    """Key the turn of the selected objects over a range of frames"""

    bl_idname = "rotate_axis_angle.animate"
    bl_label = "Animate Around Axis"

    def apply(self, context: Context) -> Status:
        objects = selection.objects(context)
        turns = resolve.turns(context, self, objects, full_precision.recall(self, "angle"))
        timing = Timing(self.frame_start, self.frame_end, self.easing)
        with Journal() as journal:
            result = animate_objects(objects, turns, timing, journal)
        if result.rotated:
            self.report({"INFO"}, f"Keyed frames {timing.start} to {timing.end}")
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        draw_timing(layout, self)


def draw_timing(layout: UILayout, values: AnimateProperties) -> None:
    column = layout.column(align=True)
    column.prop(values, "frame_start")
    column.prop(values, "frame_end", text="End")
    layout.prop(values, "easing")
