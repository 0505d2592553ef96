"""The sidebar tab's main panel. Drawing reads the settings alone, never a mesh."""

import bpy
from bpy.types import Panel, UILayout

from ..operators import selection
from ..operators.action_properties import PanelProperties
from ..operators.base import settings
from ..scene.stubs import Context, present

TAB = "Rotate"


class SidebarPanel(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = TAB

    def draw(self, context: Context) -> None:
        layout = present(self.layout)
        layout.use_property_split, layout.use_property_decorate = True, False
        self.draw_settings(context, layout, settings(context))

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        raise NotImplementedError


class ROTATE_AXIS_ANGLE_PT_main(SidebarPanel):
    bl_label = "Rotate Axis Angle"

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        layout.use_property_split = False  # Headings label these, and leave the fields their width.
        row = _section(layout, "Axis").row(align=True)
        row.operator("rotate_axis_angle.pick_axis", text="Pick", icon="EYEDROPPER")
        row.operator(
            "rotate_axis_angle.axis_from_selection", text="Selection", icon="RESTRICT_SELECT_OFF"
        )
        column = layout.column(align=True)
        column.prop(values, "axis", text="")
        row = column.row(align=True)
        for name in "XYZ":
            row.operator("rotate_axis_angle.axis_preset", text=name).along = name
        row.operator("rotate_axis_angle.flip_axis")
        layout.prop(values, "orientation", text="")

        column = _section(layout, "Pivot")
        column.prop(values, "pivot_point", text="")
        if values.pivot_point == "POINT":
            column.prop(values, "pivot", text="")

        row = _section(layout, "Angle").row(align=True)
        row.prop(values, "angle", text="")
        row.operator("rotate_axis_angle.other_way", text="", icon="ARROW_LEFTRIGHT")
        row.operator_menu_enum("rotate_axis_angle.pick_angle", "mode", text="", icon="EYEDROPPER")

        column = _section(layout, "Apply To")
        if selection.is_editing(context):
            column.label(text="Selected Vertices", icon="VERTEXSEL")
        else:
            column.row(align=True).prop(values, "target", expand=True)
            if values.target == "MESH":
                column.prop(values, "make_single_user")

        row = layout.row(align=True)
        row.scale_y = 1.6
        row.operator("rotate_axis_angle.rotate", text="Rotate")
        back = row.row(align=True)
        back.scale_x = 1.4
        back.operator("rotate_axis_angle.rotate", text="", icon="LOOP_BACK").angle = -values.angle


def _section(layout: UILayout, title: str) -> UILayout:
    column = layout.column(align=True)
    column.label(text=title)
    return column


register, unregister = bpy.utils.register_classes_factory((ROTATE_AXIS_ANGLE_PT_main,))
