"""Find the axis and the angle of a rigid motion.

Every rigid motion is a screw: a rotation about one line, and a slide along that line.
"""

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

_FLOAT32_NOISE = 1e-5
"""An angle in radians, or a fraction of a length, that float32 matrices cannot tell from zero."""

_MOST_DISTORTION = 1e-4
"""A motion with more `distortion` than this scales or shears, beyond the rounding of float32."""

_POSITION_ROUNDING = 2e-7
"""How far float32 rounding can move a position, as a fraction of its largest coordinate."""

_SHORTEST_MOVE = 1e-12
"""In Blender units. It is the tolerance at the world origin, where the relative ones are zero."""

_COLLINEAR = 1e-10
"""Points lie on a line if their variance across it is below this fraction of that along it."""

_SHAPE_TOLERANCE = 1e-3
"""How far a vertex of a copy may be from its place, as a fraction of the part's radius."""


@dataclass(frozen=True)
class Screw:
    """A rigid motion, as a rotation about a line and a slide along it.

    Args:
        axis: The line.
        angle: The angle in radians, in [0, π].
        slide: The distance along the axis's direction, in Blender units. It is 0 for a hinge.

    Example:
        >>> screw = Screw(Axis((0, 0, 1)), angle=np.pi, slide=2.0)
        >>> screw.axis.rotate((1, 0, 0), screw.angle) + screw.slide * screw.axis.direction
        array([-1.,  0.,  2.])
    """

    axis: Axis
    angle: float
    slide: float


def from_motion(motion: Floats, near: Floats, noise: float = _FLOAT32_NOISE) -> Screw:
    """Return the screw of a 4x4 matrix. Its pivot is the point of the axis that is nearest `near`.

    `noise` is the relative error of the matrix. A motion that only moves gives an angle of 0.
    Raises `RotationError` if the matrix scales or mirrors, or does nothing.
    """
    linear = motion[:3, :3]
    if distortion(linear) > _MOST_DISTORTION or determinant(linear) < 0:
        raise RotationError(
            "The two poses differ in scale or are mirrored; give both the same scale"
        )
    direction, angle = axis_angle_from_quaternion(quaternion_from_matrix(linear))
    displacement = transform_points(motion, near) - near
    distance = float(length(displacement))
    tolerance = noise * distance + _POSITION_ROUNDING * np.abs(near).max()
    if angle <= noise:
        if distance <= tolerance + _SHORTEST_MOVE:
            raise RotationError("The two poses are the same; move the copy to its other position")
        return Screw(Axis(displacement, near), 0.0, distance)

    slide = float(dot(displacement, direction))
    if abs(slide) <= tolerance:
        slide = 0.0

    # Seen along the axis, `near` moves from one end of a chord of a circle to the other. The center
    # of that circle is on the chord's perpendicular bisector, where the chord subtends the angle.
    chord = perpendicular_part(displacement, direction)
    pivot = near + (chord + cross(direction, chord) / np.tan(angle / 2)) / 2
    return Screw(Axis(direction, pivot), float(angle), slide)


def from_points(before: Floats, after: Floats, rounding: float) -> Screw | None:
    """Return the screw that takes each point of `before` (n, 3) to the same row of `after`.

    `rounding` is how far rounding may have moved a point. Returns None if the points lie on a line,
    which leaves the rotation open. Raises `RotationError` if no rigid motion fits them.
    """
    center_before = before.mean(axis=0)
    center_after = after.mean(axis=0)

    # The Kabsch algorithm gives the rotation with the least squared error.
    covariance = (after - center_after).T @ (before - center_before)
    left, singular_values, right = np.linalg.svd(covariance)
    if singular_values[1] <= _COLLINEAR * singular_values[0]:
        return None
    handedness = float(np.sign(determinant(left @ right)))
    linear = left @ np.diag([1, 1, handedness]) @ right
    motion = affine(linear, center_after - linear @ center_before)

    radius = float(length(before - center_before).max())
    largest_error = length(transform_points(motion, before) - after).max()
    # Both sets of points are rounded, and the fit can double their error.
    if largest_error > _SHAPE_TOLERANCE * radius + 4 * rounding:
        raise RotationError(
            "The two meshes differ in shape, size or vertex order; use a part and a copy of it"
        )
    return from_motion(motion, center_before, _FLOAT32_NOISE + rounding / radius)
