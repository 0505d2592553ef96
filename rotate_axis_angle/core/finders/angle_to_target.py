"""The angle that takes a point or a face to a place, or as near to it as the axis allows."""

from dataclasses import dataclass

import numpy as np

from ..axis import Axis
from ..checks import RotationError
from ..vectors import Floats, cross, dot, length, perpendicular_part

_NOISE = 1e-5
"""Relative to the arm: what picking on float32 geometry cannot tell from zero."""


@dataclass(frozen=True)
class Swing:
    angle: float
    """In (−π, π], unless it was asked for the long way round."""
    gap: float
    """The distance that remains, or 0."""
    tilt: float = 0.0
    """The angle that remains between two faces, or 0."""


def require_lever(axis: Axis, thing: Axis | Floats, name: str) -> None:
    """Refuse a point or a face that no turn about the axis would change."""
    if isinstance(thing, Axis):
        if length(cross(thing.direction, axis.direction)) <= _NOISE:
            raise RotationError(
                f"The {name} face is square to the axis, so every angle is as good; "
                "pick another face or axis"
            )
        return
    arm = thing - axis.pivot
    if length(perpendicular_part(arm, axis.direction)) <= _NOISE * length(arm) + 1e-9 * length(
        thing
    ):
        raise RotationError(f"The {name} point is on the axis; pick one away from it")


def point_to_point(axis: Axis, start: Floats, end: Floats) -> Swing:
    noise = _NOISE * float(length(np.array([start, end]) - axis.pivot).max())
    if length(end - start) <= noise:
        raise RotationError("The two points coincide; pick two that are apart")
    require_lever(axis, start, "first")
    require_lever(axis, end, "second")
    angle = float(axis.angle_between(start, end))
    return Swing(angle, _above(length(axis.rotate(start, angle) - end), noise))


def point_to_face(axis: Axis, point: Floats, face: Axis, other_way: bool = False) -> Swing:
    """The least turn that puts the point in the face's plane, or the least the other way round."""
    require_lever(axis, point, "first")
    require_lever(axis, face, "second")
    arm = perpendicular_part(point - axis.pivot, axis.direction)
    # The point's height over the plane is level + amplitude × cos(angle − highest).
    level = float(dot(point - arm - face.pivot, face.direction))
    amplitude = float(length(arm) * length(perpendicular_part(face.direction, axis.direction)))
    highest = float(Axis(axis.direction).angle_between(arm, face.direction))
    half = np.arccos(np.clip(-level / amplitude, -1, 1))
    forward = np.sort(np.array([highest - half, highest + half]) % (2 * np.pi))
    ways = sorted([float(forward[0]), float(forward[1] - 2 * np.pi)], key=abs)
    return Swing(ways[other_way], _above(abs(level) - amplitude, _NOISE * amplitude))


def face_to_face(axis: Axis, face: Axis, target: Axis, against: bool) -> Swing:
    """Faces are a normal and a point. One lies `against` the other, or else level with it."""
    if length(cross(face.direction, target.direction)) <= _NOISE:
        raise RotationError("The two faces are parallel already; pick others, or type 180°")
    require_lever(axis, face, "first")
    require_lever(axis, target, "second")
    spin, goal = Axis(axis.direction), -target.direction if against else target.direction
    angle = float(spin.angle_between(face.direction, goal))
    normal = spin.rotate(face.direction, angle)
    tilt = np.arctan2(length(cross(normal, goal)), dot(normal, goal))
    gap = abs(dot(axis.rotate(face.pivot, angle) - target.pivot, goal))
    reach = float(length(np.array([face.pivot, target.pivot]) - axis.pivot).max())
    return Swing(angle, _above(gap, _NOISE * reach), _above(tilt, _NOISE))


def _above(value: Floats | float, noise: float) -> float:
    return float(value) if value > noise else 0.0
