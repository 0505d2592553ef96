"""Turn some edit bones by name: head, tail and roll together."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Bools, Singles, is_invertible
from ..geometry import kinds
from ..geometry.edit_bones import SHEARED, EditBones, armature_of
from ..geometry.local_rotation import local_rotations
from ..geometry.modes import editing
from ..journal import Journal
from ..result import Result, add_message, quoted_names
from ..transforms import evaluation


def rotate_edit_bones(
    armature: Object, names: Sequence[str], turns: Rotations, journal: Journal
) -> Result:
    """Apply one turn to each of these distinct bones, rigidly in world space.

    A connected neighbor that does not turn stays connected, so its shared end comes along. Where it
    cannot, being locked or making a turn of its own, the two are disconnected. Both get a note.
    """
    data, world = armature_of(armature), evaluation.world_matrices([armature])
    if reason := kinds.refusal(armature, is_invertible(world[0])):
        return Result(skipped={armature: reason})

    result = Result()
    with editing(data):
        bones = EditBones(data)
        rows = [bones.row_of(name) for name in names]
        if locked := [bones.names[row] for row in rows if bones.locked[row]]:
            result.skipped[armature] = f"the bone {quoted_names(locked)} is locked; unlock it"

        ends, z_axes = bones.ends.copy(), bones.axes[..., 2].copy()
        rigid, skews = np.zeros(len(ends), bool), False
        worlds = np.broadcast_to(world, (len(rows), 4, 4))
        for row, turn in zip(rows, local_rotations(turns, worlds, worlds), strict=True):
            if not bones.locked[row]:
                turn.move(ends[row])
                z_axes[row], rigid[row] = turn.linear @ z_axes[row], True
                skews |= turn.skews
        if not rigid.any():
            return result
        stretched = _keep_joints(bones, ends, rigid)
        torn = bones.place(ends, rigid, z_axes, journal)

    result.rotated.append(armature)
    if stretched:
        remark = f"the connected bone {quoted_names(stretched)} has followed with one end"
        add_message(result.notes, armature, remark)
    if torn:
        add_message(result.notes, armature, f"the bone {quoted_names(torn)} is no longer connected")
    if skews:
        add_message(result.warnings, armature, SHEARED)
    return result


def _keep_joints(bones: EditBones, ends: Singles, rigid: Bools) -> list[str]:
    """Bring along the neighbors' ends, in place. Returns the names of those that moved."""
    parents, children = bones.joints.T
    free = ~(rigid | bones.locked)
    pulls = rigid[children] & free[parents]
    ends[parents[pulls], 1] = ends[children[pulls], 0]
    # Ends that differ by rounding alone are one joint.
    gaps = np.abs(ends[children, 0] - ends[parents, 1]).max(axis=1, initial=0)
    follows = free[children] | (rigid[children] & (gaps <= 3e-7 * np.abs(ends).max()))
    ends[children[follows], 0] = ends[parents[follows], 1]
    moved = np.abs(ends - bones.ends).max(axis=(1, 2)) > 3e-7 * np.abs(ends).max()
    return [bones.names[row] for row in np.flatnonzero(moved & ~rigid)]
