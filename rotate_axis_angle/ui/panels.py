"""The sidebar tab's main panel. Drawing reads the settings alone, never a mesh."""

from collections.abc import Container
from typing import ClassVar

from bpy.types import Panel, UILayout

from ..operators import selection
from ..operators.action_properties import PanelProperties
from ..operators.actions.moving import draw_target
from ..operators.base import settings
from ..scene.stubs import Context, not_none

_open: dict[tuple[int, str], bool] = {}


class SidebarPanel(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Rotate"

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.use_property_split, layout.use_property_decorate = True, False
        self.draw_settings(context, layout, settings(context))

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        raise NotImplementedError


class Subpanel(SidebarPanel):
    bl_parent_id = "ROTATE_AXIS_ANGLE_PT_main"
    bl_options = {"DEFAULT_CLOSED"}

    modes: ClassVar[Container[str]] = selection.MODES

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.mode in cls.modes

    def draw_header(self, context: Context) -> None:
        # Blender draws the body next only if it is open, and has no other way to say so.
        _open[context.area.as_pointer(), type(self).__name__] = False

    def draw(self, context: Context) -> None:
        _open[context.area.as_pointer(), type(self).__name__] = True
        super().draw(context)


def tab_is_showing(context: Context) -> bool:
    if not context.space_data.show_region_ui:
        return False
    sidebar = next(region for region in context.area.regions if region.type == "UI")
    return bool(sidebar.active_panel_category == SidebarPanel.bl_category)


def is_open(context: Context, name: str) -> bool:
    """Whether the subpanel of this name is open and in view."""
    panel = next(cls for cls in Subpanel.__subclasses__() if cls.__name__.endswith(f"_{name}"))
    noted = _open.get((context.area.as_pointer(), panel.__name__), False)
    return noted and panel.poll(context) and tab_is_showing(context)


class ROTATE_AXIS_ANGLE_PT_main(SidebarPanel):
    bl_label = "Rotate Axis Angle"

    def draw_header_preset(self, context: Context) -> None:
        if selection.wrong_mode(context):
            return
        values, row = settings(context), not_none(self.layout).row(align=True)
        row.prop(values, "show_preview", text="", icon="GHOST_ENABLED")
        dial = row.row(align=True)
        dial.active = values.show_preview
        dial.prop(values, "show_dial", text="", icon="GIZMO")

    def draw_settings(self, context: Context, layout: UILayout, values: PanelProperties) -> None:
        if selection.wrong_mode(context):
            layout.label(text="For Object, Edit and Pose Mode")
            return
        layout.use_property_split = False  # Headings label these, and leave the fields their width.
        _draw_axis(context, _section(layout, "Axis"), values)

        column = _section(layout, "Pivot")
        row = column.row(align=True)
        row.prop(values, "pivot_point", text="")
        row.operator("rotate_axis_angle.pick_pivot", text="", icon="EYEDROPPER")
        if values.pivot_point == "POINT":
            column.prop(values, "pivot", text="")

        column = _section(layout, "Angle")
        row = column.row(align=True)
        row.prop(values, "angle", text="")
        row.operator("rotate_axis_angle.other_way", text="", icon="ARROW_LEFTRIGHT")
        row.operator_menu_enum("rotate_axis_angle.pick_angle", "mode", text="", icon="EYEDROPPER")
        column.prop(values, "slide")

        column = _section(layout, "Apply To")
        draw_target(context, column, values)
        if context.mode != "OBJECT":
            what = selection.MODES[context.mode].title()
            column.label(text=f"Selected {what}", icon="RESTRICT_SELECT_OFF")

        row = layout.row(align=True)
        row.scale_y = 1.6
        row.operator("rotate_axis_angle.rotate", text="Rotate")
        row = row.row(align=True)
        row.scale_x = 1.4
        back = row.operator("rotate_axis_angle.rotate", text="", icon="LOOP_BACK")
        back.angle, back.slide = -values.angle, -values.slide


def _draw_axis(context: Context, layout: UILayout, values: PanelProperties) -> None:
    row = layout.row(align=True)
    row.operator("rotate_axis_angle.pick_axis", text="Pick", icon="EYEDROPPER")
    row.operator(
        "rotate_axis_angle.axis_from_selection", text="Selection", icon="RESTRICT_SELECT_OFF"
    )
    if context.mode == "OBJECT":
        row.operator("rotate_axis_angle.axis_from_poses", text="", icon="ONIONSKIN_ON")
    layout.separator(factor=0.6)
    layout.prop(values, "axis", text="")
    row = layout.row(align=True)
    for name in "XYZ":
        row.operator("rotate_axis_angle.axis_preset", text=name).along = name
    row.operator("rotate_axis_angle.flip_axis")
    layout.separator(factor=0.6)
    layout.prop(values, "orientation", text="")


def _section(layout: UILayout, title: str) -> UILayout:
    column = layout.column(align=True)
    column.label(text=title)
    return column
