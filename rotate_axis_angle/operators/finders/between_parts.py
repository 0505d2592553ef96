"""The operator that finds the axis of the joint between two parts."""

from ...core.progress import Work
from ...scene.finders.joints import axis_between_parts
from ...scene.stubs import Context, Status
from .. import modes, selection
from ..panel_values import set_axis
from ..translation import iface_, tip_
from .long_operator import LongOperator


class ROTATE_AXIS_ANGLE_OT_axis_between_parts(LongOperator):
    """Find the axis of the joint between two selected parts, from their shapes where they touch"""

    bl_idname = "rotate_axis_angle.axis_between_parts"
    bl_label = "Axis Between Parts"
    modes = modes.OBJECT

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if len(selection.objects(context)) == 2:
            return None
        return tip_("Needs two objects; click a part, then Shift-click the part that it joins")

    def progress_label(self) -> str:
        return iface_("Finding the joint")

    def work(self, context: Context) -> Work[Status]:
        first, second = selection.objects(context)
        axis = yield from axis_between_parts(first, second)
        set_axis(context, axis)
        self.report(
            {"INFO"},
            f'Found the joint between "{first.name}" and "{second.name}". '
            "Now select only the part that should rotate",
        )
        return {"FINISHED"}
