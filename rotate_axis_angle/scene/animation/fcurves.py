"""An object's F-Curves, with their keys as arrays."""

from collections.abc import Iterable, Iterator
from typing import Any

import bpy
import numpy as np
from bpy.types import FCurve, NlaStrip, Object
from numpy.typing import NDArray

from ...core.motion.bezier_keys import Track
from ...core.vectors import Floats
from .. import compat
from ..geometry.mesh_arrays import read
from ..journal import Journal
from ..libraries import read_only

Keys = dict[str, NDArray[Any]]
"""For each property of a keyframe, its values along the curve."""

_POINTS = ("co", "handle_left", "handle_right")
_NUMBERS = ("back", "amplitude", "period")
_ENUMS = ("handle_left_type", "handle_right_type", "interpolation", "easing", "type")


def _code(name: str, item: str) -> int:
    rna: Any = bpy.types.Keyframe.bl_rna
    return int(rna.properties[name].enum_items[item].value)


def find(obj: Object, path: str) -> dict[int, FCurve]:
    """The active action's curves for a property, by component."""
    return {
        c.array_index: c for c in compat.action_curves(obj.animation_data) if c.data_path == path
    }


def strip_paths(obj: Object) -> set[str]:
    """What the NLA plays. Stashed actions lie in muted tracks, and do not count."""
    animation = obj.animation_data
    tracks: Any = animation.nla_tracks if animation and animation.use_nla else ()
    return {curve.data_path for strip in _playing(tracks) for curve in compat.action_curves(strip)}


def _playing(holders: Iterable[Any]) -> Iterator[NlaStrip]:
    """The strips that are not muted, in tracks or in meta strips."""
    for holder in holders:
        strips = [strip for strip in holder.strips if not (strip.mute or holder.mute)]
        yield from strips
        yield from _playing(strips)


def animated_paths(obj: Object) -> set[str]:
    """What the active action or the NLA plays."""
    return strip_paths(obj) | {c.data_path for c in compat.action_curves(obj.animation_data)}


def driven_paths(obj: Object) -> set[str]:
    return {c.data_path for c in obj.animation_data.drivers} if obj.animation_data else set()


def changing_paths(obj: Object) -> set[str]:
    """What may have another value at another frame."""
    return animated_paths(obj) | driven_paths(obj)


def value_at(obj: Object, path: str, frame: float) -> Floats:
    values = np.array(getattr(obj, path), np.float64)
    for index, curve in find(obj, path).items():
        if not curve.mute and not curve.is_empty:
            values[index] = curve.evaluate(frame)
    return values


def read_keys(curve: FCurve) -> Keys:
    points = curve.keyframe_points
    keys = {name: read(points, name, np.float32, 2) for name in _POINTS}
    keys |= {name: read(points, name, np.float32) for name in _NUMBERS}
    return keys | {name: read(points, name, np.int32) for name in _ENUMS}


def new_keys(frames: Floats, values: Floats) -> Keys:
    """Keys with straight lines between them."""
    keys: Keys = {name: np.stack([frames, values], axis=-1) for name in _POINTS}
    keys |= {name: np.zeros(len(frames)) for name in (*_NUMBERS, *_ENUMS)}
    keys["interpolation"][:] = _code("interpolation", "LINEAR")
    return with_free_handles(keys)


def with_free_handles(keys: Keys) -> Keys:
    """Blender would recompute handles of any other type."""
    free = np.full(len(keys["co"]), _code("handle_left_type", "FREE"))
    return keys | {"handle_left_type": free, "handle_right_type": free.copy()}


def keys_of(track: Track) -> Keys:
    keys = new_keys(track.frames, np.append(track.controls[:, 0], track.controls[-1, 3]))
    thirds = np.diff(track.frames) / 3
    keys["handle_left"][:, 0] -= np.append(1 / 3, thirds)
    keys["handle_right"][:, 0] += np.append(thirds, 1 / 3)
    keys["handle_right"][:-1, 1] = np.where(track.jumps, track.controls[:, 0], track.controls[:, 1])
    keys["handle_left"][1:, 1] = np.where(track.jumps, track.controls[:, 3], track.controls[:, 2])
    keys["interpolation"][:] = _code("interpolation", "BEZIER")
    keys["interpolation"][:-1][track.jumps] = _code("interpolation", "CONSTANT")
    return keys


def write_keys(obj: Object, path: str, index: int, keys: Keys, journal: Journal) -> FCurve:
    """Replace a curve's keys, creating the curve if need be."""
    own_action(obj, journal)
    if curve := find(obj, path).get(index):
        old = read_keys(curve)
        journal.record(lambda: _store(find(obj, path)[index], old))
        journal.set(curve, "mute", False)
    else:
        curve = _create(obj, path, index, journal)
    _store(curve, keys)
    obj.update_tag(refresh={"OBJECT", "TIME"})
    return curve


def _store(curve: FCurve, keys: Keys) -> None:
    points = curve.keyframe_points
    points.clear()
    points.add(len(keys["co"]))
    for name in (*_ENUMS, *_NUMBERS, *_POINTS):
        points.foreach_set(
            name, keys[name].astype(np.int32 if name in _ENUMS else np.float32).ravel()
        )
    points.handles_recalc()  # FCurve.update would also merge keys that are close together.
    curve.id_data.update_tag()


def _create(obj: Object, path: str, index: int, journal: Journal) -> FCurve:
    """Inserting a key sets up the action, and its slot, in the way of each release."""
    if obj.animation_data is None:
        journal.record(obj.animation_data_clear)
    had_action = obj.animation_data and obj.animation_data.action
    obj.keyframe_insert(path, index=index, group="Object Transforms")
    animation = obj.animation_data
    if had_action:
        journal.record(lambda: compat.action_curves(animation).remove(find(obj, path)[index]))
    else:
        journal.record(lambda: bpy.data.actions.remove(animation.action))
    return find(obj, path)[index]


def own_action(obj: Object, journal: Journal) -> None:
    """Give the object a copy of its action, if others would feel a change to it."""
    animation = obj.animation_data
    action = animation and animation.action
    if action and (read_only(action) or compat.shares_curves(animation)):
        copy = action.copy()
        journal.record(lambda: bpy.data.actions.remove(copy))
        journal.record(lambda: compat.swap_action(animation, action))
        compat.swap_action(animation, copy)
