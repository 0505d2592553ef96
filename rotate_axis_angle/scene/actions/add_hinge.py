"""An Empty on the axis whose Z rotation swings its children."""

import math
from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core import checks
from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.motion import orientations
from ...core.vectors import affine, basis_from_z, is_invertible
from .. import collection_links
from ..animation import fcurves
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Result, add_message, describe
from ..stubs import untyped
from ..transforms import evaluation, hinge_empties, hinges, parents
from ..transforms.constraints import child_ofs, inherits_everything
from ..transforms.controllers import SIMULATED, is_simulated
from ..transforms.hierarchy import STILL
from ..transforms.object_hierarchy import ObjectHierarchy
from ..verification.rigid_checks import HingeCheck


def hinge_objects(
    objects: Sequence[Object], axis: Axis, limits: Sequence[float] | None, journal: Journal
) -> tuple[Object, Result]:
    """Put the objects on a new hinge, and return it. The limits are in radians."""
    if limits is not None:
        limits = checked_limits(limits)
    check = HingeCheck(objects)
    hinge, result = _put_on_hinge(objects, axis, limits, journal)
    check.report([hinge], result)
    return hinge, result


def _put_on_hinge(
    objects: Sequence[Object], axis: Axis, limits: Sequence[float] | None, journal: Journal
) -> tuple[Object, Result]:
    members = [*objects, *hinges.own_mounts(objects)]
    hierarchy = ObjectHierarchy(members)
    rows, moving = _tops(hierarchy, len(members))
    tops = [members[row] for row in rows]
    if refusals := {obj: why for obj in tops if (why := _refusal(obj, tops[0], moving))}:
        raise RotationError(describe(refusals))

    hinge = _new_hinge(tops, journal)
    _take_place(hinge, tops)
    if limits is not None and (hinge.parent is None or not parents.has_simple_parent(hinge)):
        # Limit Rotation measures from the parent object, so there must be one, square to the axis.
        mount, hinge = hinge, _new_hinge(tops, journal)
        hinge_empties.make_mount(mount)
        hinge.name = "Hinge"
        _align(mount, axis, journal)
        hinge.parent = mount
    else:
        _align(hinge, axis, journal)
    if limits is not None:
        hinges.add_limits(hinge, limits[0], limits[1], journal)

    result = Result(rotated=list(objects))
    undone = np.linalg.inv(evaluation.world_matrices([hinge], replay=False)[0])
    ancestors = parents.self_and_ancestors(hinge)
    for row, obj in zip(rows, tops, strict=True):
        if obj.parent and obj.parent not in ancestors:
            add_message(result.warnings, obj, f'no longer a child of "{obj.parent.name}"')
        if is_simulated(obj):
            add_message(result.warnings, obj, SIMULATED)
        for constraint in child_ofs(obj):
            journal.set(constraint, "enabled", False)
            result.notes[obj] = "its Child Of is disabled, since the hinge now has it"
        parents.set_parent(obj, hinge, undone @ hierarchy.parent_spaces[row], journal)
    return hinge, result


def checked_limits(limits: Sequence[float]) -> tuple[float, float]:
    low, high = checks.single(limits, "pair of limits", (2,)).tolist()
    if not (low <= 0 <= high and high - low < math.tau):
        raise RotationError(
            f"The limits are {math.degrees(low):g}° and {math.degrees(high):g}°; they must "
            "include 0, where the hinge starts, and span less than a full turn"
        )
    return low, high


def ensure_mount(hinge: Object, journal: Journal) -> Object:
    """The mount that holds this hinge alone, which is added if there is none."""
    if mount := hinges.own_mount(hinge):
        return mount
    world = evaluation.world_matrices([hinge])[0]
    mount = _put_on_hinge([hinge], Axis(world[:3, 2], world[:3, 3]), None, journal)[0]
    hinge_empties.make_mount(mount)
    mount.empty_display_size = hinge.empty_display_size / 4
    return mount


def _tops(hierarchy: ObjectHierarchy, count: int) -> tuple[list[int], set[Object]]:
    """The rows that no other of the objects carries, and everything that the hinge will move."""
    motions = np.full(len(hierarchy.objects), STILL, np.intp)
    rows = []
    for row in hierarchy.in_order():
        motions[row] = hierarchy.parent_motion(motions, row)
        obj = hierarchy.objects[row]
        if obj.parent_type == "BONE" and obj.parent and not child_ofs(obj):
            # It stays on its bone, however that is posed.
            motions[row] = motions[hierarchy.dependencies[row][0]]
        if row < count and motions[row] < 0:
            rows.append(row)
            motions[row] = row
    return sorted(rows), {hierarchy.objects[row] for row in np.flatnonzero(motions != STILL)}


def why_parent_is_fixed(obj: Object) -> str | None:
    """Return why the object cannot be given another parent, or None if it can."""
    if obj.parent and obj.parent_type in {"ARMATURE", "LATTICE"}:
        return "deformed by its parent, which a hinge would end; deform it with a modifier instead"
    return why_read_only(obj)


def _refusal(obj: Object, first: Object, moving: set[Object]) -> str | None:
    if reason := why_parent_is_fixed(obj):
        return reason
    constraints = child_ofs(obj)
    changing = fcurves.keyed_or_driven_paths(obj)
    if _targets(obj) != _targets(first) or any(
        c.target in moving
        or not inherits_everything(c)
        or any(path.startswith(c.path_from_id()) for path in changing)
        for c in constraints
    ):
        return (
            "a hinge can take over only a full Child Of, without keys or drivers, that all its "
            "objects share; disable it, or hinge the objects one by one"
        )
    return None


def _targets(obj: Object) -> list[tuple[Object | None, str]]:
    return [(constraint.target, constraint.subtarget) for constraint in child_ofs(obj)]


def _new_hinge(tops: list[Object], journal: Journal) -> Object:
    collections = collection_links.collections_for_helper(tops[0])
    size = 0.75 * max(max(obj.dimensions[:]) for obj in tops) or 1.0
    return hinge_empties.new_hinge("Hinge", size, collections, journal)


def _take_place(empty: Object, tops: list[Object]) -> None:
    """Hang the Empty where the objects hang or, if that differs, from what is above them all."""
    hooks = {
        (obj.parent, obj.parent_type, obj.parent_bone, *untyped(obj.parent_vertices))
        for obj in tops
    }
    if len(hooks) == 1:
        parents.copy_parent(tops[0], empty)
    else:
        common = set.intersection(*(set(parents.self_and_ancestors(obj.parent)) for obj in tops))
        empty.parent = next(
            (obj for obj in parents.self_and_ancestors(tops[0].parent) if obj in common), None
        )
    for constraint in child_ofs(tops[0]):
        empty.constraints.copy(constraint)


def _align(empty: Object, axis: Axis, journal: Journal) -> None:
    """Put the Empty on the axis with its Z along it, and leave its rotation at 0."""
    wanted = affine(basis_from_z(axis.direction), axis.pivot)
    frame = evaluation.world_matrices([empty], replay=False)
    if not is_invertible(frame[0]):
        raise RotationError("The objects are under a parent of zero scale; give the parent a size")
    if not parents.add_to_parent_inverse(empty, np.linalg.inv(frame[0]) @ wanted, journal):
        tilt = orientations.follow("XYZ", np.zeros((1, 3)), wanted[None, None, :3, :3])[0, 0]
        empty.location, empty.delta_rotation_euler = axis.pivot.tolist(), tilt.tolist()
