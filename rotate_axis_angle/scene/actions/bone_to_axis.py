"""Put a bone on an axis, while everything that it moves stays where it is.

The bone's matrix is multiplied by a rigid 4x4 *step*, at rest and in the pose alike. So the bone
deforms meshes as it did before, and the objects that follow it need only the inverse of the step.
"""

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation import rotation_matrix
from ...core.shortest_rotation import shortest_rotation
from ...core.square_axes import NEARLY_ALONG, spin_to_square
from ...core.vectors import Floats, affine, is_invertible, length, transform_points, unit
from ..geometry import kinds, modes
from ..geometry.edit_bones import EditBones, armature_of
from ..journal import Journal
from ..libraries import why_read_only
from ..origins import bone_limits, bone_poses
from ..origins.attachments import attached_to
from ..result import Result, add_message, quoted_names
from ..stubs import not_none
from ..transforms import evaluation
from ..verification.bone_check import BoneCheck

_Y = np.array((0.0, 1.0, 0.0))
_Z = np.array((0.0, 0.0, 1.0))

_END_ROUNDING = 2e-6
"""How far rounding can move the end of a bone, as a share of its largest coordinate."""

_STEP_ROUNDING = 1e-5
"""A step whose entries are this close to the identity's leaves the bone where it was."""


def move_bone_to_axis(armature: Object, name: str, axis: Axis, journal: Journal) -> Result:
    """Put a bone's head on the pivot and its Y axis along the line. It keeps its length.

    That applies to the bone as it is shown: at rest in Edit Mode, and otherwise in its pose.
    """
    data = armature_of(armature)
    world = evaluation.world_matrices([armature])[0]
    _require_editable(armature, world)
    in_edit_mode = data.is_editmode
    posed_matrix = None
    if not in_edit_mode:
        posed_matrix = bone_poses.posed_matrix(armature, name)
    check = BoneCheck(armature, name, in_edit_mode=in_edit_mode)

    with modes.editing(data):
        bones = EditBones(data)
        row = bones.row_of(name)
        if bones.locked[row]:
            raise RotationError(f'The bone "{name}" is locked; turn off Lock in the Bone tab')
        head, tail = bones.ends[row].astype(np.float64)
        bone_length = float(length(tail - head))
        rest_matrix = affine(bones.axes[row], head)
        shown_matrix = world @ rest_matrix
        if posed_matrix is not None:
            shown_matrix = world @ posed_matrix
        if not is_invertible(shown_matrix):
            raise RotationError(f'The bone "{name}" is posed at zero scale; give it a size')
        step = _step_onto(axis, shown_matrix)

        # A bone that is new in Edit Mode has no pose bone yet.
        bases: dict[str, Floats] = {}
        if pose_bone := not_none(armature.pose).bones.get(name):
            bases = bone_poses.bases_after(pose_bone, step)
        is_relative = data.edit_bones[name].use_relative_parent
        disconnected = _set_rest_matrix(bones, row, rest_matrix @ step, bone_length, journal)

    if in_edit_mode:
        modes.widen_undo()
    bone_poses.set_bases(armature, bases, journal)
    _hold_attached(armature, name, step, bone_length, journal, is_relative=is_relative)

    result = Result([armature])
    if disconnected:
        message = f"the head of {quoted_names(disconnected)} is no longer connected to its parent"
        add_message(result.notes, armature, message)
    _free_y_axis(armature, name, step, journal, result)
    has_moved = not np.allclose(step, np.eye(4), atol=_STEP_ROUNDING)
    check.report(disconnected, result, has_moved=has_moved)
    return result


def _require_editable(armature: Object, world: Floats) -> None:
    """Raise `RotationError` if the bones cannot be changed, or if other objects use them too."""
    data = not_none(armature.data)
    reason = why_read_only(armature) or kinds.why_points_are_fixed(armature, is_invertible(world))
    if not reason and data.users - data.use_fake_user > 1:
        reason = (
            "its armature has several users, which would all change; "
            "use Object > Relations > Make Single User first"
        )
    if reason:
        raise RotationError(f'"{armature.name}": {reason}')


def _step_onto(axis: Axis, matrix: Floats) -> Floats:
    """Return the step that takes a bone with this world matrix onto the axis.

    Its roll changes as little as it can, and keeps it square to its old axes if the line allows.
    """
    direction = unit(np.linalg.solve(matrix[:3, :3], axis.direction))
    head = np.linalg.solve(matrix[:3, :3], axis.pivot - matrix[:3, 3])

    # The shortest way to a nearly opposite direction could end in any roll. So such a bone is first
    # reversed about its Z axis.
    axes = np.eye(3)
    if direction @ _Y < -np.cos(NEARLY_ALONG):
        axes = rotation_matrix(_Z, np.pi)
    axes = rotation_matrix(*shortest_rotation(axes @ _Y, direction, up=_Z)) @ axes
    roll = spin_to_square(old_axes=axes.T, line=1)
    return affine(axes @ rotation_matrix(_Y, roll), head)


def _set_rest_matrix(
    bones: EditBones, row: int, matrix: Floats, bone_length: float, journal: Journal
) -> list[str]:
    """Give one edit bone a new matrix. Return the names of the bones that were disconnected."""
    ends = bones.ends.copy()
    head_and_tail = transform_points(matrix, np.outer((0, bone_length), _Y))
    # An end that would move only by rounding stays exactly, so that its joint stays connected.
    moves = length(head_and_tail - ends[row]) > _END_ROUNDING * np.abs(head_and_tail).max()
    with np.errstate(over="ignore"):  # `EditBones.move` reports an overflow.
        ends[row, moves] = head_and_tail[moves]
    z_axes = bones.z_axes.copy()
    z_axes[row] = matrix[:3, 2]
    is_this_bone = np.zeros(len(ends), bool)
    is_this_bone[row] = True
    return bones.move(ends, is_this_bone, z_axes, journal)


def _hold_attached(
    armature: Object,
    name: str,
    step: Floats,
    bone_length: float,
    journal: Journal,
    *,
    is_relative: bool,
) -> None:
    """Keep the objects that follow the bone in place.

    With Relative Parenting, a child follows only the change from the rest pose, which is the same.
    """
    step_back = np.linalg.inv(step)
    for attachment in attached_to({armature}):
        if attachment.bone != name or why_read_only(attachment.child):
            continue
        if attachment.child_of:
            attachment.correct(step_back, journal)
        elif not is_relative:
            # A child follows the bone's tail. Newer releases can choose any point along the bone.
            share = getattr(attachment.child, "parent_bone_head_tail_factor", 1)
            to_point = affine(np.eye(3), share * bone_length * _Y)
            attachment.correct(np.linalg.inv(to_point) @ step_back @ to_point, journal)


def _free_y_axis(
    armature: Object, name: str, step: Floats, journal: Journal, result: Result
) -> None:
    """Let the bone's locks and limits follow its axes, if they would otherwise hold the hinge."""
    bone = not_none(armature.pose).bones.get(name)
    if bone is None:
        return
    if letter := bone_limits.free_y_axis(bone, step[:3, :3], journal):
        message = (
            f'the rotation locks and limits of "{name}" have been swapped between {letter} and Y'
        )
        add_message(result.notes, armature, message)
