"""The rotation that points one direction along another."""

import numpy as np

from .vectors import Floats, basis_from_z, cross, dot, length, perpendicular_part, unit

SAME_DIRECTION = 1e-3
"""Directions that differ by less than this many radians differ only by rounding.

The normal of a picked face is computed from float32 vertices. It is off by about 1e-7 times the
face's distance from the origin, divided by its width: 1e-3 for a face of 1 cm that is 100 m away.
"""

_NEARLY_OPPOSITE = 0.1
"""Within this many radians of opposite, rounding would visibly tilt the shortest rotation."""

_NO_ANGLE = 1e-12
"""A smaller angle, in radians, is the rounding of float64, and becomes exactly zero."""


def shortest_rotation(start: Floats, end: Floats, up: Floats) -> tuple[Floats, Floats]:
    """Return the direction (..., 3) and the angle (...) that rotate `start` onto `end`.

    All three arguments are unit vectors (..., 3). If `start` and `end` are opposite, a half turn
    about any line across them is equally short, and the one that changes `up` the least is chosen.
    That line is also used for nearly opposite directions, if rounding alone could have made it the
    shortest way. So rounding never decides. `start` still lands exactly on `end`.

    >>> x, z = np.array([1.0, 0, 0]), np.array([0, 0, 1.0])
    >>> direction, angle = shortest_rotation(-x, x, up=z)
    >>> direction + 0, float(np.degrees(angle))
    (array([0., 0., 1.]), 180.0)
    """
    normal = perpendicular_part(cross(start, end), start)
    is_parallel = length(start - end) < _NO_ANGLE

    # Any direction that is perpendicular to the chord from `start` to `end` can do the rotation.
    # The one that is also perpendicular to their sum does it by the smallest angle.
    upright = _perpendicular_near(up, unit(end - start))
    is_nearly_opposite = length(start + end) < _NEARLY_OPPOSITE
    upright_is_shortest = np.abs(dot(start + end, upright)) < SAME_DIRECTION
    use_upright = is_nearly_opposite & upright_is_shortest
    direction = np.where(use_upright[..., None], upright, unit(normal))
    direction = np.where(is_parallel[..., None], up, direction)

    start_arm = perpendicular_part(start, direction)
    end_arm = perpendicular_part(end, direction)
    angle = np.arctan2(dot(cross(start_arm, end_arm), direction), dot(start_arm, end_arm))
    # A half turn could come out as -180° or as 180°. It is always the positive one.
    angle = np.where(angle < SAME_DIRECTION - np.pi, angle + 2 * np.pi, angle)
    return direction, np.where(is_parallel, 0.0, angle)


def _perpendicular_near(preferred: Floats, line: Floats) -> Floats:
    """Return the unit vector that is perpendicular to `line` and nearest to `preferred`.

    If `preferred` lies along the line, the X axis takes its place, or else the Y axis.
    """
    nearest = perpendicular_part(preferred, line)
    is_along_line = length(nearest) < SAME_DIRECTION
    return np.where(is_along_line[..., None], basis_from_z(line)[..., 0], unit(nearest))
