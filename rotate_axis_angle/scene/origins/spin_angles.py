"""The Euler angles that point one local axis along a line, so that its channel spins about it.

The first angle of an Euler order rotates about the object's own axis, whatever the other two are.
So the order begins with the *spin* axis. Its *middle* and *last* angles aim that axis, and the spin
angle is left to choose.
"""

import numpy as np

from ...core.motion import orientations
from ...core.shortest_rotation import SAME_DIRECTION
from ...core.square_axes import other_axes, spin_to_square, spin_toward
from ...core.vectors import Floats, length, wrap_angles

EULER_ORDERS = ("XYZ", "YZX", "ZXY")
"""The rotation mode for each spin axis."""

_GIMBAL_LOCK = 5e-6
"""A direction within this many radians of the last axis lies along it, but for float32 rounding."""


def angles_along(direction: Floats, spin: int, old_axes: Floats, kept_axis: int | None) -> Floats:
    """Return the Euler angles that point the local axis with the index `spin` along a direction.

    The direction and the columns of `old_axes` are unit vectors in the space that the angles act
    in. The spin angle is the smallest that keeps the object square to its old axes, and zero if
    none does. An object that points along the direction already keeps its orientation. If there is
    a `kept_axis`, that local axis stays where it is.
    """
    middle, last = other_axes(spin)
    off_last_axis = np.hypot(direction[spin], direction[middle])
    angles = np.zeros(3)
    if off_last_axis < _GIMBAL_LOCK:
        angles[middle] = np.copysign(np.pi / 2, -direction[last])
    else:
        angles[middle] = np.arctan2(-direction[last], off_last_axis)
        angles[last] = np.arctan2(direction[middle], direction[spin])

    def in_new_space(vectors: Floats) -> Floats:
        """Express a vector, or the columns of a matrix, along the axes that the angles give now."""
        return orientations.to_matrices(EULER_ORDERS[spin], angles).T @ vectors

    if length(old_axes[:, spin] - direction) < SAME_DIRECTION:
        kept_axis = middle
    if kept_axis is not None and kept_axis != spin:
        angles[spin] = spin_toward(in_new_space(old_axes[:, kept_axis]), spin, kept_axis)
    else:
        if off_last_axis < SAME_DIRECTION:
            # Here rounding has chosen the last angle, so the spin first takes that angle back.
            angles[spin] = spin_toward(in_new_space(np.eye(3)[middle]), spin, middle)
        angles[spin] += spin_to_square(in_new_space(old_axes), spin)
    return wrap_angles(angles) + 0.0  # Adding zero avoids a displayed "-0°".
