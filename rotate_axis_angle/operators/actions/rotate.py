"""The main operator."""

from bpy.types import OperatorProperties

from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..properties import RotateProperties
from .moving import Moving, draw_target


class Rotating(Moving, RotateProperties):
    """Turns the selection. Kept apart from the operator, so that the dial can build on it."""

    def apply(self, context: Context) -> Status:
        owners = selection.owners(context)
        turns = resolve.turns(context, self, owners, full_precision.recall(self, "angle"))
        with Journal() as journal:
            result = self.turn(context, owners, turns, journal, final=True)
        if not (self.angle or self.slide):
            self.report({"INFO"}, "The angle is zero, so nothing turned; set an angle")
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        layout.prop(self, "slide")
        draw_target(context, layout, self)


class ROTATE_AXIS_ANGLE_OT_rotate(Rotating):
    """Turn the selection about any line by an exact angle"""

    bl_idname = "rotate_axis_angle.rotate"
    bl_label = "Rotate Axis Angle"

    @classmethod
    def description(cls, context: Context, properties: OperatorProperties) -> str:
        # Of the buttons, only the one that turns back brings its own angle.
        return "Turn the selection back by the angle" if properties.is_property_set("angle") else ""
