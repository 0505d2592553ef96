"""The axis and the angle from two positions of a part."""

from bpy.props import BoolProperty

from ...scene.finders.two_poses import between_poses
from ...scene.stubs import Context, Status
from .. import full_precision, selection, units
from ..base import Action, set_axis, settings
from ..properties import FRESH


class ROTATE_AXIS_ANGLE_OT_axis_from_poses(Action):
    """Find the axis, angle and slide that take the selected part to the active copy of it"""

    bl_idname = "rotate_axis_angle.axis_from_poses"
    bl_label = "Axis from Two Poses"
    bl_options = {"REGISTER", "UNDO"}

    reverse: BoolProperty(
        name="Reverse", description="Go from the active object to the other one", options=FRESH
    )

    @classmethod
    def obstacle(cls, context: Context) -> str | None:
        if context.mode == "OBJECT" and len(selection.objects(context)) == 2:
            return None
        return "Needs two objects in Object Mode; select a part, then its copy"

    def run(self, context: Context) -> Status:
        start, end = selection.active_last(context)[:: -1 if self.reverse else 1]
        found = between_poses(start, end)
        set_axis(context, found.axis)
        full_precision.store(settings(context), "angle", found.angle)
        full_precision.store(settings(context), "slide", found.slide)
        text = f'"{start.name}" reaches "{end.name}" by {units.angle_text(context, found.angle)}'
        if found.slide:
            text += f" and a slide of {units.length_text(context, found.slide)}"
        self.report({"INFO"}, text)
        return {"FINISHED"}
