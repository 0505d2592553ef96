"""Read and write all keyframes of an F-Curve at once, as arrays."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from bpy.types import FCurve, Keyframe, PoseBone
from numpy.typing import NDArray

from ...core.motion.bezier import Track
from ...core.vectors import Bools, Floats
from .. import compat
from ..arrays import read_array, read_indices, write_array
from ..journal import Journal
from ..result import Owner, object_of
from ..stubs import not_none, untyped
from . import fcurves

Keys = dict[str, NDArray[Any]]
"""For each property of `Keyframe`, an array with one row for each keyframe."""

POINTS = ("co", "handle_left", "handle_right")
"""The properties that hold a frame and a value."""

_EASING_NUMBERS = ("back", "amplitude", "period")
_HANDLE_TYPES = ("handle_left_type", "handle_right_type")
_ENUMS = (*_HANDLE_TYPES, "interpolation", "easing", "type")

_DEFAULT_PERIOD = 4.1
"""The elastic period that Blender gives to a keyframe that the user inserts."""


@cache
def enum_value(name: str, item: str) -> int:
    """Return the number that stands for an item of one of `Keyframe`'s enums."""
    return int(untyped(Keyframe.bl_rna.properties[name]).enum_items[item].value)


def has_interpolation(keys: Keys, interpolation: str) -> Bools:
    """Return which keyframes start a segment with this interpolation, such as "BEZIER"."""
    matches: Bools = keys["interpolation"] == enum_value("interpolation", interpolation)
    return matches


def set_interpolation(keys: Keys, which: Bools | int, interpolation: str) -> None:
    """Set the interpolation of the keyframes that a mask or an index selects."""
    keys["interpolation"][which] = enum_value("interpolation", interpolation)


def read_keys(curve: FCurve) -> Keys:
    """Return a copy of all keyframes of the curve."""
    points = curve.keyframe_points
    keys: Keys = {}
    for name in POINTS:
        keys[name] = read_array(points, name, np.float32, 2)
    for name in _EASING_NUMBERS:
        keys[name] = read_array(points, name, np.float32)
    for name in _ENUMS:
        keys[name] = read_indices(points, name)
    return keys


def point_values(curve: FCurve) -> Floats:
    """Return the values (3, n) at each of the three `POINTS` of the curve's n keyframes."""
    points = [read_array(curve.keyframe_points, name, np.float32, 2) for name in POINTS]
    return np.array(points, np.float64)[..., 1]


def is_flat(curve: FCurve) -> bool:
    """Return whether the curve has keyframes, and surely has the same value at all frames."""
    if not curve.keyframe_points or any(each.type != "CYCLES" for each in curve.modifiers):
        return False
    return not np.ptp(point_values(curve))


def subset(keys: Keys, which: Bools | slice) -> Keys:
    """Return a copy of the keyframes that a mask or a slice selects."""
    return {name: values[which].copy() for name, values in keys.items()}


def concatenate(parts: Sequence[Keys]) -> Keys:
    """Return the keyframes of all the parts, in order."""
    keys: Keys = {}
    for name in parts[0]:
        keys[name] = np.concatenate([part[name] for part in parts])
    return keys


def keys_of(track: Track) -> Keys:
    """Return the keyframes that play a track."""
    co = np.stack([track.frames, track.values], axis=-1)
    left = co.copy()
    right = co.copy()
    thirds = np.diff(track.frames) / 3
    left[1:, 0] -= thirds
    right[:-1, 0] += thirds
    # Constant segments get flat handles.
    right[:-1, 1] = np.where(track.is_constant, track.controls[:, 0], track.controls[:, 1])
    left[1:, 1] = np.where(track.is_constant, track.controls[:, 3], track.controls[:, 2])
    # The outer handles mirror the inner ones, so that Linear Extrapolation continues the motion.
    left[0] = 2 * co[0] - right[0]
    right[-1] = 2 * co[-1] - left[-1]

    keys: Keys = {"co": co, "handle_left": left, "handle_right": right}
    for name in (*_EASING_NUMBERS, *_ENUMS):
        keys[name] = np.zeros(len(co))
    for name in _HANDLE_TYPES:
        keys[name][:] = enum_value(name, "FREE")
    is_constant = np.append(track.is_constant, False)
    set_interpolation(keys, is_constant, "CONSTANT")
    set_interpolation(keys, ~is_constant, "BEZIER")
    return keys


def made_by_add_on(keys: Keys) -> Bools:
    """Return which keyframes came from `keys_of`: those with free handles and a period of 0.

    The period only affects Elastic interpolation, so it serves as a mark. It stays with a keyframe
    that is moved or copied, and is on the keyframes that every release has made.
    """
    is_free = keys["handle_right_type"] == enum_value("handle_right_type", "FREE")
    marked: Bools = is_free & (keys["period"] == 0)
    return marked


def free_handles(keys: Keys, which: Bools) -> None:
    """Make the handles of some keyframes free, so that Blender does not recompute them."""
    # A user's keyframe whose period happens to be 0 must not come to look like one of ours.
    would_look_marked = which & (keys["period"] == 0) & ~made_by_add_on(keys)
    keys["period"][would_look_marked & ~has_interpolation(keys, "ELASTIC")] = _DEFAULT_PERIOD
    for name in _HANDLE_TYPES:
        keys[name][which] = enum_value(name, "FREE")


def write_keys(owner: Owner, name: str, index: int, keys: Keys, journal: Journal) -> FCurve:
    """Replace the keyframes of one channel, and return its F-Curve, which is added if need be.

    Call `fcurves.make_action_single_user` first.
    """
    obj = object_of(owner)
    if curve := fcurves.find(owner, name).get(index):
        old = read_keys(curve)
        journal.record(lambda: _store(fcurves.find(owner, name)[index], old))
    else:
        curve = compat.add_curve(obj, owner.path_from_id(name), index, group_name(owner), journal)
    _store(curve, keys)
    obj.update_tag(refresh={"OBJECT", "TIME"})
    return curve


def group_name(owner: Owner) -> str:
    """Return the name of the channel group that Blender uses for the owner's transforms."""
    if isinstance(owner, PoseBone):
        return owner.name
    return "Object Transforms"


def _store(curve: FCurve, keys: Keys) -> None:
    points = curve.keyframe_points
    points.clear()
    points.add(len(keys["co"]))
    for name in _ENUMS:
        write_array(points, name, keys[name], np.intp)
    for name in (*_EASING_NUMBERS, *POINTS):
        write_array(points, name, keys[name])
    points.handles_recalc()  # FCurve.update would also merge keyframes that are close together.
    not_none(curve.id_data).update_tag()
