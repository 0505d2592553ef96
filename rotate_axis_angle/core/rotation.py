"""Alperin's matrix of a rotation, and its inverse.

For a unit axis p = (a, b, c), let P be the map q -> p × q. P sends the axis to zero and gives the
plane across it a quarter turn, so I + P² projects onto the axis, and the rotation by θ is

    L = I + (sin θ) P + (1 − cos θ) P²

R. C. Alperin, "The Matrix of a Rotation".
"""

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import RotationError
from .vectors import Bools, Floats, determinant, distortion, unit


def _alperin(p: Floats, theta: Floats) -> Floats:
    """Return L, with shape (3, 3, n), for unit axes p (3, n) and angles (n,).

    The batch is the last dimension, because numpy is fastest when its innermost loop is long.
    """
    a, b, c = p
    o = np.zeros_like(a)
    sine, one_minus_cosine = _sine_and_versine(theta)

    I = np.eye(3)[..., None]  # noqa: E741
    P = np.array([[o, -c, b], [c, o, -a], [-b, a, o]])
    P2 = p[:, None] * p - I  # P² = p pᵀ − I
    L: Floats = I + sine * P + one_minus_cosine * P2
    return L


_BLOCK = 12_000
"""How many matrices are computed at once. The temporary arrays of so few stay in the CPU cache."""

_QUARTER = np.pi / 2

# The sum of these two is π/2 to more digits than one float64 holds. The first has so few digits
# that multiplying it by an integer is exact.
_QUARTER_HIGH = 1.5707963267341256
_QUARTER_LOW = 6.077100506506192e-11

# Beyond this many quarter turns, floats are so far apart that an ordinary angle could be the float
# that is nearest to a multiple of 90°.
_MOST_QUARTERS = 2**20
_MOST_QUARTERS_FLOAT32 = 2**12

_NEAR_QUARTER = 1e-3
"""Only angles within this many radians of a multiple of 90° are tested for being exactly that."""

_FLOAT32_ROUNDING = 1e-7
"""Rounding to float32 changes a number by less than this fraction of it."""

_SQUARE_RANGE = (1e-200, 1e200)
"""A squared length between these has neither underflowed nor overflowed."""

_ROTATION_TOLERANCE = 1e-5
"""The `distortion` that a rotation may have. A product of Blender's float32 matrices has less."""

_LARGEST_ENTRY = 2.0
"""No entry of a rotation matrix is above 1. Larger ones are refused before they can overflow."""


def rotation_matrix(direction: ArrayLike, angle: ArrayLike) -> Floats:
    """Return the 3x3 matrix of a rotation about a direction, by the right-hand rule.

    Args:
        direction: A vector of any length but zero, or an array of them with shape (..., 3).
        angle: The angle in radians, or an array of angles that broadcasts with the directions. The
            float64 or float32 that is nearest to a multiple of 90° counts as exactly that multiple.

    Returns:
        The matrix, or an array of them with shape (..., 3, 3), in float64.

    Raises:
        RotationError: If a direction is zero, if a number is not finite, or if the shapes do not
            broadcast.

    Example:
        >>> rotation_matrix((0, 0, 1), np.pi / 2) @ (1, 0, 0)
        array([0., 1., 0.])
    """
    directions = checks.numbers(direction, "axis", (3,))
    angles = checks.finite(angle, "angle")
    shape = checks.common_shape(axes=directions.shape[:-1], angles=angles.shape)
    directions = np.broadcast_to(directions, (*shape, 3)).reshape(-1, 3)
    angles = np.broadcast_to(angles, shape).reshape(-1)

    matrices = np.empty((len(angles), 3, 3))
    for start in range(0, len(angles), _BLOCK):
        block = slice(start, start + _BLOCK)
        p = normalized(np.array(directions[block].T, np.float64, order="C"))
        matrices[block] = _alperin(p, angles[block]).transpose(2, 0, 1)
    return matrices.reshape(*shape, 3, 3)


def _sine_and_versine(angles: Floats) -> tuple[Floats, Floats]:
    """Return sin θ and the versine, 1 − cos θ. Both are exact at multiples of 90°.

    They come from tan(θ/2), because subtracting cos θ from 1 loses all digits at tiny angles.
    """
    tangent = np.tan(0.5 * angles)
    sine = (tangent + tangent) / (1 + tangent * tangent)
    versine = tangent * sine

    # Near a multiple of 90°, sin θ cos θ is about the distance from that multiple.
    sine_times_cosine = sine - sine * versine
    candidates = np.flatnonzero(np.abs(sine_times_cosine) < _NEAR_QUARTER)
    if len(candidates):
        quarters, is_exact = _quarter_turns(angles[candidates])
        quadrant = quarters[is_exact].astype(np.intp) % 4
        sine[candidates[is_exact]] = np.take([0.0, 1.0, 0.0, -1.0], quadrant)
        versine[candidates[is_exact]] = np.take([0.0, 1.0, 2.0, 1.0], quadrant)
    return sine, versine


