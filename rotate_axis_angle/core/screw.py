"""From a rigid motion back to its axis and angle: Alperin's formula run backwards."""

from dataclasses import dataclass

import numpy as np

from .axis import Axis
from .checks import RotationError
from .rotation import axis_angle_from_quaternion, quaternion_from_matrix
from .vectors import (
    Floats,
    affine,
    cross,
    determinant,
    distortion,
    dot,
    length,
    perpendicular_part,
    transform_points,
)

_NOISE = 1e-5
"""Relative: what float32 matrices and coordinates cannot tell from zero."""


@dataclass(frozen=True)
class Screw:
    """A rigid motion as a turn about a line and a slide along it."""

    axis: Axis
    angle: float
    """In [0, π]."""
    slide: float
    """Along the axis's direction. It is 0 for a true hinge."""


def from_motion(motion: Floats, near: Floats, noise: float = _NOISE) -> Screw:
    """The screw of a 4x4 matrix, with its pivot level with the point `near`."""
    linear = motion[:3, :3]
    if distortion(linear) > 10 * _NOISE or determinant(linear) < 0:
        raise RotationError(
            "The two poses differ in scale or are mirrored; give both the same scale"
        )
    direction, angle = axis_angle_from_quaternion(quaternion_from_matrix(linear))
    step = transform_points(motion, near) - near
    slack = noise * length(step) + 2e-7 * np.abs(near).max()
    if angle <= noise and length(step) <= slack + 1e-12:
        raise RotationError("The two poses are the same; move the copy to its other position")
    if angle <= noise:
        return Screw(Axis(step, near), 0.0, float(length(step)))

    # The pivot is on the chord's bisector, where the chord subtends the angle.
    chord, slide = perpendicular_part(step, direction), float(dot(step, direction))
    pivot = near + (chord + cross(direction, chord) / np.tan(angle / 2)) / 2
    return Screw(Axis(direction, pivot), float(angle), slide if abs(slide) > slack else 0.0)


def from_points(before: Floats, after: Floats, rounding: float) -> Screw | None:
    """The screw that takes points (n, 3) to their partners. None if they all lie on a line."""
    start, end = before.mean(axis=0), after.mean(axis=0)
    left, spread, right = np.linalg.svd((after - end).T @ (before - start))
    if spread[1] <= 1e-10 * spread[0]:
        return None
    linear = left @ np.diag([1, 1, float(np.sign(determinant(left @ right)))]) @ right
    motion = affine(linear, end - linear @ start)
    size = float(length(before - start).max())
    if length(transform_points(motion, before) - after).max() > 1e-3 * size + 4 * rounding:
        raise RotationError(
            "The two meshes differ in shape, size or vertex order; use a part and a copy of it"
        )
    return from_motion(motion, start, _NOISE + rounding / size)
