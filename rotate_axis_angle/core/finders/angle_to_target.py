"""The angle that takes a point or a face to a target, or as near to it as the axis allows.

A face is given as an `Axis`, whose direction is the normal and whose pivot is a point of the face.
"""

from dataclasses import dataclass

import numpy as np

from ..axis import Axis
from ..checks import RotationError
from ..vectors import Floats, cross, dot, length, perpendicular_part

_NOISE = 1e-5
"""In radians, or as a share of the distance from the pivot. On float32 geometry a pick cannot tell
less than this from zero."""

_POSITION_NOISE = 1e-9
"""As a share of the distance from the world's origin. It catches a point that is the pivot."""


@dataclass(frozen=True)
class TargetAngle:
    """The best angle, and by how much it still misses the target."""

    angle: float
    """In radians, from −π to π unless the other way around was asked for."""
    gap: float
    """The distance that remains, or 0."""
    tilt: float = 0.0
    """The radians that remain between two faces, or 0."""


def require_movable(axis: Axis, point_or_face: Axis | Floats, name: str) -> None:
    """Raise `RotationError` if no rotation about the axis changes the point or the face's plane.

    The message calls it by `name`, such as "first".
    """
    if isinstance(point_or_face, Axis):
        if length(cross(point_or_face.direction, axis.direction)) <= _NOISE:
            raise RotationError(
                f"The {name} face is square to the axis, so every angle is as good; "
                "pick another face or axis"
            )
        return
    arm = point_or_face - axis.pivot
    noise = _NOISE * length(arm) + _POSITION_NOISE * length(point_or_face)
    if length(perpendicular_part(arm, axis.direction)) <= noise:
        raise RotationError(f"The {name} point is on the axis; pick one away from it")


def point_to_point(axis: Axis, start: Floats, end: Floats) -> TargetAngle:
    """Return the angle that brings the point `start` nearest to the point `end`.

    Raise `RotationError` if they coincide, or if either is on the axis.
    """
    noise = _distance_noise(axis, start, end)
    if length(end - start) <= noise:
        raise RotationError("The two points coincide; pick two that are apart")
    require_movable(axis, start, "first")
    require_movable(axis, end, "second")
    angle = float(axis.angle_between(start, end))
    gap = length(axis.rotate(start, angle) - end)
    return TargetAngle(angle, _zero_within(gap, noise))


def point_to_face(axis: Axis, point: Floats, face: Axis, other_way: bool = False) -> TargetAngle:
    """Return the smallest angle that puts the point in the face's plane, or nearest to it.

    With `other_way`, return the smallest angle of the opposite sign. Raise `RotationError` if the
    point is on the axis, or the face is square to it.
    """
    require_movable(axis, point, "first")
    require_movable(axis, face, "second")
    arm = perpendicular_part(point - axis.pivot, axis.direction)

    # The point's height over the plane is mean_height + amplitude × cos(angle − highest_angle).
    mean_height = float(dot(point - arm - face.pivot, face.direction))
    amplitude = float(length(arm) * length(perpendicular_part(face.direction, axis.direction)))
    highest_angle = float(Axis(axis.direction).angle_between(arm, face.direction))
    offset = np.arccos(np.clip(-mean_height / amplitude, -1, 1))
    roots = np.array([highest_angle - offset, highest_angle + offset]) % (2 * np.pi)

    forward, backward = float(roots.min()), float(roots.max() - 2 * np.pi)
    smaller, larger = sorted([forward, backward], key=abs)
    gap = _zero_within(abs(mean_height) - amplitude, _NOISE * amplitude)
    if other_way:
        return TargetAngle(larger, gap)
    return TargetAngle(smaller, gap)


def face_to_face(axis: Axis, face: Axis, target: Axis, against: bool) -> TargetAngle:
    """Return the angle that makes a face most nearly parallel to a target face.

    With `against` their normals end up opposite, and otherwise equal. Raise `RotationError` if the
    faces are parallel already, or if either is square to the axis.
    """
    if length(cross(face.direction, target.direction)) <= _NOISE:
        raise RotationError("The two faces are parallel already; pick others, or type 180°")
    require_movable(axis, face, "first")
    require_movable(axis, target, "second")
    wanted_normal = target.direction
    if against:
        wanted_normal = -wanted_normal

    through_origin = Axis(axis.direction)
    angle = float(through_origin.angle_between(face.direction, wanted_normal))
    normal = through_origin.rotate(face.direction, angle)
    tilt = np.arctan2(length(cross(normal, wanted_normal)), dot(normal, wanted_normal))
    gap = abs(dot(axis.rotate(face.pivot, angle) - target.pivot, wanted_normal))
    noise = _distance_noise(axis, face.pivot, target.pivot)
    return TargetAngle(angle, _zero_within(gap, noise), _zero_within(tilt, _NOISE))


def _distance_noise(axis: Axis, first: Floats, second: Floats) -> float:
    """Return the distance that cannot be told from zero between two picked points."""
    return _NOISE * float(max(length(first - axis.pivot), length(second - axis.pivot)))


def _zero_within(value: Floats | float, noise: float) -> float:
    if value > noise:
        return float(value)
    return 0.0
