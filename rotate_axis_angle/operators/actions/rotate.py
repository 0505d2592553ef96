"""The Rotate operator."""

from bpy.types import OperatorProperties

from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..properties import RotateProperties
from ..translation import tip_
from .moving import MovingAction, draw_target


class RotateAction(MovingAction, RotateProperties):
    """Rotates the selection. The Rotate operator and the dial both build on this."""

    def apply(self, context: Context) -> Status:
        owners = selection.owners(context)
        rotations = resolve.rotations(context, self, owners, full_precision.recall(self, "angle"))
        with Journal() as journal:
            result = self.move_selection(context, owners, rotations, journal, final=True)
        if not (self.angle or self.slide):
            self.report({"INFO"}, "The angle is zero, so nothing was rotated; set an angle")
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        layout.prop(self, "slide")
        draw_target(context, layout, self)


class ROTATE_AXIS_ANGLE_OT_rotate(RotateAction):
    """Rotate the selection around the axis by the angle"""

    bl_idname = "rotate_axis_angle.rotate"
    bl_label = "Rotate Axis Angle"

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        if properties.is_property_set("angle"):  # Only the Rotate Back button sets the angle.
            return tip_("Rotate Back: rotate the selection by the opposite angle")
        return ""
