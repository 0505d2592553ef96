"""Find the F-Curves of an object or a bone, and learn what else animates it."""

from collections.abc import Iterable, Iterator

import bpy
import numpy as np
from bpy.types import Action, AnimData, FCurve, NlaStrip, NlaTrack, Object

from ...core.vectors import Floats
from .. import compat
from ..journal import Journal
from ..result import Owner, object_of


def find(owner: Owner, name: str) -> dict[int, FCurve]:
    """Return the active action's F-Curves for a property such as "location", by array index."""
    path = owner.path_from_id(name)
    curves = compat.action_curves(object_of(owner).animation_data)
    return {curve.array_index: curve for curve in curves if curve.data_path == path}


def strip_paths(obj: Object) -> set[str]:
    """Return the data paths that NLA strips play. A stashed action is muted, and plays nothing."""
    animation = obj.animation_data
    paths: set[str] = set()
    if animation and animation.use_nla:
        for strip in _unmuted_strips(animation.nla_tracks):
            paths.update(curve.data_path for curve in compat.action_curves(strip))
    return paths


def _unmuted_strips(holders: Iterable[NlaTrack | NlaStrip]) -> Iterator[NlaStrip]:
    """Yield the strips that are not muted, from tracks and from inside meta strips."""
    for holder in holders:
        if not holder.mute:
            strips = [strip for strip in holder.strips if not strip.mute]
            yield from strips
            yield from _unmuted_strips(strips)


def animated_paths(obj: Object) -> set[str]:
    """Return the data paths that the active action or NLA strips play."""
    curves = compat.action_curves(obj.animation_data)
    return strip_paths(obj) | {curve.data_path for curve in curves}


def driven_paths(obj: Object) -> set[str]:
    """Return the data paths that have a driver."""
    if obj.animation_data is None:
        return set()
    return {curve.data_path for curve in obj.animation_data.drivers}


def keyed_or_driven_paths(obj: Object) -> set[str]:
    """Return the data paths that may have another value at another frame."""
    return animated_paths(obj) | driven_paths(obj)


def plays_action_unchanged(animation: AnimData) -> bool:
    """Return whether the NLA passes the active action's values on to the channels as they are."""
    return _why_nla_changes_action(animation) is None


def _why_nla_changes_action(animation: AnimData) -> str | None:
    if animation.use_tweak_mode:
        return "one of its NLA strips is being tweaked; leave Tweak Mode in the NLA editor"
    if any(track.is_solo for track in animation.nla_tracks):
        return "one of its NLA tracks plays solo; turn off that track's star in the NLA editor"
    if animation.action_blend_type != "REPLACE" or animation.action_influence < 1:
        return (
            "its action is blended; in the NLA editor, "
            "set the action's Blending to Replace and its Influence to 1"
        )
    return None


def plays(curve: FCurve) -> bool:
    """Return whether the F-Curve sets its channel."""
    return not _is_muted(curve) and not curve.is_empty


def _is_muted(curve: FCurve) -> bool:
    return curve.mute or bool(curve.group and curve.group.mute)


def channel_label(data_path: str) -> str:
    """Return a transform property's name for a message, such as "delta rotation"."""
    name = data_path.rpartition(".")[2]
    for suffix in ("_euler", "_quaternion", "_axis_angle"):
        name = name.removesuffix(suffix)
    return name.replace("_", " ")


def why_protected(curves: Iterable[FCurve]) -> str | None:
    """Return why one of these F-Curves must not get new keyframes."""
    for curve in curves:
        name = f"its F-Curve for {channel_label(curve.data_path)}"
        if curve.lock or (curve.group and curve.group.lock):
            return f"{name} is locked; unlock it in the Graph Editor"
        if curve.sampled_points:
            return f"{name} holds samples; use Samples to Keys in the Graph Editor"
        if _is_muted(curve):
            return f"{name} is muted; unmute it in the Graph Editor"
    return None


def why_keys_would_not_play(owner: Owner, names: Iterable[str]) -> str | None:
    """Return why new keyframes on these properties would mix with other animation, or hide it."""
    obj = object_of(owner)
    if obj.animation_data is None:
        return None
    if reason := _why_nla_changes_action(obj.animation_data):
        return reason
    in_strips = strip_paths(obj)
    for name in sorted(names):
        if owner.path_from_id(name) in in_strips:
            return f"NLA strips animate its {channel_label(name)}; mute them in the NLA editor"
        for curve in find(owner, name).values():
            # Cycles only acts before the first keyframe and after the last one.
            if any(each.type != "CYCLES" and not each.mute for each in curve.modifiers):
                return (
                    f"its {channel_label(name)} has an F-Curve modifier; "
                    "remove that in the Graph Editor"
                )
    return None


def value_at(owner: Owner, name: str, frame: float) -> Floats:
    """Return the value that the active action gives a property at a frame.

    A channel without an F-Curve has the value that it has now.
    """
    values = np.array(getattr(owner, name), np.float64)
    for index, curve in find(owner, name).items():
        if plays(curve):
            values[index] = curve.evaluate(frame)
    return values


def is_from_library(action: Action) -> bool:
    """Return whether changed keyframes would not be saved. An override does not save them."""
    return not action.is_editable or action.override_library is not None


def make_action_single_user(obj: Object, journal: Journal, *, is_shared: bool = False) -> None:
    """Give the object a local copy of its action, if that has other users or is from a library.

    Pass `is_shared` where that is known, because Blender takes long to list an action's users.
    """
    animation = obj.animation_data
    if animation is None or animation.action is None:
        return
    action = animation.action
    if is_shared or is_from_library(action) or compat.shares_curves(animation):
        copy = action.copy()
        if copy.override_library:
            copy.make_local(clear_liboverride=True)
        journal.record(lambda: bpy.data.actions.remove(copy))
        journal.record(lambda: compat.swap_action(animation, action))
        compat.swap_action(animation, copy)
