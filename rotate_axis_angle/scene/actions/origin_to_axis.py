"""Put objects' origins on an axis, while all that shows stays where it is."""

import reprlib
from collections.abc import Sequence

import numpy as np
from bpy.types import HookModifier, Object

from ...core.axis import Axis
from ...core.checks import FLOAT32_MAX, RotationError
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, affine, is_invertible, transform_points
from ..animation.fcurves import keyed_or_driven_paths
from ..geometry import kinds
from ..geometry.base import Scope
from ..geometry.local_rotation import LocalRotation, local_rotations
from ..geometry.modes import is_in_edit_mode
from ..geometry.snapshot import GeometrySnapshot
from ..journal import Journal
from ..libraries import why_read_only
from ..origins.attachments import Attachment, attached_to, held_in_place
from ..origins.spin_pose import SpinPose
from ..result import Result, add_message
from ..saved_axes import axis_list
from ..transforms import evaluation
from ..transforms.bulk_properties import to_mathutils
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import child_ofs, inherits_everything
from ..transforms.object_hierarchy import ObjectHierarchy
from ..verification.still_checks import OriginCheck

_LOCAL_AXES = ("X", "Y", "Z")
_HINGE = "add a hinge instead"


def move_origins_to_axis(
    objects: Sequence[Object], axis: Axis, local_axis: str, make_single_user: bool, journal: Journal
) -> Result:
    """Give each of these distinct objects its origin on the pivot, and a local axis along the line.

    Afterwards the Euler angle of that name spins the object about the line.
    """
    if not isinstance(local_axis, str) or local_axis not in _LOCAL_AXES:
        raise RotationError(f'The local axis is {reprlib.repr(local_axis)}; pass "X", "Y" or "Z"')
    hierarchy, worlds = ObjectHierarchy(objects), evaluation.world_matrices(objects)
    attachments = attached_to(set(objects))
    fixed = {each.target: each.child for each in attachments if why_read_only(each.child)}
    no_turns = Rotations.of(len(objects), axis.direction, axis.pivot, 0.0)

    result = Result()
    poses: dict[Object, SpinPose] = {}
    changes: dict[Object, LocalRotation] = {}
    for row, obj in enumerate(objects):
        reason = _refusal(hierarchy, row, worlds[row], fixed.get(obj))
        if not reason:
            spin = _LOCAL_AXES.index(local_axis)
            pose = SpinPose(obj, hierarchy.parent_spaces[row], worlds[row], axis, spin)
            (change,) = local_rotations(no_turns[[row]], worlds[[row]], pose.world[None])
            reason = _objection(obj, pose, change)
        if reason:
            result.skipped[obj] = reason
        else:
            poses[obj], changes[obj] = pose, change
    result.rotated = list(poses)

    with_data = [obj for obj in poses if obj.data]
    kinds.own_data(with_data, make_single_user, journal)
    check = OriginCheck(changes)
    with axis_list.keep_in_place(poses, journal):
        # From the top down: an object's frame is right again once those above it are done.
        for level in hierarchy.levels:
            rows = [row for row in level.tolist() if hierarchy.objects[row] in poses]
            own = {objects[row]: poses[objects[row]] for row in rows}
            if own:
                _move(own, worlds[rows], no_turns[rows], attachments, journal, result)
        for obj, change in changes.items():
            _rebind_hooks(obj, affine(change.linear, change.offset), journal)

    check.report(result)
    return result


def _refusal(
    hierarchy: ObjectHierarchy, row: int, world: Floats, fixed: Object | None
) -> str | None:
    """`fixed` is a child that cannot be changed."""
    obj = hierarchy.objects[row]
    if reason := why_read_only(obj):
        return reason
    if hierarchy.channels.broken[row] or not np.isfinite(world).all():
        return "has NaN or infinity in its transform; clear it"
    if not is_invertible(world):
        return "has zero scale, or a parent that has; give it a size"
    if _shows_its_origin(obj):
        return f"what it shows is tied to its origin; {_HINGE}"
    if is_in_edit_mode(obj):
        return "in Edit Mode; switch to Object Mode"
    if keyed_or_driven_paths(obj) & TRANSFORM_PATHS:
        return f"its keys or drivers would put the origin back; clear them, or {_HINGE}"
    if row in hierarchy.controllers:
        return f"{hierarchy.controllers[row]} decides its transform; remove that, or {_HINGE}"
    if not all(map(inherits_everything, child_ofs(obj))):
        return "follows its target through a partial Child Of; turn all of its channels on"
    if fixed:
        return f'its child "{fixed.name}" is from a library, and would move; make that local'
    return kinds.refusal(obj, True) if obj.data else None


def _shows_its_origin(obj: Object) -> bool:
    """Text, cameras, lights, pictures, instances and force fields have no points to stay behind."""
    if obj.is_instancer and obj.instance_type != "NONE":
        return True
    if obj.field and obj.field.type != "NONE":
        return True
    return obj.data is not None and obj.type not in kinds.KINDS


def _objection(obj: Object, pose: SpinPose, change: LocalRotation) -> str | None:
    if locked := pose.locked():
        return f"locked in {', '.join(locked)}; unlock to move its origin"
    if np.abs([pose.location, change.offset]).max() >= FLOAT32_MAX:
        return "would leave the range of Blender's numbers; move the pivot closer"
    if kind := kinds.KINDS.get(obj.type):
        return kind.objection(obj, change) or (kind.shear_damage(obj) if change.skews else None)
    return None


def _move(
    poses: dict[Object, SpinPose],
    worlds: Floats,
    no_turns: Rotations,
    attachments: list[Attachment],
    journal: Journal,
    result: Result,
) -> None:
    objects = list(poses)
    placed = GeometrySnapshot(objects, worlds)
    with held_in_place([each for each in attachments if each.target in poses], journal):
        for obj, pose in poses.items():
            _remark_on(obj, pose, result)
            pose.write(journal)
        now = evaluation.world_matrices(objects, replay=False)
        placed.turn(placed.local_turns(no_turns, now), Scope(), journal, result)


def _remark_on(obj: Object, pose: SpinPose, result: Result) -> None:
    if obj.rotation_mode != pose.mode:
        add_message(result.notes, obj, f"its rotation mode is now {pose.mode} Euler")
    if (pose.scale != np.array(obj.scale)).any():
        add_message(result.notes, obj, "two signs of its scale have changed, to suit the axis")
    if pose.frame_change is not None:
        remark = "its parent inverse cancels the parent's uneven scale, which exports cannot keep"
        add_message(result.warnings, obj, f"{remark}; apply that scale before exporting")


def _rebind_hooks(obj: Object, change: Floats, journal: Journal) -> None:
    """A hook remembers the object's space from when it was bound."""
    for hook in obj.modifiers:
        if isinstance(hook, HookModifier):
            bound = np.array(hook.matrix_inverse) @ np.linalg.inv(change)
            journal.set(hook, "matrix_inverse", to_mathutils(bound))
            journal.set(hook, "center", transform_points(change, np.array(hook.center)))
