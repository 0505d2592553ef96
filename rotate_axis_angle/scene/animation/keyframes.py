"""A curve's keys as arrays."""

from functools import cache
from typing import Any

import numpy as np
from bpy.types import FCurve, Keyframe, PoseBone
from numpy.typing import NDArray

from ...core.motion.bezier_keys import Track
from ...core.vectors import Bools
from .. import compat
from ..arrays import read_array
from ..journal import Journal
from ..result import Owner, object_of
from ..stubs import not_none, untyped
from . import fcurves

Keys = dict[str, NDArray[Any]]
"""For each property of a keyframe, its values along the curve."""

POINTS = ("co", "handle_left", "handle_right")
_NUMBERS = ("back", "amplitude", "period")
_HANDLE_TYPES = ("handle_left_type", "handle_right_type")
_ENUMS = (*_HANDLE_TYPES, "interpolation", "easing", "type")


@cache
def code(name: str, item: str) -> int:
    return int(untyped(Keyframe.bl_rna.properties[name]).enum_items[item].value)


def read_keys(curve: FCurve) -> Keys:
    points = curve.keyframe_points
    keys = {name: read_array(points, name, np.float32, 2) for name in POINTS}
    keys |= {name: read_array(points, name, np.float32) for name in _NUMBERS}
    return keys | {name: read_array(points, name, np.int32) for name in _ENUMS}


def keys_of(track: Track) -> Keys:
    """The outer handles continue the motion, for Linear Extrapolation."""
    values = np.append(track.controls[:, 0], track.controls[-1, 3])
    keys: Keys = {name: np.stack([track.frames, values], axis=-1) for name in POINTS}
    keys |= {name: np.zeros(len(values)) for name in (*_NUMBERS, *_ENUMS)}
    co, left, right = (keys[name] for name in POINTS)
    thirds = np.diff(track.frames) / 3
    left[1:, 0] -= thirds
    right[:-1, 0] += thirds
    right[:-1, 1] = np.where(track.jumps, track.controls[:, 0], track.controls[:, 1])
    left[1:, 1] = np.where(track.jumps, track.controls[:, 3], track.controls[:, 2])
    left[0], right[-1] = 2 * co[0] - right[0], 2 * co[-1] - left[-1]
    keys["interpolation"][:] = code("interpolation", "BEZIER")
    keys["interpolation"][:-1][track.jumps] = code("interpolation", "CONSTANT")
    for name in _HANDLE_TYPES:
        keys[name][:] = code(name, "FREE")
    return keys


def from_key_the_turn(keys: Keys) -> Bools:
    """Which keys came from `keys_of`: free handles, and a zero in place of the elastic period.

    That mark has no effect on them, stays with them when they are moved or copied, and is on the
    keys of every release.
    """
    free = keys["handle_right_type"] == code("handle_right_type", "FREE")
    marked: Bools = free & (keys["period"] == 0)
    return marked


def pin_handles(keys: Keys, which: Bools) -> None:
    """Keep Blender from recomputing these keys' handles, and do not let that mark them."""
    elastic = keys["interpolation"] == code("interpolation", "ELASTIC")
    keys["period"][which & ~from_key_the_turn(keys) & ~elastic & (keys["period"] == 0)] = 4.1
    for name in _HANDLE_TYPES:
        keys[name][which] = code(name, "FREE")


def write_keys(owner: Owner, name: str, index: int, keys: Keys, journal: Journal) -> FCurve:
    """Replace a curve's keys, creating the curve if need be. The action must be the owner's own."""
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
    return owner.name if isinstance(owner, PoseBone) else "Object Transforms"


def _store(curve: FCurve, keys: Keys) -> None:
    points = curve.keyframe_points
    points.clear()
    points.add(len(keys["co"]))
    for name in (*_ENUMS, *_NUMBERS, *POINTS):
        values = keys[name].astype(np.int32 if name in _ENUMS else np.float32)
        points.foreach_set(name, values.ravel())
    points.handles_recalc()  # FCurve.update would also merge keys that are close together.
    not_none(curve.id_data).update_tag()
