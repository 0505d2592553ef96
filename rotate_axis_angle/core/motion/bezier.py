"""Cubic Bézier segments, and the track that a row of them makes.

Blender draws an F-Curve as one cubic Bézier segment between each pair of keyframes. If the two
handles lie at one third and two thirds of the segment's time, the value is an ordinary cubic
polynomial of time. Four samples of a motion then determine the segment exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..vectors import Bools, Floats

_CONTROLS_FROM_SAMPLES = (
    np.array([[6, 0, 0, 0], [-5, 18, -9, 2], [2, -9, 18, -5], [0, 0, 0, 6]], np.float64) / 6
)
"""The inverse of `weights` at 0, 1/3, 2/3 and 1."""

_BISECTION_STEPS = 50
"""This many halvings reach the precision of a 64-bit float."""

_SHORTEST_GAP = 2**-11
"""In frames. Blender takes a frame within 0.0001 of a keyframe for that keyframe's own."""


@dataclass(frozen=True)
class Track:
    """The keyframes of one channel, as n segments."""

    frames: Floats
    """(n + 1,): the frames of the keyframes."""
    controls: Floats
    """(n, 4): the values of each segment's start, its two handles and its end."""
    is_constant: Bools
    """(n,): which segments hold their start value, and jump at their end."""

    @property
    def values(self) -> Floats:
        """(n + 1,): the values of the keyframes."""
        return np.append(self.controls[:, 0], self.controls[-1, 3])


def smooth_track(frames: Floats, controls: Floats) -> Track:
    """Return a track that has no jumps."""
    return Track(frames, controls, np.zeros(len(controls), bool))


def weights(fractions: Floats) -> Floats:
    """Return the weights (..., 4) of a segment's control values at fractions (...) of its way."""
    u = fractions
    return np.stack([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u * u * (1 - u), u**3], axis=-1)


def sample_frames(frames: Floats) -> Floats:
    """Return the n + 1 frames, and the thirds between them: 3 n + 1 frames in all."""
    positions = np.arange(3 * len(frames) - 2, dtype=np.float64) / 3
    return np.interp(positions, np.arange(len(frames), dtype=np.float64), frames)


def controls_through(samples: Floats) -> Floats:
    """Return the control values (n, 4, k) of k channels, given their values at `sample_frames`."""
    starts = np.arange(0, len(samples) - 1, 3, dtype=np.intp)
    controls: Floats = (
        _CONTROLS_FROM_SAMPLES @ samples[starts[:, None] + np.arange(4, dtype=np.intp)]
    )
    return controls


def part_before(points: Floats, frame: float) -> Floats:
    """Return the control points (4, 2) of the part of a segment that comes before a frame.

    Each point is a frame and a value. The handles need not lie at the thirds.
    """
    points = points.astype(np.float64)
    fraction = solve_rising(lambda u: weights(u) @ points[:, 0], frame, 0, 1)
    for step in range(1, 4):  # This is De Casteljau's construction.
        points[step:] = (1 - fraction) * points[step - 1 : -1] + fraction * points[step:]
    return points


def solve_rising(
    function: Callable[[Floats], Floats], value: float, low: float, high: float
) -> float:
    """Return where a rising function reaches `value`, between `low` and `high`, by bisection."""
    for _ in range(_BISECTION_STEPS):
        middle = (low + high) / 2
        if function(np.array(middle)) < value:
            low = middle
        else:
            high = middle
    return high


def shortest_gap(start: float, end: float) -> float:
    """Return the least time, in frames, that Blender can hold between keyframes in this range."""
    farthest = np.float32(max(abs(start), abs(end)))
    return max(_SHORTEST_GAP, float(np.spacing(farthest)))
