"""Add Hinge: parent objects to a new Empty on the axis, whose Z rotation swings them.

Only the *top objects* get the hinge as their parent. Those are the given objects that do not
already move along with another one. The hinge takes over their parent or their Child Of.

A *mount* is an Empty that is the parent of one hinge, and that its limits are measured from. A
*scale Empty* lies between an object and an unevenly scaled parent, as `remove_shear` explains.
"""

import math
from collections.abc import Sequence

import numpy as np
from bpy.types import Constraint, Object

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
from ..transforms.hierarchy import STILL, UNKNOWN
from ..transforms.hinges import Limits
from ..transforms.object_hierarchy import ObjectHierarchy
from ..verification.hinge_check import HingeCheck
from .remove_shear import remove_shear

_DISPLAY_SIZE = 0.75
"""The length of a hinge's arrow, as a fraction of the largest dimension of its objects."""

_DEFAULT_DISPLAY_SIZE = 1.0
"""The length of the arrow if the objects have no dimensions, as Empties do not."""


def hinge_objects(
    objects: Sequence[Object], axis: Axis, limits: Sequence[float] | None, journal: Journal
) -> tuple[Object, Result]:
    """Put the objects on a new hinge, and return it with the result. The limits are in radians."""
    hinge_limits = None
    if limits is not None:
        hinge_limits = checked_limits(limits)
    check = HingeCheck(objects)
    result = Result(rotated=list(objects))
    with_mounts = [*objects, *hinges.own_mounts(objects)]
    former_parents = {obj.parent for obj in with_mounts if obj.parent}.difference(objects)
    hinge, top_objects = _put_on_hinge(objects, axis, hinge_limits, result, journal)
    check.report([hinge], result)
    # Under an unevenly scaled parent the new children are sheared, which exporters cannot store.
    remove_shear([hinges.own_mount(hinge) or hinge, *top_objects], result, journal)
    hinge_empties.remove_unused_scale_empties(former_parents)
    return hinge, result


def checked_limits(limits: Sequence[float]) -> Limits:
    """Return the limits as two floats. Raises `RotationError` if a hinge cannot have them."""
    low, high = checks.single(limits, "pair of limits", (2,)).tolist()
    if not (low <= 0 <= high and high - low < math.tau):
        raise RotationError(
            f"The limits are {math.degrees(low):g}° and {math.degrees(high):g}°; they must "
            "include 0, where the hinge starts, and span less than a full turn"
        )
    return low, high


def ensure_mount(hinge: Object, journal: Journal) -> Object:
    """Return the mount that holds this hinge alone. It is added if there is none."""
    if mount := hinges.own_mount(hinge):
        return mount
    world = evaluation.world_matrices([hinge])[0]
    own_axis = Axis(world[:3, 2], world[:3, 3])
    mount, _ = _put_on_hinge([hinge], own_axis, None, Result(), journal)
    mount.empty_display_size = hinge.empty_display_size
    hinge_empties.make_mount(mount)
    return mount


def why_parent_is_fixed(obj: Object) -> str | None:
    """Return why the object cannot be given another parent, or None if it can."""
    if parents.is_deformed_by_parent(obj):
        return (
            "it is deformed by its parent, which a hinge would replace; "
            "deform it with a modifier instead"
        )
    if reason := why_read_only(obj):
        return f"it is {reason}"
    return None


def _put_on_hinge(
    objects: Sequence[Object], axis: Axis, limits: Limits | None, result: Result, journal: Journal
) -> tuple[Object, list[Object]]:
    """Parent the top objects to a new hinge without moving them. Return the hinge and those."""
    hierarchy = ObjectHierarchy([*objects, *hinges.own_mounts(objects)])
    top_rows, moving = _find_top_rows(hierarchy)
    top_objects = [hierarchy.objects[row] for row in top_rows]
    refusals = {}
    for obj in top_objects:
        if reason := why_parent_is_fixed(obj) or _why_child_of_stays(obj, top_objects[0], moving):
            refusals[obj] = reason
    if refusals:
        raise RotationError(describe(refusals))

    hinge = _hinge_on_axis(top_objects, axis, limits, journal)
    world_to_hinge = np.linalg.inv(evaluation.world_matrices([hinge], replay=False)[0])
    ancestors = parents.self_and_ancestors(hinge)
    for row, obj in zip(top_rows, top_objects, strict=True):
        former_parent = hinge_empties.top_scale_empty(obj).parent
        if former_parent and former_parent not in ancestors:
            warning = (
                f'it is no longer a child of "{former_parent.name}", because the objects had '
                "different parents; to keep that, undo and give each its own hinge"
            )
            add_message(result.warnings, obj, warning)
        if is_simulated(obj):
            add_message(result.warnings, obj, SIMULATED)
        for constraint in child_ofs(obj):
            journal.set(constraint, "enabled", False)
            result.notes[obj] = "its Child Of is now disabled, because the hinge has taken it over"
        parents.set_parent(obj, hinge, world_to_hinge @ hierarchy.parent_spaces[row], journal)
    return hinge, top_objects


