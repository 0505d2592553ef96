"""Put a bone on an axis, while all that it moves stays where it is.

The bone's new frame is the old one times a rigid *step*, at rest and in the pose alike. So it
deforms as it did, and what hangs from it needs only the step's inverse.
"""

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import Floats, affine, is_invertible, length, transform_points, unit
from ..geometry import kinds, modes
from ..geometry.edit_bones import EditBones, armature_of, shortest_turn
from ..journal import Journal
from ..libraries import why_read_only
from ..origins import bone_poses
from ..origins.attachments import attached_to
from ..result import Result, add_message, quoted_names
from ..stubs import not_none
from ..transforms import evaluation
from ..verification.still_checks import BoneCheck

_Y = np.array((0.0, 1.0, 0.0))


def move_bone_to_axis(armature: Object, name: str, axis: Axis, journal: Journal) -> Result:
    """Put a bone's head on the pivot and its Y along the line, at the length that it has.

    That goes for the bone as it is shown: at rest in Edit Mode, and otherwise in its pose. No mode
    changes.
    """
    data, world = armature_of(armature), evaluation.world_matrices([armature])[0]
    _require_editable(armature, world)
    edited = data.is_editmode
    before = {} if edited else bone_poses.posed_and_rest(armature)
    check = BoneCheck(armature, name, in_edit_mode=edited)

    with modes.editing(data):
        bones = EditBones(data)
        row = bones.row_of(name)
        if bones.locked[row]:
            raise RotationError(f'The bone "{name}" is locked; unlock it')
        head, tail = bones.ends[row].astype(np.float64)
        rest, size = affine(bones.axes[row], head), float(length(tail - head))
        shown = world @ (rest if edited else before[name][0])
        if not is_invertible(shown):
            raise RotationError(f'The bone "{name}" is posed at zero scale; give it a size')
        step = _step_onto(axis, shown)
        # A bone that is new in Edit Mode has no pose yet.
        posed = not_none(armature.pose).bones.get(name)
        bases: dict[str, Floats] = bone_poses.bases_after(posed, step) if posed else {}
        is_relative = data.edit_bones[name].use_relative_parent
        torn = _set_rest(bones, row, rest @ step, size, journal)

    if edited:
        modes.widen_undo()
    bone_poses.set_bases(armature, bases, journal)
    _hold_attached(armature, name, step, None if is_relative else size, journal)

    result = Result([armature])
    if torn:
        add_message(result.notes, armature, f"the bone {quoted_names(torn)} is no longer connected")
    check.report(torn, result, has_moved=not np.allclose(step, np.eye(4), atol=1e-5))
    return result


def _require_editable(armature: Object, world: Floats) -> None:
    data = not_none(armature.data)
    reason = why_read_only(armature) or kinds.refusal(armature, is_invertible(world))
    if not reason and data.users - data.use_fake_user > 1:
        reason = "its armature has several users, which would all change; make it single-user"
    if reason:
        raise RotationError(f'"{armature.name}": {reason}')


def _step_onto(axis: Axis, frame: Floats) -> Floats:
    """Within a frame: to the pivot, and the shortest turn of Y onto the line."""
    direction = unit(np.linalg.solve(frame[:3, :3], axis.direction))
    origin = np.linalg.solve(frame[:3, :3], axis.pivot - frame[:3, 3])
    return affine(shortest_turn(_Y, direction), origin)


def _set_rest(bones: EditBones, row: int, rest: Floats, size: float, journal: Journal) -> list[str]:
    """Returns the bones that had to be disconnected."""
    ends, z_axes = bones.ends.copy(), bones.axes[..., 2].copy()
    wanted = transform_points(rest, np.outer((0, size), _Y))
    # An end that is in its place but for rounding keeps its joint.
    moves = length(wanted - ends[row]) > 2e-6 * np.abs(wanted).max()
    with np.errstate(over="ignore"):
        ends[row, moves] = wanted[moves]
    z_axes[row] = rest[:3, 2]
    return bones.place(ends, np.arange(len(ends)) == row, z_axes, journal)


def _hold_attached(
    armature: Object, name: str, step: Floats, size: float | None, journal: Journal
) -> None:
    """Children hang from the bone's tail. With Relative Parenting there is no `size` to that."""
    back = np.linalg.inv(step)
    for each in attached_to({armature}):
        if each.bone != name or why_read_only(each.child):
            continue
        if each.child_of:
            each.correct(back, journal)
        elif size is not None:
            along = size * getattr(each.child, "parent_bone_head_tail_factor", 1) * _Y
            each.correct(affine(np.eye(3), -along) @ back @ affine(np.eye(3), along), journal)
