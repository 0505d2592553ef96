"""Update the modifier settings that are stored in an object's local space, when that changes."""

import numpy as np
from bpy.types import ArrayModifier, HookModifier, NormalEditModifier, Object

from ...core.vectors import affine, transform_points
from ..geometry.local_rotation import LocalRotation
from ..journal import Journal
from ..transforms.bulk_properties import to_mathutils

_ROUNDING = 1e-5
"""A smaller entry of a matrix is zero but for the rounding of float32."""


def follow_points(obj: Object, change: LocalRotation, journal: Journal) -> None:
    """Apply the change that the object's points have made to the settings of its modifiers.

    Whatever else goes by the local space, such as a Mirror, is left to the check of the result.
    """
    matrix = affine(change.linear, change.offset)
    for modifier in obj.modifiers:
        if isinstance(modifier, HookModifier):
            bound = np.array(modifier.matrix_inverse) @ np.linalg.inv(matrix)
            journal.set(modifier, "matrix_inverse", to_mathutils(bound))
            journal.set(modifier, "center", transform_points(matrix, np.array(modifier.center)))
        elif isinstance(modifier, NormalEditModifier):
            journal.set(modifier, "offset", transform_points(matrix, np.array(modifier.offset)))
        elif isinstance(modifier, ArrayModifier):
            _follow_array(modifier, change, journal)


def _follow_array(array: ArrayModifier, change: LocalRotation, journal: Journal) -> None:
    """Update an Array's offsets."""
    constant = change.linear @ np.array(array.constant_offset_displace)
    journal.set(array, "constant_offset_displace", constant)

    # The relative offset is measured in bounding boxes. It can follow only if the box stays the
    # same, which is when each new axis lies along an old one.
    is_used = np.abs(change.linear) > _ROUNDING
    if np.count_nonzero(is_used) == len(is_used):
        swap = np.sign(change.linear) * is_used
        relative = swap @ np.array(array.relative_offset_displace)
        journal.set(array, "relative_offset_displace", relative)
