"""Hand a bone's locks and limits over to its Y axis, when that takes the place of X or Z.

A bone that was a hinge about X usually has Y held by a lock or a Limit Rotation. Once its Y axis
lies where X was, those settings would hold the very rotation that they were meant to allow.
"""

import numpy as np
from bpy.types import LimitRotationConstraint, PoseBone

from ...core.square_axes import NEARLY_ALONG
from ...core.vectors import Floats
from ..journal import Journal
from ..stubs import untyped

_Y = 1


def free_y_axis(bone: PoseBone, new_axes: Floats, journal: Journal) -> str | None:
    """Swap the settings of Y with those of the axis that it replaces, if that lets Y rotate.

    The columns of `new_axes` are the bone's new axes in its old space. Return the letter of the
    other axis, or None if nothing was changed.
    """
    other = int(np.argmax(np.abs(new_axes[:, _Y])))
    if abs(new_axes[other, _Y]) < np.cos(NEARLY_ALONG):
        return None
    if not _is_held(bone, _Y) or _is_held(bone, other):
        return None

    locks = list(untyped(bone.lock_rotation))
    locks[_Y], locks[other] = locks[other], locks[_Y]
    journal.set(bone, "lock_rotation", locks)
    for limit in _local_limits(bone):
        old_y = _read_range(limit, _Y)
        old_other = _read_range(limit, other)
        _write_range(limit, _Y, old_other, journal, reverse=new_axes[other, _Y] < 0)
        _write_range(limit, other, old_y, journal, reverse=new_axes[_Y, other] < 0)
    return "XYZ"[other]


def _local_limits(bone: PoseBone) -> list[LimitRotationConstraint]:
    """Return the Limit Rotation constraints that go by the bone's own axes."""
    limits = [each for each in bone.constraints if isinstance(each, LimitRotationConstraint)]
    return [limit for limit in limits if limit.owner_space == "LOCAL"]


def _is_held(bone: PoseBone, axis: int) -> bool:
    """Return whether a lock or a limit allows no rotation at all about this axis."""
    if untyped(bone.lock_rotation)[axis]:
        return True
    for limit in _local_limits(bone):
        is_limited, low, high = _read_range(limit, axis)
        if limit.enabled and is_limited and low >= high:
            return True
    return False


def _setting_names(axis: int) -> tuple[str, str, str]:
    letter = "xyz"[axis]
    return f"use_limit_{letter}", f"min_{letter}", f"max_{letter}"


def _read_range(limit: LimitRotationConstraint, axis: int) -> tuple[bool, float, float]:
    """Return whether the axis is limited, its lowest angle and its highest angle."""
    is_limited, low, high = (getattr(limit, name) for name in _setting_names(axis))
    return is_limited, low, high


def _write_range(
    limit: LimitRotationConstraint,
    axis: int,
    values: tuple[bool, float, float],
    journal: Journal,
    *,
    reverse: bool,
) -> None:
    """Set what `_read_range` returns. With `reverse`, the axis now points the other way."""
    is_limited, low, high = values
    if reverse:
        low, high = -high + 0.0, -low + 0.0  # Adding zero avoids a displayed "-0°".
    for name, value in zip(_setting_names(axis), (is_limited, low, high), strict=True):
        journal.set(limit, name, value)
