"""The operators. Each reads the context, calls a function of `scene`, and reports the result."""

import bpy

from . import panel_buttons, saved_axes
from .actions import (
    add_hinge,
    align,
    animate,
    bake_hinges,
    copy_around,
    drive_hinge,
    hinge_assembly,
    pick_then_act,
    place_on_axis,
    rotate,
)
from .dial import rotate_selection, swing_hinge
from .finders import (
    between_parts,
    from_poses,
    from_selection,
    pick_angle,
    pick_axis,
    pick_pivot,
    tool_hover,
)

CLASSES = (
    rotate.ROTATE_AXIS_ANGLE_OT_rotate,
    rotate_selection.ROTATE_AXIS_ANGLE_OT_dial,
    swing_hinge.ROTATE_AXIS_ANGLE_OT_swing_hinge,
    pick_axis.ROTATE_AXIS_ANGLE_OT_pick_axis,
    pick_angle.ROTATE_AXIS_ANGLE_OT_pick_angle,
    from_selection.ROTATE_AXIS_ANGLE_OT_axis_from_selection,
    from_poses.ROTATE_AXIS_ANGLE_OT_axis_from_poses,
    between_parts.ROTATE_AXIS_ANGLE_OT_axis_between_parts,
    copy_around.ROTATE_AXIS_ANGLE_OT_copy_around,
    animate.ROTATE_AXIS_ANGLE_OT_animate,
    add_hinge.ROTATE_AXIS_ANGLE_OT_add_hinge,
    hinge_assembly.ROTATE_AXIS_ANGLE_OT_hinge_assembly,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_spin_hinge,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_couple_hinges,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_ratio_from_teeth,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_release_hinge,
    drive_hinge.ROTATE_AXIS_ANGLE_OT_limit_hinge,
    bake_hinges.ROTATE_AXIS_ANGLE_OT_bake_hinges,
    pick_pivot.ROTATE_AXIS_ANGLE_OT_pick_pivot,
    tool_hover.ROTATE_AXIS_ANGLE_OT_tool_hover,
    tool_hover.ROTATE_AXIS_ANGLE_OT_tool_click,
    pick_then_act.ROTATE_AXIS_ANGLE_OT_pick_and_turn,
    pick_then_act.ROTATE_AXIS_ANGLE_OT_pick_align,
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


register, unregister = bpy.utils.register_classes_factory(CLASSES)
