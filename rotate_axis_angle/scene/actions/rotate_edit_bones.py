"""Rotate edit bones, each with its head, tail and roll."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Bools, Singles, is_invertible, max_abs
from ..geometry import kinds, modes
from ..geometry.edit_bones import HEAD, TAIL, UNEVEN_SCALE, EditBones, armature_of, bones_are
from ..geometry.local_rotation import local_rotations
from ..journal import Journal
from ..result import Result, add_message
from ..transforms import evaluation

_ROUNDING = 3e-7
"""How far float32 rounding can move a bone's end, as a share of the largest coordinate."""


def rotate_edit_bones(
    armature: Object, names: Sequence[str], rotations: Rotations, journal: Journal
) -> Result:
    """Rotate each of the named bones rigidly in world space. No name may be given twice.

    A connected bone that does not rotate stays connected, so the end that it shares moves along.
    If that bone is locked, or rotates in another way, the two are disconnected. Both cases get a
    note.
    """
    data = armature_of(armature)
    world = evaluation.world_matrices([armature])[0]
    if reason := kinds.why_points_are_fixed(armature, is_invertible(world)):
        return Result(skipped={armature: reason})
    worlds = np.broadcast_to(world, (len(names), 4, 4))

    result = Result()
    with modes.editing(data):
        bones = EditBones(data)
        ends = bones.ends.copy()
        z_axes = bones.z_axes.copy()
        rotated = np.zeros(len(ends), bool)
        locked = []
        is_sheared = False
        for name, rotation in zip(names, local_rotations(rotations, worlds, worlds), strict=True):
            row = bones.row_of(name)
            if bones.locked[row]:
                locked.append(name)
                continue
            ends[row] = rotation.apply(ends[row])
            z_axes[row] = rotation.linear @ z_axes[row]
            rotated[row] = True
            is_sheared = is_sheared or rotation.shears

        if locked:
            result.skipped[armature] = f"{bones_are(locked)} locked; turn off Lock in the Bone tab"
        if not rotated.any():
            return result
        stretched = _move_connected_ends(bones, ends, rotated)
        disconnected = bones.move(ends, rotated, z_axes, journal)

    result.rotated.append(armature)
    if stretched:
        message = f"{bones_are(stretched)} connected to a rotated bone, so one end has moved along"
        add_message(result.notes, armature, message)
    if disconnected:
        add_message(result.notes, armature, f"{bones_are(disconnected)} no longer connected")
    if is_sheared:
        add_message(result.warnings, armature, UNEVEN_SCALE)
    return result


def _move_connected_ends(bones: EditBones, ends: Singles, rotated: Bools) -> list[str]:
    """Change `ends` so that the joints with the rotated bones stay closed where they can.

    Return the names of the other bones that have moved as a result.
    """
    tolerance = _ROUNDING * np.abs(ends).max()
    parents, children = bones.joints.T
    can_follow = ~(rotated | bones.locked)

    parent_follows = rotated[children] & can_follow[parents]
    ends[parents[parent_follows], TAIL] = ends[children[parent_follows], HEAD]

    gaps = max_abs(ends[children, HEAD] - ends[parents, TAIL])
    is_closed = rotated[children] & (gaps <= tolerance)
    child_follows = can_follow[children] | is_closed
    ends[children[child_follows], HEAD] = ends[parents[child_follows], TAIL]

    has_moved = np.abs(ends - bones.ends).max(axis=(1, 2)) > tolerance
    return [bones.names[row] for row in np.flatnonzero(has_moved & ~rotated)]
