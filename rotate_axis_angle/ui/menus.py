"""The entries in the Transform menus. F3 search finds only operators that are in a menu."""

import bpy
from bpy.types import Menu

from ..operators import modes, saved_axes
from ..operators.actions import (
    add_hinge,
    align,
    animate,
    bake_hinges,
    copy_around,
    drive_hinge,
    hinge_assembly,
    pick_then_act,
    place_on_axis,
)
from ..operators.base import BaseOperator
from ..operators.finders import between_parts, from_poses, from_selection, pick_axis, pick_pivot
from ..operators.translation import CONTEXT
from ..scene.stubs import Context, not_none, untyped

_TRANSFORM_MENUS = (
    "VIEW3D_MT_transform_object",
    "VIEW3D_MT_transform",
    "VIEW3D_MT_transform_armature",
    "VIEW3D_MT_edit_gpencil_transform",
)

_GROUPS: tuple[tuple[type[BaseOperator], ...], ...] = (
    (
        pick_axis.ROTATE_AXIS_ANGLE_OT_pick_axis,
        from_selection.ROTATE_AXIS_ANGLE_OT_axis_from_selection,
        between_parts.ROTATE_AXIS_ANGLE_OT_axis_between_parts,
        from_poses.ROTATE_AXIS_ANGLE_OT_axis_from_poses,
        pick_pivot.ROTATE_AXIS_ANGLE_OT_pick_pivot,
    ),
    (
        pick_then_act.ROTATE_AXIS_ANGLE_OT_pick_and_turn,
        align.ROTATE_AXIS_ANGLE_OT_align,
        pick_then_act.ROTATE_AXIS_ANGLE_OT_pick_align,
        copy_around.ROTATE_AXIS_ANGLE_OT_copy_around,
        animate.ROTATE_AXIS_ANGLE_OT_animate,
    ),
    (
        place_on_axis.ROTATE_AXIS_ANGLE_OT_origin_to_axis,
        place_on_axis.ROTATE_AXIS_ANGLE_OT_bone_to_axis,
        place_on_axis.ROTATE_AXIS_ANGLE_OT_cursor_to_axis,
    ),
    (
        add_hinge.ROTATE_AXIS_ANGLE_OT_add_hinge,
        hinge_assembly.ROTATE_AXIS_ANGLE_OT_hinge_assembly,
        drive_hinge.ROTATE_AXIS_ANGLE_OT_limit_hinge,
        drive_hinge.ROTATE_AXIS_ANGLE_OT_spin_hinge,
        drive_hinge.ROTATE_AXIS_ANGLE_OT_ratio_from_teeth,
        drive_hinge.ROTATE_AXIS_ANGLE_OT_couple_hinges,
        drive_hinge.ROTATE_AXIS_ANGLE_OT_release_hinge,
        bake_hinges.ROTATE_AXIS_ANGLE_OT_bake_hinges,
    ),
    (
        saved_axes.ROTATE_AXIS_ANGLE_OT_save_axis,
        saved_axes.ROTATE_AXIS_ANGLE_OT_recall_axis,
    ),
)


class ROTATE_AXIS_ANGLE_MT_tools(Menu):
    """Find an axis or an angle, and align, copy, animate or hinge with it"""

    bl_label = "Axis Angle Tools"
    bl_translation_context = CONTEXT

    def draw(self, context: Context) -> None:
        layout = not_none(self.layout)
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator_menu_enum("rotate_axis_angle.pick_angle", "mode")
        for group in _GROUPS:
            operators = [operator for operator in group if operator.modes.include(context)]
            if operators:
                layout.separator()
            for operator in operators:
                layout.operator(operator.bl_idname)


def _draw_entries(menu: Menu, context: Context) -> None:
    if not modes.SUPPORTED.include(context):
        return
    layout = not_none(menu.layout)
    layout.separator()
    layout.operator_context = "INVOKE_REGION_WIN"
    layout.operator("rotate_axis_angle.rotate")
    layout.menu("ROTATE_AXIS_ANGLE_MT_tools")


def _transform_menus() -> list[type[Menu]]:
    """Return those of the Transform menus that this release of Blender has."""
    return [getattr(bpy.types, name) for name in _TRANSFORM_MENUS if hasattr(bpy.types, name)]


def register() -> None:
    bpy.utils.register_class(ROTATE_AXIS_ANGLE_MT_tools)
    for menu in _transform_menus():
        menu.append(untyped(_draw_entries))


def unregister() -> None:
    for menu in _transform_menus():
        menu.remove(untyped(_draw_entries))
    bpy.utils.unregister_class(ROTATE_AXIS_ANGLE_MT_tools)
