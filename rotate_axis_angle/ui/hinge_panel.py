"""The Hinge subpanel: add one, or swing, limit and drive the active one."""

import math

from bpy.types import Object, UILayout

from ..operators import units
from ..operators.action_properties import PanelProperties
from ..operators.actions.add_hinge import draw_limits
from ..operators.actions.drive_hinge import active_hinge, driving_hinge
from ..scene.stubs import Context
from ..scene.transforms import hinge_drives, hinges
from .panels import Subpanel


class ROTATE_AXIS_ANGLE_PT_hinge(Subpanel):
    bl_label = "Hinge"
    modes = {"OBJECT"}

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if hinge := active_hinge(context):
            box = layout.box()
            box.use_property_split = False
            _draw_hinge(context, box, hinge)
            _draw_drive(context, box, hinge, values)
        draw_limits(layout, values)
        layout.operator("rotate_axis_angle.add_hinge", icon="EMPTY_SINGLE_ARROW")


def _draw_hinge(context: Context, layout: UILayout, hinge: Object) -> None:
    low, high = hinges.limits(hinge)
    column = layout.column(align=True)
    column.label(text=hinge.name, icon="EMPTY_SINGLE_ARROW", translate=False)
    row = column.row(align=True)
    row.alert = not low <= hinge.rotation_euler.z <= high
    row.enabled = not hinge_drives.driver_of(hinge)  # Typing would replace the driver.
    row.prop(hinge, hinges.ANGLE[0], index=hinges.ANGLE[1], text="Angle")
    text = "No Limits"
    if math.isfinite(low):
        text = f"Limits: {units.angle_text(context, low)} to {units.angle_text(context, high)}"
    column.operator("rotate_axis_angle.limit_hinge", text=text)


def _draw_drive(context: Context, layout: UILayout, hinge: Object, values: PanelProperties) -> None:
    if hinge_drives.driver_of(hinge) and not hinge_drives.is_foreign(hinge):
        drive, text = hinge_drives.drive_of(hinge), "Its driver is gone"
        if drive and drive.source:
            text = f"{drive.rate:.4g} × {drive.source.name}"
        elif drive:
            text = f"{drive.rate:.6g} RPM"
        row = layout.row(align=True)
        row.label(text=text, icon="DRIVER", translate=False)
        row.operator("rotate_axis_angle.release_hinge", text="", icon="X")
    row = layout.split(factor=0.66, align=True)
    row.prop(values, "rpm")
    row.operator("rotate_axis_angle.spin_hinge", text="Spin")
    row = layout.split(factor=0.66, align=True)
    field = row.row(align=True)
    field.active = driving_hinge(context) is not None
    field.prop(values, "ratio")
    field.operator("rotate_axis_angle.ratio_from_teeth", text="", icon="PREFERENCES")
    row.operator("rotate_axis_angle.couple_hinges", text="Couple")