def _quarter_turns(angles: Floats) -> tuple[Floats, Bools]:
    """Return each angle's nearest number of quarter turns, and whether it means exactly that."""
    quarters = np.rint(angles / _QUARTER)
    is_close = np.abs(angles - quarters * _QUARTER) <= _FLOAT32_ROUNDING * np.abs(angles)
    is_exact = np.zeros(len(angles), np.bool_)
    if is_close.any():
        angle = angles[is_close]
        count = quarters[is_close].clip(-_MOST_QUARTERS, _MOST_QUARTERS)
        nearest = count * _QUARTER_HIGH + count * _QUARTER_LOW
        # Each way in which a caller may have computed the angle rounds a little differently.
        is_exact[is_close] = (
            (angle == nearest)
            | (angle == count * _QUARTER)
            | (angle == np.radians(90 * count))
            | ((angle == nearest.astype(np.float32)) & (np.abs(count) <= _MOST_QUARTERS_FLOAT32))
        )
    return quarters, is_exact


def meant_angle(angles: Floats) -> Floats:
    """Return the angles, with each rounded multiple of 90° restored to full precision."""
    flat = angles.reshape(-1)
    quarters, is_exact = _quarter_turns(flat)
    return np.where(is_exact, quarters * _QUARTER, flat).reshape(angles.shape)


def normalized(components: Floats) -> Floats:
    """Return directions (3, ...) at length 1, however long or short they are.

    Raises `RotationError` if a direction is zero or not finite.
    """
    with np.errstate(over="ignore"):
        squares: Floats = np.einsum("i...,i...->...", components, components)
    lowest, highest = _SQUARE_RANGE
    if squares.size == 0 or (squares.min() > lowest and squares.max() < highest):
        return components / np.sqrt(squares)

    size = np.abs(checks.finite(components, "axis")).max(axis=0)
    if not size.all():
        raise RotationError("The axis has zero length; give it a direction, such as (0, 0, 1)")
    # Bring the size near 1 and try again. Scaling by a power of two is exact.
    _, exponent = np.frexp(size)
    return normalized(np.ldexp(components, -exponent))


def axis_angle_from_matrix(matrix: ArrayLike) -> tuple[Floats, Floats]:
    """Return the direction and the angle of a rotation matrix. It reverses `rotation_matrix`.

    Args:
        matrix: A 3x3 rotation matrix, or an array of them with shape (..., 3, 3).

    Returns:
        The direction, of length 1, and the angle in radians, in [0, π]. The identity gets the
        direction +Z. A half turn gets the direction whose largest component is positive.

    Raises:
        RotationError: If the matrix is not 3x3 and finite, or if it scales, shears or mirrors.

    Example:
        >>> direction, angle = axis_angle_from_matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
        >>> direction, float(np.degrees(angle))
        (array([0., 0., 1.]), 90.0)
    """
    matrices = checks.finite(matrix, "matrix", (3, 3))
    has_large_entry = (np.abs(matrices) > _LARGEST_ENTRY).any()
    if has_large_entry or (distortion(matrices) > _ROTATION_TOLERANCE).any():
        raise RotationError(
            "The matrix scales or shears, so it is no rotation; pass its rotation part alone"
        )
    if (determinant(matrices) < 0).any():
        raise RotationError("The matrix mirrors, so it is no rotation; remove the negative scale")
    return axis_angle_from_quaternion(quaternion_from_matrix(matrices))


def quaternion_from_matrix(matrices: Floats) -> Floats:
    """Return the unit quaternions (w, x, y, z), with w >= 0, of nearly exact rotation matrices."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = np.moveaxis(matrices, (-2, -1), (0, 1))
    # This is 4 q qᵀ. Every row is a multiple of q, and the longest has the least rounding in it.
    outer = np.array(
        [
            [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
            [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
            [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
            [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
        ]
    )
    diagonal = np.einsum("ii...->i...", outer)
    longest = diagonal.argmax(axis=0)
    row = np.take_along_axis(outer, longest[None, None], axis=0)[0]
    quaternions = unit(np.moveaxis(row, 0, -1))
    return np.where(quaternions[..., :1] < 0, -quaternions, quaternions)


def axis_angle_from_quaternion(quaternions: Floats) -> tuple[Floats, Floats]:
    """Return the unit directions and the angles in [0, 2π] of quaternions of any length."""
    vector = quaternions[..., 1:]
    # Unlike a sum of squares, this cannot underflow.
    vector_length = np.hypot.reduce(vector, axis=-1)
    angle = 2 * np.arctan2(vector_length, quaternions[..., 0])

    has_direction = (vector_length > 0)[..., None]
    divisor = np.where(has_direction, vector_length[..., None], 1.0)
    direction = np.where(has_direction, vector / divisor, (0.0, 0.0, 1.0))
    return direction + 0.0, angle  # Adding zero removes negative zeros.
