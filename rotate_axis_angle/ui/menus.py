"""Entries in the Transform menus, which is also how F3 search finds the operators."""

import bpy
from bpy.types import Menu

from ..operators import selection
from ..scene.stubs import Context, present

_MENUS = ("VIEW3D_MT_transform_object", "VIEW3D_MT_transform")


class ROTATE_AXIS_ANGLE_MT_tools(Menu):
    bl_label = "Axis Angle Tools"

    def draw(self, context: Context) -> None:
        layout = present(self.layout)
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator("rotate_axis_angle.pick_axis", icon="EYEDROPPER")
        layout.operator("rotate_axis_angle.axis_from_selection")
        layout.operator_menu_enum("rotate_axis_angle.pick_angle", "mode")
        if not selection.is_editing(context):
            layout.operator("rotate_axis_angle.axis_from_poses")
            layout.separator()
            layout.operator("rotate_axis_angle.copy_around")
            layout.operator("rotate_axis_angle.animate")
            layout.operator("rotate_axis_angle.add_hinge")
        layout.separator()
        layout.operator("rotate_axis_angle.save_axis")
        layout.operator("rotate_axis_angle.recall_axis")


def _draw_entries(menu: Menu, context: Context) -> None:
    if selection.wrong_mode(context):
        return
    layout = present(menu.layout)
    layout.separator()
    layout.operator_context = "INVOKE_REGION_WIN"
    layout.operator("rotate_axis_angle.rotate")
    layout.menu("ROTATE_AXIS_ANGLE_MT_tools")


def register() -> None:
    bpy.utils.register_class(ROTATE_AXIS_ANGLE_MT_tools)
    for name in _MENUS:
        getattr(bpy.types, name).append(_draw_entries)


def unregister() -> None:
    for name in _MENUS:
        getattr(bpy.types, name).remove(_draw_entries)
    bpy.utils.unregister_class(ROTATE_AXIS_ANGLE_MT_tools)
