"""The main panel, which reads from top to bottom: Axis, Pivot, Angle, Apply To, Rotate."""

from bpy.types import UILayout

from ...operators import modes
from ...operators.action_properties import PanelProperties
from ...operators.actions.moving import draw_target
from ...operators.finders.from_poses import ROTATE_AXIS_ANGLE_OT_axis_from_poses
from ...operators.panel_values import settings
from ...operators.translation import iface_
from ...scene.stubs import Context, not_none
from .base import SidebarPanel


class ROTATE_AXIS_ANGLE_PT_main(SidebarPanel):
    """Sets the axis and the angle, and rotates the selection."""

    bl_label = "Rotate Axis Angle"

    def draw_header_preset(self, context: Context) -> None:
        if not modes.SUPPORTED.include(context):
            return
        values = settings(context)
        row = not_none(self.layout).row(align=True)
        row.prop(values, "show_preview", text="", icon="GHOST_ENABLED")
        row = row.row(align=True)
        row.active = values.show_preview
        row.prop(values, "show_dial", text="", icon="GIZMO")

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if not modes.SUPPORTED.include(context):
            layout.label(text=iface_("For Object, Edit and Pose Mode"))
            return
        layout.use_property_split = False  # The fields have headings, and need the whole width.
        _draw_axis(context, layout.column(align=True), values)
        _draw_pivot(layout.column(align=True), values)
        _draw_angle(layout.column(align=True), values)
        _draw_apply_to(context, layout.column(align=True), values)
        _draw_rotate_buttons(layout.row(align=True), values)


def _heading(layout: UILayout, title: str) -> UILayout:
    """Draw a heading, and return the row to the right of it."""
    split = layout.split(factor=0.25, align=True)
    split.label(text=title)
    layout.separator(factor=0.6)
    return split.row(align=True)


def _draw_axis(context: Context, layout: UILayout, values: PanelProperties) -> None:
    _heading(layout, iface_("Axis")).prop(values, "orientation", text="")
    row = layout.row(align=True)
    row.operator("rotate_axis_angle.pick_axis", text=iface_("Pick"), icon="EYEDROPPER")
    row.operator("rotate_axis_angle.axis_from_selection", text=iface_("Selection"))
    if ROTATE_AXIS_ANGLE_OT_axis_from_poses.modes.include(context):
        row = layout.row(align=True)
        row.operator("rotate_axis_angle.axis_between_parts", text=iface_("Two Parts"))
        row.operator("rotate_axis_angle.axis_from_poses", text=iface_("Two Poses"))
    layout.separator(factor=0.6)
    layout.prop(values, "axis", text="")
    row = layout.row(align=True)
    for name in "XYZ":
        row.operator("rotate_axis_angle.axis_preset", text=name, translate=False).along = name
    row.operator("rotate_axis_angle.flip_axis")


def _draw_pivot(layout: UILayout, values: PanelProperties) -> None:
    row = _heading(layout, iface_("Pivot"))
    row.prop(values, "pivot_point", text="")
    row.operator("rotate_axis_angle.pick_pivot", text="", icon="EYEDROPPER")
    if values.pivot_point == "POINT":
        layout.prop(values, "pivot", text="")


def _draw_angle(layout: UILayout, values: PanelProperties) -> None:
    row = _heading(layout, iface_("Angle"))
    row.prop(values, "angle", text="")
    row.operator("rotate_axis_angle.other_way", text="", icon="ARROW_LEFTRIGHT")
    row.operator_menu_enum("rotate_axis_angle.pick_angle", "mode", text="", icon="EYEDROPPER")
    layout.prop(values, "slide")


def _draw_apply_to(context: Context, layout: UILayout, values: PanelProperties) -> None:
    layout.label(text=iface_("Apply To"))
    if context.mode == "OBJECT":
        draw_target(context, layout, values)
    else:
        layout.label(text=iface_(modes.SELECTABLE[context.mode].label), icon="RESTRICT_SELECT_OFF")


def _draw_rotate_buttons(row: UILayout, values: PanelProperties) -> None:
    row.scale_y = 1.6
    row.operator("rotate_axis_angle.rotate", text=iface_("Rotate"))
    row = row.row(align=True)
    row.scale_x = 1.4
    rotate_back = row.operator("rotate_axis_angle.rotate", text="", icon="LOOP_BACK")
    rotate_back.angle = -values.angle
    rotate_back.slide = -values.slide
