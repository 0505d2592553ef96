"""Operators: context in, one call, report out."""

import bpy

from . import panel_buttons, saved_axes
from .actions import (
    add_hinge,
    after_a_pick,
    align,
    animate,
    copy_around,
    dial,
    drive_hinge,
    place_on_axis,
    rotate,
)
from .finders import from_poses, from_selection, pick_angle, pick_axis, pick_pivot, tool_hover

_CLASSES = (
    rotate.ROTATE_AXIS_ANGLE_OT_rotate,
    dial.ROTATE_AXIS_ANGLE_OT_dial,
    pick_axis.ROTATE_AXIS_ANGLE_OT_pick_axis,
    pick_angle.ROTATE_AXIS_ANGLE_OT_pick_angle,
    from_selection.ROTATE_AXIS_ANGLE_OT_axis_from_selection,
    from_poses.ROTATE_AXIS_ANGLE_OT_axis_from_poses,
    copy_around.ROTATE_AXIS_ANGLE_OT_copy_around,
    animate.ROTATE_AXIS_ANGLE_OT_animate,
    add_hinge.ROTATE_AXIS_ANGLE_OT_add_hinge,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_spin_hinge,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_couple_hinges,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_ratio_from_teeth,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_release_hinge,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_limit_hinge,
    pick_pivot.ROTATE_AXIS_ANGLE_OT_pick_pivot,
    tool_hover.ROTATE_AXIS_ANGLE_OT_tool_hover,
    tool_hover.ROTATE_AXIS_ANGLE_OT_tool_click,
    after_a_pick.ROTATE_AXIS_ANGLE_OT_pick_and_turn,
    after_a_pick.ROTATE_AXIS_ANGLE_OT_pick_align,
    place_on_axis.ROTATE_AXIS_ANGLE_OT_origin_to_axis,
    place_on_axis.ROTATE_AXIS_ANGLE_OT_cursor_to_axis,
    place_on_axis.ROTATE_AXIS_ANGLE_OT_bone_to_axis,
    align.ROTATE_AXIS_ANGLE_OT_align,
    saved_axes.ROTATE_AXIS_ANGLE_OT_save_axis,
    saved_axes.ROTATE_AXIS_ANGLE_OT_recall_axis,
    saved_axes.ROTATE_AXIS_ANGLE_OT_remove_axis,
    panel_buttons.ROTATE_AXIS_ANGLE_OT_other_way,
    panel_buttons.ROTATE_AXIS_ANGLE_OT_axis_preset,
    panel_buttons.ROTATE_AXIS_ANGLE_OT_flip_axis,
    panel_buttons.ROTATE_AXIS_ANGLE_OT_copy_matrix,
)


def register() -> None:
    for cls in _CLASSES:
        bpy.utils.register_class(cls)


def unregister() -> None:
    for cls in reversed(_CLASSES):
        bpy.utils.unregister_class(cls)
