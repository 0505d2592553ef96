"""The frames at which a result is checked, and the objects that must not be played."""

from collections.abc import Iterable

import numpy as np
from bpy.types import ID, AnimData, NodeTree, Object

from .. import compat
from ..arrays import read_array
from ..geometry.modes import is_in_edit_mode
from ..stubs import current_context
from ..transforms.controllers import is_simulated
from .suspects import is_simulation, spread_rows

_MOST_KEYFRAMES = 8

_BETWEEN = (0.13, 0.38, 0.62, 0.85)
"""Fractions of a frame range. They are uneven, so that no steady spin looks the same at all."""


def frames_for(data: Iterable[ID]) -> list[float]:
    """Return a few frames that show the animation of this data. None if nothing is animated.

    Motion is at its most extreme on keyframes, so those come first.
    """
    scene = current_context().scene
    keyframes: set[float] = set()
    for each in data:
        animation = getattr(each, "animation_data", None)
        if animation is None:
            continue
        keyframes.update(_keyframes_of(animation))
        if animation.drivers:  # A driver may read the frame.
            keyframes.update((scene.frame_start, scene.frame_end))
    if not keyframes:
        return []
    ordered = sorted(keyframes)
    chosen = [ordered[row] for row in spread_rows(len(ordered), _MOST_KEYFRAMES)]
    return sorted({*chosen, *frames_between(ordered[0], ordered[-1])})


def frames_between(start: float, end: float) -> list[float]:
    """Return a few whole frames within a range."""
    return [round(start + share * (end - start)) for share in _BETWEEN]


def _keyframes_of(animation: AnimData) -> list[float]:
    frames: list[float] = []
    for curve in compat.action_curves(animation):
        frames += read_array(curve.keyframe_points, "co", np.float32, 2)[:, 0].tolist()
        if curve.modifiers or curve.extrapolation != "CONSTANT" or curve.sampled_points:
            frames.append(current_context().scene.frame_end)
    for track in animation.nla_tracks:
        for strip in track.strips:
            frames += [strip.frame_start, strip.frame_end]
    return frames


def cannot_be_played(data: ID) -> bool:
    """Return whether evaluating another frame could overwrite a simulation's cache or an edit."""
    if isinstance(data, NodeTree):
        return any(node.type == "SIMULATION_OUTPUT" for node in data.nodes)
    if isinstance(data, Object):
        simulates = is_simulated(data) or any(map(is_simulation, data.modifiers))
        return simulates or is_in_edit_mode(data)
    return False
