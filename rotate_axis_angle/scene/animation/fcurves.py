"""The F-Curves of an object or a bone, and what else animates it."""

from collections.abc import Iterable, Iterator

import bpy
import numpy as np
from bpy.types import AnimData, FCurve, NlaStrip, NlaTrack, Object

from ...core.vectors import Floats
from .. import compat
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Owner, object_of


def find(owner: Owner, name: str) -> dict[int, FCurve]:
    """The active action's curves for a property, by component."""
    path, curves = owner.path_from_id(name), compat.action_curves(object_of(owner).animation_data)
    return {curve.array_index: curve for curve in curves if curve.data_path == path}


def strip_paths(obj: Object) -> set[str]:
    """What the NLA plays. Stashed actions lie in muted tracks, and do not count."""
    animation = obj.animation_data
    tracks = animation.nla_tracks if animation and animation.use_nla else ()
    return {curve.data_path for strip in _playing(tracks) for curve in compat.action_curves(strip)}


def _playing(holders: Iterable[NlaTrack | NlaStrip]) -> Iterator[NlaStrip]:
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


def keyed_or_driven_paths(obj: Object) -> set[str]:
    """What may have another value at another frame."""
    return animated_paths(obj) | driven_paths(obj)


def plays_plainly(animation: AnimData) -> bool:
    """Whether the active action's values reach the channels as they are."""
    blended = animation.action_blend_type != "REPLACE" or animation.action_influence < 1
    return not (blended or animation.use_tweak_mode or any(t.is_solo for t in animation.nla_tracks))


def _is_muted(curve: FCurve) -> bool:
    return curve.mute or bool(curve.group and curve.group.mute)


def why_protected(curve: FCurve) -> str | None:
    """Why the curve must not get new keys."""
    name = f"its F-Curve for {curve.data_path.rpartition('.')[2]}"
    if curve.lock or (curve.group and curve.group.lock):
        return f"{name} is locked; unlock it in the Graph Editor"
    if curve.sampled_points:
        return f"{name} holds samples; use Samples to Keys in the Graph Editor"
    return f"{name} is muted; unmute it in the Graph Editor" if _is_muted(curve) else None


def value_at(owner: Owner, name: str, frame: float) -> Floats:
    values = np.array(getattr(owner, name), np.float64)
    for index, curve in find(owner, name).items():
        if not _is_muted(curve) and not curve.is_empty:
            values[index] = curve.evaluate(frame)
    return values


def make_action_single_user(obj: Object, journal: Journal, *, is_shared: bool = False) -> None:
    """Give the object a copy of its action, if others would feel a change to it.

    Where it is known that it `is_shared`, Blender need not list the users, which takes long.
    """
    animation = obj.animation_data
    if animation is None or (action := animation.action) is None:
        return
    if is_shared or why_read_only(action) or compat.shares_curves(animation):
        copy = action.copy()
        journal.record(lambda: bpy.data.actions.remove(copy))
        journal.record(lambda: compat.swap_action(animation, action))
        compat.swap_action(animation, copy)
