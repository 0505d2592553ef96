"""A hinge on the axis."""

from bpy.types import UILayout

from ...scene.actions.add_hinge import hinge_objects
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import resolve, selection
from ..action_properties import LimitProperties
from ..base import ObjectAction


class ROTATE_AXIS_ANGLE_OT_add_hinge(ObjectAction, LimitProperties):
    """Parent the selected objects to an Empty on the axis, whose Z rotation swings them"""

    bl_idname = "rotate_axis_angle.add_hinge"
    bl_label = "Add Hinge"

    def apply(self, context: Context) -> Status:
        objects = selection.objects(context)
        limits = (self.limit_min, self.limit_max) if self.use_limits else None
        with Journal() as journal:
            hinge, result = hinge_objects(
                objects, resolve.single_axis(context, self), limits, journal
            )
        if hinge.visible_get():
            for obj in objects:
                obj.select_set(False)
            hinge.select_set(True)
            context.view_layer.objects.active = hinge
        self.report({"INFO"}, f'Added "{hinge.name}". Its Z rotation is the hinge angle')
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        draw_limits(self.draw_axis(), self)


def draw_limits(layout: UILayout, values: LimitProperties) -> None:
    layout.prop(values, "use_limits")
    if values.use_limits:
        column = layout.column(align=True)
        column.prop(values, "limit_min")
        column.prop(values, "limit_max")
