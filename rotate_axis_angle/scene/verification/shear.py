"""Warn of a parent inverse that shears an object, which an exported file cannot hold.

glTF and FBX give each object a location, a rotation and a scale relative to its parent.
"""

from collections.abc import Iterable

import numpy as np
from bpy.types import Object

from ...core.rotation import rotation_matrix
from ...core.vectors import Floats, distortion, unit
from ..result import Result, add_message

_SHEAR_TOLERANCE = 1e-4
"""In radians: how far the axes may be from perpendicular. That is 0.1 mm on a part of 1 m."""

_TRIAL_SPIN = 1.0
"""In radians. It is no multiple of 45°, at which a shear could vanish by symmetry."""

MESSAGE = (
    "an uneven scale above it is canceled by its parent inverse, which glTF and FBX cannot keep; "
    "before you export, undo, apply the scale with Object > Apply > Scale, and do this again"
)


def is_sheared(obj: Object) -> bool:
    """Return whether its matrix relative to its parent is more than an export can hold."""
    if obj.parent is None:
        return False
    local = np.array(obj.matrix_parent_inverse @ obj.matrix_basis, np.float64)[:3, :3]
    return _has_shear(local)


def _has_shear(matrix: Floats) -> bool:
    axes = unit(matrix.T)
    return bool(axes.any(axis=1).all() and distortion(axes.T) > _SHEAR_TOLERANCE)


def shears_when_rotated(obj: Object) -> bool:
    """Return whether some rotation of its channels would shear it relative to its parent."""
    if obj.parent is None:
        return False
    scales = np.linalg.svd(np.array(obj.matrix_parent_inverse)[:3, :3], compute_uv=False)
    return bool(np.ptp(scales) > _SHEAR_TOLERANCE * scales.max())


def warn_of_shear(objects: Iterable[Object], result: Result, *, will_rotate: bool = False) -> None:
    """Warn of the sheared ones among objects whose parent inverse an action has just changed.

    With `will_rotate` the objects are meant to be rotated later, as a hinge is.
    """
    for obj in objects:
        if is_sheared(obj) or (will_rotate and shears_when_rotated(obj)):
            add_message(result.warnings, obj, MESSAGE)


def warn_of_shear_when_spun(objects: Iterable[Object], axis: int, result: Result) -> None:
    """Warn of the objects that are sheared now, or would be by a rotation about this local axis."""
    spin = rotation_matrix(np.eye(3)[axis], _TRIAL_SPIN)
    for obj in objects:
        if obj.parent is None:
            continue
        local = np.array(obj.matrix_parent_inverse @ obj.matrix_basis, np.float64)[:3, :3]
        unscaled = local / np.array(obj.scale) / np.array(obj.delta_scale)
        if _has_shear(local) or _has_shear(unscaled @ spin):
            add_message(result.warnings, obj, MESSAGE)