def _find_top_rows(hierarchy: ObjectHierarchy) -> tuple[list[int], set[Object]]:
    """Return the rows of the top objects, and all objects that the hinge will move."""
    motions = np.full(len(hierarchy.objects), STILL, np.intp)
    top_rows = []
    for row in hierarchy.in_order():
        motions[row] = hierarchy.parent_motion(motions, row)
        obj = hierarchy.objects[row]
        if obj.parent_type == "BONE" and obj.parent and not child_ofs(obj):
            # It stays on its bone, however constraints pose that bone.
            motions[row] = motions[hierarchy.row_of(obj.parent)]
        moves_with_top_object = motions[row] not in (STILL, UNKNOWN)
        if row < hierarchy.given_count and not moves_with_top_object:
            top_rows.append(row)
            motions[row] = row
    moving = {hierarchy.objects[row] for row in np.flatnonzero(motions != STILL)}
    return sorted(top_rows), moving


def _why_child_of_stays(obj: Object, first: Object, moving: set[Object]) -> str | None:
    """Return why the hinge cannot take over this object's Child Of. It gets that of `first`."""
    is_shared = _child_of_targets(obj) == _child_of_targets(first)
    if is_shared and all(_can_take_over(constraint, moving) for constraint in child_ofs(obj)):
        return None
    return (
        "a hinge can take over a Child Of only if all its objects share it, on all axes and "
        "without keyframes or drivers; disable the Child Of, or give each object its own hinge"
    )


def _child_of_targets(obj: Object) -> list[tuple[Object | None, str]]:
    return [(constraint.target, constraint.subtarget) for constraint in child_ofs(obj)]


def _can_take_over(child_of: Constraint, moving: set[Object]) -> bool:
    """Return whether a copy of the Child Of on the hinge would do what this one does."""
    if untyped(child_of).target in moving or not inherits_everything(child_of):
        return False
    animated_paths = fcurves.keyed_or_driven_paths(untyped(child_of.id_data))
    return not any(path.startswith(child_of.path_from_id()) for path in animated_paths)


def _hinge_on_axis(
    top_objects: list[Object], axis: Axis, limits: Limits | None, journal: Journal
) -> Object:
    """Return a new hinge without children, which follows what the top objects follow."""
    hinge = _new_hinge(top_objects, journal)
    _take_over_parent(hinge, top_objects)
    _move_onto_axis(hinge, axis, journal)
    if limits is None:
        return hinge

    if hinge.parent is None or not parents.has_simple_parent(hinge):
        # Limit Rotation measures from an ordinary parent, so this Empty becomes the hinge's mount.
        mount = hinge
        hinge_empties.make_mount(mount)
        hinge = _new_hinge(top_objects, journal)
        hinge.parent = mount
    hinges.add_limits(hinge, *limits, journal)
    return hinge


def _new_hinge(top_objects: list[Object], journal: Journal) -> Object:
    """Return a new hinge at the world origin, whose size and collections suit the objects."""
    collections = collection_links.collections_for_helper(top_objects[0])
    largest_dimension = max(max(obj.dimensions[:]) for obj in top_objects)
    size = _DISPLAY_SIZE * largest_dimension or _DEFAULT_DISPLAY_SIZE
    return hinge_empties.new_hinge("Hinge", size, collections, journal)


def _take_over_parent(empty: Object, top_objects: list[Object]) -> None:
    """Parent the Empty as the objects are parented or, if they differ, to their common ancestor."""
    # An object's scale Empty stands in for it here, because that has the parent which the user set.
    with_scale_empties = [hinge_empties.top_scale_empty(obj) for obj in top_objects]
    if _are_parented_alike(top_objects):
        parents.copy_parent(top_objects[0], empty)
    elif _are_parented_alike(with_scale_empties):
        parents.copy_parent(with_scale_empties[0], empty)
    else:
        empty.parent = _nearest_common_ancestor(top_objects)
    for constraint in child_ofs(top_objects[0]):
        empty.constraints.copy(constraint)


def _are_parented_alike(objects: list[Object]) -> bool:
    distinct_settings = {
        (obj.parent, obj.parent_type, obj.parent_bone, *untyped(obj.parent_vertices))
        for obj in objects
    }
    return len(distinct_settings) == 1


def _nearest_common_ancestor(objects: list[Object]) -> Object | None:
    candidates = parents.self_and_ancestors(objects[0].parent)
    for obj in objects[1:]:
        ancestors = set(parents.self_and_ancestors(obj.parent))
        candidates = [candidate for candidate in candidates if candidate in ancestors]
    return next(iter(candidates), None)


def _move_onto_axis(empty: Object, axis: Axis, journal: Journal) -> None:
    """Put the Empty at the pivot with its Z along the axis, and leave its rotation at 0."""
    wanted = affine(basis_from_z(axis.direction), axis.pivot)
    world = evaluation.world_matrices([empty], replay=False)[0]
    if not is_invertible(world):
        raise RotationError("The objects are under a parent of zero scale; give the parent a size")
    if not parents.add_to_parent_inverse(empty, np.linalg.inv(world) @ wanted, journal):
        angles = orientations.nearest_values("XYZ", np.zeros(3), wanted[:3, :3])
        empty.location = axis.pivot.tolist()
        empty.delta_rotation_euler = angles.tolist()
