"""What makes an Empty a hinge, and how far a hinge can swing.

A hinge is an Empty whose Z axis lies on the axis of rotation. Its Z rotation is the hinge's angle,
and its other channels are locked. A mount is a second Empty, which is the parent of one hinge. It
gives Limit Rotation something to measure from, and takes the keyframes that move the hinge's axis.

Neither carries a mark of its own. Both are recognized by the locks and the display settings that
Add Hinge gives them, which are the same in the files of every release.
"""

import math
from collections.abc import Sequence
from typing import cast

import numpy as np
from bpy.types import LimitRotationConstraint, Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.vectors import determinant, length, perpendicular_part, unit
from ..journal import Journal
from ..result import Owner
from ..stubs import untyped
from .bulk_properties import BulkProperties
from .constraints import active_constraints

ANGLE_PATH = "rotation_euler"
ANGLE_INDEX = 2
ANGLE = (ANGLE_PATH, ANGLE_INDEX)
"""The channel that holds a hinge's angle."""

Limits = tuple[float, float]
"""The lowest and the highest angle, in radians."""

NO_LIMITS: Limits = (-math.inf, math.inf)

SAME_AXIS_TOLERANCE = 2e-5
"""In radians. A line that was stored in 32 bits can be this far from the hinge's own axis."""

_LIMIT_TOLERANCE = 1e-6
"""In radians. A limit is stored in 32 bits, so an angle this far past it was meant to reach it."""


def is_hinge(owner: Owner) -> bool:
    """Return whether this is a hinge that Add Hinge made."""
    return _is_hinge_or_mount(owner) and owner.rotation_mode == "XYZ" and not is_mount(owner)


def is_mount(owner: Owner | None) -> bool:
    """Return whether this is the Empty that Add Hinge or Animate puts above a hinge."""
    return (
        isinstance(owner, Object)
        and _is_hinge_or_mount(owner)
        and untyped(owner.lock_rotation)[ANGLE_INDEX]
        and owner.empty_display_type == "PLAIN_AXES"
    )


def _is_hinge_or_mount(owner: Owner) -> bool:
    return (
        isinstance(owner, Object)
        and owner.type == "EMPTY"
        and all(untyped(owner.lock_scale))
        and all(untyped(owner.lock_rotation)[:ANGLE_INDEX])
        and (owner.show_in_front or owner.empty_display_type == "SINGLE_ARROW")
    )


def indices_of_hinges(objects: Sequence[Object], properties: BulkProperties) -> set[int]:
    """Return the indices of the hinges among the objects. This is fast for many objects."""
    has_locked_scale = properties.flags("lock_scale", 3).all(axis=1)
    return {i for i in np.flatnonzero(has_locked_scale).tolist() if is_hinge(objects[i])}


def hinge_above(obj: Object | None) -> Object | None:
    """Return the object if it is a hinge, or else the nearest hinge among its ancestors."""
    while obj and not is_hinge(obj):
        obj = obj.parent
    return obj


def own_mount(hinge: Object) -> Object | None:
    """Return the hinge's mount, unless that has other children too."""
    mount = hinge.parent
    if mount and is_mount(mount) and len(mount.children) == 1:
        return mount
    return None


def own_mounts(objects: Sequence[Object]) -> dict[Object, int]:
    """Return the objects' mounts that are not in `objects`, each with the index of its hinge."""
    given = set(objects)
    mounts = {}
    for index, obj in enumerate(objects):
        mount = own_mount(obj)
        if mount and mount not in given:
            mounts[mount] = index
    return mounts


def limit_of(hinge: Object) -> LimitRotationConstraint | None:
    """Return the constraint that holds the hinge's limits. Other objects have none."""
    if not is_hinge(hinge):
        return None
    for constraint in active_constraints(hinge):
        if isinstance(constraint, LimitRotationConstraint) and constraint.owner_space == "LOCAL":
            return constraint
    return None


def limits(hinge: Object) -> Limits:
    """Return the hinge's limits, or `NO_LIMITS`."""
    constraint = limit_of(hinge)
    if constraint and constraint.use_limit_z:
        return constraint.min_z, constraint.max_z
    return NO_LIMITS


def add_limits(hinge: Object, low: float, high: float, journal: Journal) -> None:
    """Add a Limit Rotation constraint that keeps the hinge's angle between two angles."""
    constraint = cast(LimitRotationConstraint, hinge.constraints.new("LIMIT_ROTATION"))
    journal.record(lambda: hinge.constraints.remove(constraint))
    constraint.owner_space = "LOCAL"
    constraint.use_limit_z = True
    constraint.use_transform_limit = True
    constraint.min_z = low
    constraint.max_z = high


def clamp(angle: float, angle_limits: Limits) -> float:
    """Return the angle, or the limit that it is past."""
    low, high = angle_limits
    return min(max(angle, low), high)


def is_past_limits(hinge: Object, angle: float) -> bool:
    """Return whether the hinge's limits keep it from reaching this angle."""
    return abs(clamp(angle, limits(hinge)) - angle) > _LIMIT_TOLERANCE


def shown_angle(hinge: Object, angle: float) -> float:
    """Return the angle at which Blender shows the hinge when its Z rotation is `angle`.

    Limit Rotation does not count full turns. It stops at the limit that is nearer on the circle.
    """
    low, high = limits(hinge)
    if low <= angle <= high:
        return angle
    middle = (low + high) / 2
    return clamp(middle + math.remainder(angle - middle, math.tau), (low, high))


def swing(hinge: Object, start: float, angle: float) -> tuple[float, str | None]:
    """Return where a rotation by `angle` from `start` ends, and a warning if a limit stops it."""
    wanted = shown_angle(hinge, start) + angle
    end = clamp(wanted, limits(hinge))
    if abs(end - wanted) < _LIMIT_TOLERANCE:
        return end, None
    return end, f"it stopped at its limit of {math.degrees(end):.6g}°; widen its limits to go on"


def axis_of(hinge: Object) -> Axis:
    """Return the hinge's axis in world space. A positive rotation about it raises the angle."""
    world = np.array(hinge.matrix_world, np.float64)
    handedness = np.sign(determinant(world[:3, :3]))  # A mirrored hinge rotates the other way.
    if not handedness:
        raise RotationError(
            f'"{hinge.name}" has no axis, because its scale is zero; give its parents a scale'
        )
    return Axis(handedness * world[:3, 2], world[:3, 3])


def lies_on(hinge: Object, axis: Axis) -> bool:
    """Return whether the hinge's axis is this line, pointing either way."""
    world = np.array(hinge.matrix_world, np.float64)
    origin = world[:3, 3]
    tilt = length(perpendicular_part(unit(world[:3, 2]), axis.direction))
    distance = length(perpendicular_part(origin - axis.pivot, axis.direction))
    # The rounding of a location grows with its distance from the world's origin.
    distance_tolerance = SAME_AXIS_TOLERANCE * (1 + length(origin))
    return bool(tilt <= SAME_AXIS_TOLERANCE and distance <= distance_tolerance)


def allowed_angle(owner: Owner, axis: Axis, angle: float) -> float:
    """Return how far Rotate would go: less than `angle` for a limited hinge on this axis."""
    if not isinstance(owner, Object) or limit_of(owner) is None or not lies_on(owner, axis):
        return angle
    sign = float(np.sign(axis_of(owner).direction @ axis.direction))
    start = shown_angle(owner, owner.rotation_euler.z)
    end, _ = swing(owner, start, sign * angle)
    return sign * (end - start)
