"""Replace the keyframes in a frame range of an F-Curve, and keep its motion outside that range.

Keeping the outside keyframes is not enough for that. A segment that crossed the start of the range
has to be cut there, and automatic handles would adapt to their new neighbors.
"""

import numpy as np
from bpy.types import FCurve

from ...core.motion import bezier
from ...core.vectors import Bools
from ..journal import Journal
from ..result import Owner
from . import fcurves, keyframes
from .keyframes import Keys

_ROUNDING = 1e-6
"""Frames and values are stored in 32 bits. Those that differ by less than this are the same."""

_FLAT_HANDLE = np.array([1 / 3, 0])
"""In frames and value: a level handle that is short enough for a keyframe on the next frame."""


def holds_earlier_rotation(curve: FCurve, start: float, end: float) -> bool:
    """Return whether Animate made any segment of the curve between these frames."""
    keys = keyframes.read_keys(curve)
    frames = keys["co"][:, 0]
    is_ours = keyframes.made_by_add_on(keys)
    is_bezier = keyframes.has_interpolation(keys, "BEZIER")[:-1]
    overlaps = (frames[:-1] < end) & (frames[1:] > start)
    return bool((is_ours[:-1] & is_ours[1:] & is_bezier & overlaps).any())


def splice(owner: Owner, name: str, index: int, new: Keys, journal: Journal) -> int:
    """Put new keyframes in place of those in their range, and return how many old ones are lost.

    The F-Curve is that of the property `name` at the array index `index`. It is added if there is
    none. `new` has an array for each property of a keyframe, such as "co".
    """
    curve = fcurves.find(owner, name).get(index)
    if curve is None:
        keyframes.write_keys(owner, name, index, new, journal)
        return 0

    old = keyframes.read_keys(curve)
    is_before = old["co"][:, 0] < new["co"][0, 0]
    is_after = old["co"][:, 0] > new["co"][-1, 0]
    count_before = int(np.count_nonzero(is_before))
    if count_before:
        _join_at_start(old, count_before - 1, new)
    if is_after.any():
        _join_at_end(old, new)
    keys = keyframes.concatenate(
        [keyframes.subset(old, is_before), new, keyframes.subset(old, is_after)]
    )
    curve = keyframes.write_keys(owner, name, index, keys, journal)

    # These segments start at an old keyframe, and must keep their shape.
    old_segments = keyframes.has_interpolation(keys, "BEZIER")[:-1]
    old_segments[count_before : count_before + len(new["co"])] = False
    if (old_segments & _reshaped_segments(keys, keyframes.read_keys(curve))).any():
        # Blender has recomputed automatic handles. With the type Free, they stay as they were.
        starts_old_segment = np.append(old_segments, False)
        ends_old_segment = np.append(False, old_segments)
        keyframes.free_handles(keys, starts_old_segment | ends_old_segment)
        keyframes.write_keys(owner, name, index, keys, journal)

    return _count_lost(keyframes.subset(old, ~is_before & ~is_after), new)


def replaced_keyframes_warning(count: int) -> str:
    """Return the warning for `count` keyframes that `splice` has lost."""
    noun = "keyframes"
    if count == 1:
        noun = "keyframe"
    return (
        f"the new keyframes replaced {count:,} earlier {noun} in the frame range; "
        "undo and choose another range to keep what was there"
    )


def _join_at_start(old: Keys, previous: int, new: Keys) -> None:
    """Make the segment from old keyframe `previous` keep its shape up to the first new keyframe."""
    if previous == len(old["co"]) - 1:
        # It was the last keyframe, after which the curve was extrapolated in a straight line.
        keyframes.set_interpolation(old, previous, "LINEAR")
        return
    segment = np.array(
        [
            old["co"][previous],
            old["handle_right"][previous],
            old["handle_left"][previous + 1],
            old["co"][previous + 1],
        ]
    )
    first_key = new["co"][0]
    _, first_handle, second_handle, cut = bezier.part_before(segment, first_key[0])
    old["handle_right"][previous] = first_handle
    new["handle_left"][0] = first_key + second_handle - cut


def _join_at_end(old: Keys, new: Keys) -> None:
    """Lead from the last new keyframe to the next old one.

    If an old keyframe was on the same frame, its handle and interpolation are used again.
    """
    last_key = new["co"][-1]
    on_same_frame = np.flatnonzero(old["co"][:, 0] == last_key[0])
    if len(on_same_frame):
        replaced = on_same_frame[-1]
        new["handle_right"][-1] = last_key + old["handle_right"][replaced] - old["co"][replaced]
        new["interpolation"][-1] = old["interpolation"][replaced]
    else:
        new["handle_right"][-1] = last_key + _FLAT_HANDLE


def _reshaped_segments(wanted: Keys, stored: Keys) -> Bools:
    """Return the segments in which Blender has moved a handle from where it was put."""
    same_right = np.isclose(stored["handle_right"], wanted["handle_right"], atol=_ROUNDING)
    same_left = np.isclose(stored["handle_left"], wanted["handle_left"], atol=_ROUNDING)
    reshaped: Bools = ~(same_right[:-1] & same_left[1:]).all(axis=1)
    return reshaped


def _count_lost(replaced: Keys, new: Keys) -> int:
    """Return how many replaced keyframes differ from both the first and the last new one."""
    is_lost = np.ones(len(replaced["co"]), bool)
    for point in (new["co"][0], new["co"][-1]):
        is_lost &= ~np.isclose(replaced["co"], point, rtol=_ROUNDING, atol=_ROUNDING).all(axis=1)
    return int(np.count_nonzero(is_lost))
