"""What makes an Empty a hinge, and how far it can turn.

A hinge carries no mark of its own. It is known by the locks and the look that Add Hinge gives it,
in files from every release.
"""

import math
from collections.abc import Sequence
from typing import cast

import numpy as np
from bpy.types import LimitRotationConstraint, Object

from ...core.axis import Axis
from ...core.vectors import length, perpendicular_part, unit
from ..journal import Journal
from ..result import Owner
from ..stubs import untyped
from .bulk_properties import BulkProperties
from .constraints import active_constraints

ANGLE = ("rotation_euler", 2)
"""The channel that swings a hinge."""


def _is_made_here(obj: Owner) -> bool:
    return (
        isinstance(obj, Object)
        and obj.type == "EMPTY"
        and all(untyped(obj.lock_scale))
        and all(untyped(obj.lock_rotation)[:2])
        and (obj.show_in_front or obj.empty_display_type == "SINGLE_ARROW")
    )


def is_mount(obj: Owner | None) -> bool:
    """The Empty above a hinge, which holds it in place."""
    return (
        isinstance(obj, Object)
        and _is_made_here(obj)
        and untyped(obj.lock_rotation)[2]
        and obj.empty_display_type == "PLAIN_AXES"
    )


def is_hinge(obj: Owner) -> bool:
    return _is_made_here(obj) and obj.rotation_mode == "XYZ" and not is_mount(obj)


def among(objects: Sequence[Object], columns: BulkProperties) -> set[int]:
    """The positions of the hinges, without a visit to each object."""
    locked = np.flatnonzero(columns.flags("lock_scale", 3).all(axis=1)).tolist()
    return {i for i in locked if is_hinge(objects[i])}


def hinge_above(obj: Object | None) -> Object | None:
    """The object if it is a hinge, or else the nearest one that it hangs from."""
    while obj and not is_hinge(obj):
        obj = obj.parent
    return obj


def own_mount(hinge: Object) -> Object | None:
    """The mount that holds this hinge alone, and so is part of it."""
    mount = hinge.parent
    return mount if mount and is_mount(mount) and len(mount.children) == 1 else None


def own_mounts(objects: Sequence[Object]) -> dict[Object, int]:
    """Those that are not among the objects, each with the position of its hinge."""
    given, mounts = set(objects), enumerate(map(own_mount, objects))
    return {mount: i for i, mount in mounts if mount and mount not in given}


def limit_of(hinge: Object) -> LimitRotationConstraint | None:
    for constraint in active_constraints(hinge) if is_hinge(hinge) else ():
        if isinstance(constraint, LimitRotationConstraint) and constraint.owner_space == "LOCAL":
            return constraint
    return None


def limits(hinge: Object) -> tuple[float, float]:
    limit = limit_of(hinge)
    return (limit.min_z, limit.max_z) if limit and limit.use_limit_z else (-math.inf, math.inf)


def add_limits(hinge: Object, low: float, high: float, journal: Journal) -> None:
    limit = cast(LimitRotationConstraint, hinge.constraints.new("LIMIT_ROTATION"))
    journal.record(lambda: hinge.constraints.remove(limit))
    limit.owner_space, limit.use_limit_z, limit.use_transform_limit = "LOCAL", True, True
    limit.min_z, limit.max_z = low, high


def shown_angle(hinge: Object, angle: float) -> float:
    """Where that Z rotation puts it. Limit Rotation sees no windings, and takes the nearer stop."""
    low, high = limits(hinge)
    if low <= angle <= high:
        return angle
    middle = (low + high) / 2
    return min(max(middle + math.remainder(angle - middle, math.tau), low), high)


def swing(hinge: Object, start: float, angle: float) -> tuple[float, str | None]:
    """Where a turn from `start` ends, and a warning if a limit cut it short."""
    low, high = limits(hinge)
    wanted = shown_angle(hinge, start) + angle
    end = min(max(wanted, low), high)
    if abs(end - wanted) < 1e-6:
        return end, None
    return end, f"stopped at its limit of {math.degrees(end):.6g}°; widen the limits to go further"


def allowed_angle(obj: Owner, axis: Axis, angle: float) -> float:
    """How much of a turn it would make: less, if it is a limited hinge on that line."""
    if not (isinstance(obj, Object) and limit_of(obj)):
        return angle
    _, _, along, origin = np.array(obj.matrix_world, np.float64)[:3].T
    offsets = np.array([unit(along), (origin - axis.pivot) / (1 + length(origin))])
    if length(perpendicular_part(offsets, axis.direction)).max() > 2e-5:
        return angle
    way, start = float(np.sign(along @ axis.direction)), shown_angle(obj, obj.rotation_euler.z)
    return way * (swing(obj, start, way * angle)[0] - start)
