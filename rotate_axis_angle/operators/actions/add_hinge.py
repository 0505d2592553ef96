"""The operator that adds a hinge on the axis."""

from bpy.types import UILayout

from ...scene.actions.add_hinge import hinge_objects
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import modes, resolve, selection
from ..action_properties import LimitProperties
from ..base import AxisAction


class ROTATE_AXIS_ANGLE_OT_add_hinge(AxisAction, LimitProperties):
    """Parent the selected objects to a new Empty on the axis. Its Z rotation swings them"""

    bl_idname = "rotate_axis_angle.add_hinge"
    bl_label = "Add Hinge"
    modes = modes.OBJECT

    def apply(self, context: Context) -> Status:
        objects = selection.objects(context)
        axis = resolve.single_axis(context, self)
        with Journal() as journal:
            hinge, result = hinge_objects(objects, axis, chosen_limits(self), journal)
        if hinge.visible_get():
            for obj in objects:
                obj.select_set(False)
            hinge.select_set(True)
            context.view_layer.objects.active = hinge
        self.report({"INFO"}, f'Added "{hinge.name}". Its Z rotation is the angle of the hinge')
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        draw_limits(self.draw_axis(), self)


def chosen_limits(values: LimitProperties) -> tuple[float, float] | None:
    """Return the lowest and the highest angle, or None if Limit Angle is off."""
    if not values.use_limits:
        return None
    return values.limit_min, values.limit_max


def draw_limits(layout: UILayout, values: LimitProperties) -> None:
    layout.prop(values, "use_limits")
    if values.use_limits:
        column = layout.column(align=True)
        column.prop(values, "limit_min")
        column.prop(values, "limit_max")
