"""The Hinge subpanel: add and bake hinges, and swing, limit or drive the active one."""

import math

from bpy.types import Object, UILayout

from ...operators import units
from ...operators.action_properties import PanelProperties
from ...operators.actions.drive_hinge import HingeOperator, active_hinge, driving_hinge
from ...operators.translation import iface_
from ...scene.stubs import Context
from ...scene.transforms import hinge_drives, hinges
from .base import Subpanel

_FIELD_SHARE = 0.64
"""The share of a row that goes to its first item. The small button after it gets the rest."""


class ROTATE_AXIS_ANGLE_PT_hinge(Subpanel):
    """Adds hinges, and shows the hinge of the active object."""

    bl_label = "Hinge"
    modes = HingeOperator.modes

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        layout.use_property_split = False
        column = layout.column()
        _draw_new_hinge(column, values)
        split = column.split(factor=_FIELD_SHARE)
        split.operator("rotate_axis_angle.hinge_assembly", icon="CON_KINEMATIC")
        split.operator("rotate_axis_angle.bake_hinges", text=iface_("Bake"))
        hinge = active_hinge(context)
        if hinge:
            column = layout.box().column(align=True)
            _draw_angle(context, column, hinge)
            column.separator(factor=0.6)
            _draw_drive_buttons(context, column, values)
            if hinge_drives.driver_of(hinge) and not hinge_drives.is_foreign(hinge):
                _draw_drive(column, hinge)


def _draw_new_hinge(layout: UILayout, values: PanelProperties) -> None:
    row = layout.row()
    row.operator("rotate_axis_angle.add_hinge")
    row.prop(values, "use_limits")
    if values.use_limits:
        row = layout.row(align=True)
        row.prop(values, "limit_min")
        row.prop(values, "limit_max")


def _draw_angle(context: Context, layout: UILayout, hinge: Object) -> None:
    """Draw the hinge's name, its angle and its limits."""
    layout.label(text=hinge.name, icon="EMPTY_SINGLE_ARROW", translate=False)

    low, high = hinges.limits(hinge)
    split = layout.split(factor=0.5, align=True)
    field = split.row(align=True)
    field.alert = not low <= hinge.rotation_euler.z <= high
    field.enabled = not hinge_drives.driver_of(hinge)  # Typing would replace the driver.
    field.prop(hinge, hinges.ANGLE[0], index=hinges.ANGLE[1], text=iface_("Angle"))
    text = iface_("No Limits")
    if math.isfinite(low):
        text = iface_("{low} to {high}").format(
            low=units.angle_text(context, low), high=units.angle_text(context, high)
        )
    split.operator("rotate_axis_angle.limit_hinge", text=text)


def _draw_drive_buttons(context: Context, layout: UILayout, values: PanelProperties) -> None:
    split = layout.split(factor=_FIELD_SHARE, align=True)
    split.prop(values, "rpm")
    split.operator("rotate_axis_angle.spin_hinge", text=iface_("Spin"))

    split = layout.split(factor=_FIELD_SHARE, align=True)
    field = split.row(align=True)
    field.active = driving_hinge(context) is not None
    field.prop(values, "ratio")
    field.operator("rotate_axis_angle.ratio_from_teeth", text="", icon="PREFERENCES")
    split.operator("rotate_axis_angle.couple_hinges", text=iface_("Couple"))


def _draw_drive(layout: UILayout, hinge: Object) -> None:
    """Draw the drive that the hinge has now."""
    drive = hinge_drives.drive_of(hinge)
    if drive is None:
        text = iface_("Follows a deleted hinge")
    elif drive.source:
        text = f"{drive.rate:.4g} × {drive.source.name}"
    else:
        text = f"{drive.rate:.6g} {iface_('RPM')}"
    row = layout.row(align=True)
    row.label(text=text, icon="DRIVER", translate=False)
    row.operator("rotate_axis_angle.release_hinge", text="", icon="X")
