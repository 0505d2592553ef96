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
    """L (3, 3, n) for unit axes p (3, n). With the batch last, numpy's loops are long."""
    a, b, c = p
    o = np.zeros_like(a)
    sine, one_minus_cosine = _sine_and_versine(theta)

    I = np.eye(3)[..., None]  # noqa: E741
    P = np.array([[o, -c, b], [c, o, -a], [-b, a, o]])
    P2 = p[:, None] * p - I  # P² = p pᵀ − I
    L: Floats = I + sine * P + one_minus_cosine * P2
    return L


_BLOCK = 12_000
"""Matrices per pass: few enough for the intermediate arrays to stay in the cache."""

_QUARTER = np.pi / 2
# π/2 as the sum of a short head, whose whole multiples are exact, and the rest.
_QUARTER_HEAD, _QUARTER_TAIL = 1.5707963267341256, 6.077100506506192e-11

# Far out, floats are so sparse that ordinary numbers would pass for multiples of 90°.
_MOST_QUARTERS = 2**20
_MOST_QUARTERS_FLOAT32 = 2**12

_ROTATION_TOLERANCE = 1e-5
"""Lets through a product of Blender's float32 matrices."""


def rotation_matrix(direction: ArrayLike, angle: ArrayLike) -> Floats:
    """The matrix that turns by `angle` radians about `direction`, by the right-hand rule.

    Directions (..., 3) of any non-zero length and angles (...) broadcast to (..., 3, 3), float64.
    The float64 or float32 nearest to a multiple of 90° counts as that multiple.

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
    """sin θ and 1 − cos θ, from the half angle: subtracting cos θ would cancel at tiny angles."""
    tangent = np.tan(0.5 * angles)
    sine = (tangent + tangent) / (1 + tangent * tangent)
    versine = tangent * sine

    # At a multiple of 90°, sin θ cos θ vanishes.
    if len(near := np.flatnonzero(np.abs(sine - sine * versine) < 1e-3)):
        quarters, exact = _quarter_turns(angles[near])
        whole, quadrant = near[exact], quarters[exact].astype(np.intp) % 4
        sine[whole] = np.take([0.0, 1.0, 0.0, -1.0], quadrant)
        versine[whole] = np.take([0.0, 1.0, 2.0, 1.0], quadrant)
    return sine, versine


def _quarter_turns(angles: Floats) -> tuple[Floats, Bools]:
    """The nearest number of quarter turns, and whether the angle stands for exactly that."""
    quarters = np.rint(angles / _QUARTER)
    whole: Bools = np.abs(angles - quarters * _QUARTER) <= 1e-7 * np.abs(angles)
    if whole.any():
        count, angle = quarters[whole].clip(-_MOST_QUARTERS, _MOST_QUARTERS), angles[whole]
        nearest = count * _QUARTER_HEAD + count * _QUARTER_TAIL
        whole[whole] = (
            (angle == nearest)
            | (angle == count * _QUARTER)
            | (angle == np.radians(90 * count))
            | ((angle == nearest.astype(np.float32)) & (np.abs(count) <= _MOST_QUARTERS_FLOAT32))
        )
    return quarters, whole


def meant_angle(angles: Floats) -> Floats:
    """The angles, with those that stand for a multiple of 90° at full precision."""
    quarters, whole = _quarter_turns(angles.reshape(-1))
    return np.where(whole, quarters * _QUARTER, angles.reshape(-1)).reshape(angles.shape)


def normalized(components: Floats) -> Floats:
    """Directions (3, ...) at length 1, however long or short they are, or a refusal."""
    with np.errstate(over="ignore"):
        squares: Floats = np.einsum("i...,i...->...", components, components)
    if squares.size and not 1e-200 < squares.min() <= squares.max() < 1e200:
        size = np.abs(checks.finite(components, "axis")).max(axis=0)
        if not size.all():
            raise RotationError("The axis has zero length; give it a direction, such as (0, 0, 1)")
        # Scaling by a power of two is exact.
        return normalized(np.ldexp(components, -np.frexp(size)[1]))
    return components / np.sqrt(squares)


def axis_angle_from_matrix(matrix: ArrayLike) -> tuple[Floats, Floats]:
    """The unit direction (..., 3) and the angle (...) in [0, π] of rotations (..., 3, 3).

    The identity gets the direction +Z. A half turn gets the one whose largest component is
    positive. A matrix that scales, shears or mirrors is refused.

    >>> direction, angle = axis_angle_from_matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    >>> direction, float(np.degrees(angle))
    (array([0., 0., 1.]), 90.0)
    """
    matrices = checks.finite(matrix, "matrix", (3, 3))
    if (np.abs(matrices) > 2).any() or (distortion(matrices) > _ROTATION_TOLERANCE).any():
        raise RotationError(
            "The matrix scales or shears, so it is no rotation; pass its rotation part alone"
        )
    if (determinant(matrices) < 0).any():
        raise RotationError("The matrix mirrors, so it is no rotation; remove the negative scale")
    return axis_angle_from_quaternion(quaternion_from_matrix(matrices))


def quaternion_from_matrix(matrices: Floats) -> Floats:
    """Unit quaternions (w, x, y, z), w >= 0, of matrices that are rotations or close to it."""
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
    longest = np.einsum("ii...->i...", outer).argmax(axis=0)
    row = np.moveaxis(np.take_along_axis(outer, longest[None, None], axis=0)[0], 0, -1)
    return unit(np.where(row[..., :1] < 0, -row, row))


def axis_angle_from_quaternion(quaternions: Floats) -> tuple[Floats, Floats]:
    """Unit directions and angles in [0, 2π], of quaternions of any length."""
    vector = quaternions[..., 1:]
    sine = np.hypot.reduce(vector, axis=-1)
    turns = (sine > 0)[..., None]
    direction = np.where(turns, vector / np.where(turns, sine[..., None], 1.0), (0.0, 0.0, 1.0))
    return direction + 0.0, 2 * np.arctan2(sine, quaternions[..., 0])
