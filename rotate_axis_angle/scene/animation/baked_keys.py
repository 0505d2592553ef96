"""The fewest keyframes that play a hinge's motion.

There are two ways to get them, and the one with fewer keyframes is used. Cubic segments can be
fitted to any motion. But where the hinge follows keyframes, scaled copies of those are exact, and
keep easings such as Bounce, for which a fit would need many segments.
"""

from itertools import pairwise

import numpy as np
from bpy.types import FCurve

from ...core.motion.track_fitting import fit_track, frames_to_check
from . import keyframes
from .hinge_motion import HingeMotion
from .keyframes import POINTS, Keys

_TOLERANCE = 2e-5
"""In radians, which is about 0.001°. The rounding of large angles is allowed on top of this."""


def keys_for(motion: HingeMotion, start: int, end: int) -> Keys:
    """Return keyframes that play the motion. The first is on frame `start`, the last on `end`."""
    tolerance = _TOLERANCE + motion.rounding(frames_to_check(start, end))
    fitted = _fitted_keys(motion, start, end, tolerance)
    if motion.input_curve is None:
        return fitted

    parts = []
    reached: float = start
    for segment in _copied_segments(motion, motion.input_curve, start, end, tolerance):
        first, last = segment["co"][:, 0].tolist()
        if reached < first:
            parts.append(_fitted_keys(motion, reached, first, tolerance))
        parts.append(segment)
        reached = last
    if not parts:
        return fitted
    if reached < end:
        parts.append(_fitted_keys(motion, reached, end, tolerance))
    copied = _joined(parts)
    if len(copied["co"]) <= len(fitted["co"]):
        return copied
    return fitted


def _fitted_keys(motion: HingeMotion, start: float, end: float, tolerance: float) -> Keys:
    """Return keyframes whose segments are fitted to the motion between two frames."""
    track = fit_track(motion.angles, start, end, tolerance)
    keys = keyframes.keys_of(track)
    # Linear interpolation is easier to edit, and Blender evaluates it more exactly.
    bend = np.abs(np.diff(track.controls, n=2, axis=1)).max(axis=1)
    is_straight = (bend <= _TOLERANCE / 2) & ~track.is_constant
    keyframes.set_interpolation(keys, np.append(is_straight, is_straight[-1]), "LINEAR")
    return keys


def _copied_segments(
    motion: HingeMotion, curve: FCurve, start: int, end: int, tolerance: float
) -> list[Keys]:
    """Return the pairs of the curve's keyframes in the range that, when scaled, play the motion."""
    if any(modifier.type != "CYCLES" for modifier in curve.modifiers):
        return []
    scale, offset = motion.scale_and_offset()
    keys = keyframes.read_keys(curve)
    # An amplitude has no sign, so an Elastic segment that uses its amplitude cannot be mirrored.
    uses_amplitude = keys["amplitude"][:-1] > np.abs(np.diff(keys["co"][:, 1]))
    is_one_sided = keyframes.has_interpolation(keys, "ELASTIC")[:-1] & uses_amplitude

    for name in POINTS:
        keys[name] = keys[name].astype(np.float64) * (1, scale) + (0, offset)
    keys["amplitude"] *= abs(scale)
    keyframes.free_handles(keys, np.ones(len(keys["co"]), bool))

    segments = []
    for i, (first, last) in enumerate(pairwise(keys["co"][:, 0].tolist())):
        if not start <= first < last <= end or (is_one_sided[i] and scale < 0):
            continue
        frames = frames_to_check(first, last)
        without_limits = scale * motion.input(frames) + offset
        if np.abs(motion.angles(frames) - without_limits).max() <= tolerance:
            segments.append(keyframes.subset(keys, slice(i, i + 2)))
    return segments


def _joined(parts: list[Keys]) -> Keys:
    """Return the keyframes of parts that each start on the frame where the one before ends."""
    for earlier, later in pairwise(parts):
        later["handle_left"][0] = earlier["handle_left"][-1]
    without_last_key = [keyframes.subset(part, slice(-1)) for part in parts[:-1]]
    return keyframes.concatenate([*without_last_key, parts[-1]])
