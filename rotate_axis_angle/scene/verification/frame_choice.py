"""The frames at which a result is checked, and the objects that must not be played."""

from collections.abc import Iterable, Iterator

import numpy as np
from bpy.types import ID, AnimData, NlaStrip, NodeTree, Object

from ...core.vectors import Singles
from .. import compat
from ..arrays import read_array
from ..geometry.modes import is_in_edit_mode
from ..stubs import current_context
from ..transforms.controllers import drivers_of, is_simulated
from .suspects import is_simulation, modifiers_of, spread_rows
from .temporary_scene import needs_real_scene

_MOST_KEYFRAMES = 8
"""This many evenly spaced keyframes are checked, and as many at which a curve is at an extreme."""

_BETWEEN = (0.13, 0.38, 0.62, 0.85)
"""Fractions of a frame range. They are uneven, so that no steady spin looks the same at all."""

_MODIFIERS_THAT_READ_THE_FRAME = ("WAVE", "BUILD", "CACHE", "NOISE", "TIME")
"""How their types end, for meshes and for Grease Pencil."""


def frames_for(data: Iterable[ID]) -> list[float]:
    """Return a few frames that show the animation of this data, or none if nothing is animated."""
    scene = current_context().scene
    keyframes: set[float] = set()
    extremes: set[float] = set()
    for each in data:
        if _reads_the_frame(each):
            keyframes.update((scene.frame_start, scene.frame_end))
        animation = getattr(each, "animation_data", None)
        if animation is None:
            continue
        for strip in _strips_of(animation):
            keyframes.update((strip.frame_start, strip.frame_end))
        for keys in _keys_of(animation):
            keyframes.update(keys[:, 0].tolist())
            if np.ptp(keys[:, 1]) > 0:
                extremes.update(keys[[keys[:, 1].argmin(), keys[:, 1].argmax()], 0].tolist())
    if not keyframes:
        return []
    between = frames_between(min(keyframes), max(keyframes))
    return sorted({*_some_of(keyframes), *_some_of(extremes), *between})


def frames_between(start: float, end: float) -> list[float]:
    """Return a few whole frames within a range."""
    return [round(start + share * (end - start)) for share in _BETWEEN]


def _some_of(frames: set[float]) -> list[float]:
    ordered = sorted(frames)
    return [ordered[row] for row in spread_rows(len(ordered), _MOST_KEYFRAMES)]


def _reads_the_frame(data: ID) -> bool:
    """Return whether the data may change at frames that are far from all of its keyframes."""
    if drivers_of(data):
        return True
    for curve in compat.action_curves(getattr(data, "animation_data", None)):
        if curve.modifiers or curve.extrapolation != "CONSTANT" or curve.sampled_points:
            return True
    if isinstance(data, NodeTree):
        return any(node.bl_idname == "GeometryNodeInputSceneTime" for node in data.nodes)
    if isinstance(data, Object):
        types = [modifier.type for modifier in modifiers_of(data)]
        return any(each.endswith(_MODIFIERS_THAT_READ_THE_FRAME) for each in types)
    return False


def _strips_of(animation: AnimData) -> list[NlaStrip]:
    return [strip for track in animation.nla_tracks for strip in track.strips]


def _keys_of(animation: AnimData) -> Iterator[Singles]:
    """Yield each F-Curve's keyframes (n, 2), as the scene's frame and the value."""
    users: list[AnimData | NlaStrip] = [animation, *_strips_of(animation)]
    for user in users:
        for curve in compat.action_curves(user):
            keys = read_array(curve.keyframe_points, "co", np.float32, 2)
            if isinstance(user, NlaStrip):
                keys = _as_played_by(user, keys)
            if len(keys):
                yield keys


def _as_played_by(strip: NlaStrip, keys: Singles) -> Singles:
    """Return the keyframes that the strip plays, at the frames where it first plays them."""
    first, last = strip.action_frame_start, strip.action_frame_end
    played: Singles = keys[(first <= keys[:, 0]) & (keys[:, 0] <= last)]
    elapsed = played[:, 0] - first
    if strip.use_reverse:
        elapsed = last - played[:, 0]
    played[:, 0] = strip.frame_start + elapsed * strip.scale
    return played


def why_not_playable(data: ID) -> str | None:
    """Return what keeps the data from being evaluated at other frames, or None if nothing does.

    Playing could overwrite a simulation's cache or an edit. The answer follows "it depends on".
    """
    if _simulates(data):
        return "a simulation"
    if isinstance(data, Object) and is_in_edit_mode(data):
        return "an object in Edit Mode"
    if needs_real_scene(data):
        return "a driver that reads the scene"
    return None


def _simulates(data: ID) -> bool:
    if isinstance(data, NodeTree):
        return any(node.type == "SIMULATION_OUTPUT" for node in data.nodes)
    if isinstance(data, Object):
        return is_simulated(data) or any(map(is_simulation, data.modifiers))
    return False
