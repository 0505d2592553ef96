"""Keep new local axes square to a part, when one of them has to point along a line.

The line leaves one choice open, which is the spin of the other two axes about it. New axes are
*square* to the part if one of those two lies along one of the part's old axes.
"""

import numpy as np

from .shortest_rotation import SAME_DIRECTION
from .vectors import Floats

NEARLY_ALONG = np.radians(5)
"""A line within this angle of an old axis is meant to be that axis, as a rough pick gives it."""

_QUARTER_TURN = np.pi / 2


def other_axes(index: int) -> tuple[int, int]:
    """Return the indices of the next two axes, in right-handed order: Y and Z for X, and so on."""
    return (index + 1) % 3, (index + 2) % 3


def spin_toward(target: Floats, line: int, moving: int) -> float:
    """Return the angle about the axis `line` that takes the axis `moving` nearest to a vector.

    >>> float(np.degrees(spin_toward(np.array([0, 1.0, 0]), line=2, moving=0)))
    90.0
    """
    first, second = other_axes(line)
    if moving == first:
        return float(np.arctan2(target[second], target[first]))
    return float(np.arctan2(-target[first], target[second]))


def spin_to_square(old_axes: Floats, line: int) -> float:
    """Return the smallest angle about the new axis `line` that makes the new axes square.

    The columns of `old_axes` are the part's old axes, as unit vectors in the space of the new ones.
    The result is in radians. It is 0 if the line is so oblique that no angle would help.

    >>> from rotate_axis_angle.core import rotation_matrix
    >>> door = rotation_matrix((0, 0, 1), np.radians(120))
    >>> round(float(np.degrees(spin_to_square(door, line=2))))
    30
    """
    along_line = np.abs(old_axes[line])
    has_perpendicular_axis = along_line.min() < SAME_DIRECTION
    has_parallel_axis = along_line.max() > np.cos(NEARLY_ALONG)
    if not (has_perpendicular_axis or has_parallel_axis):
        return 0.0

    # Of two axes that are equally perpendicular to the line, this takes the first.
    across = int(np.argmax(along_line < along_line.min() + SAME_DIRECTION))
    angle = spin_toward(old_axes[:, across], line, moving=other_axes(line)[0])
    # 45° and -45° are equally small. The margin makes it 45°, however the angle was rounded.
    quarter_turns = np.round((angle - SAME_DIRECTION) / _QUARTER_TURN)
    return float(angle - quarter_turns * _QUARTER_TURN)
