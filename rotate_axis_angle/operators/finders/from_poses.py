"""The operator that finds the axis and the angle between two positions of a part."""

from ...scene.finders.two_poses import between_poses
from ...scene.stubs import Context, Status
from .. import full_precision, modes, selection, units
from ..base import BaseOperator
from ..declarations import bool_property
from ..panel_values import set_axis, settings
from ..translation import tip_


class ROTATE_AXIS_ANGLE_OT_axis_from_poses(BaseOperator):
    """Find the axis, angle and slide that take the selected part to its active copy"""

    bl_idname = "rotate_axis_angle.axis_from_poses"
    bl_label = "Axis from Two Poses"
    bl_options = {"REGISTER", "UNDO"}
    modes = modes.OBJECT

    reverse: bool_property(name="Reverse", description="Go from the active object to the other one")

    @classmethod
    def why_disabled(cls, context: Context) -> str | None:
        if len(selection.objects(context)) == 2:
            return None
        return tip_("Needs two objects; click a part, then Shift-click its copy")

    def run(self, context: Context) -> Status:
        start, end = selection.active_last(context)
        if self.reverse:
            start, end = end, start
        screw = between_poses(start, end)
        set_axis(context, screw.axis)
        full_precision.store(settings(context), "angle", screw.angle)
        full_precision.store(settings(context), "slide", screw.slide)

        angle = units.angle_text(context, screw.angle)
        message = f'"{start.name}" reaches "{end.name}" with a rotation of {angle}'
        if screw.slide:
            message += f" and a slide of {units.length_text(context, screw.slide)}"
        self.report({"INFO"}, message)
        return {"FINISHED"}
