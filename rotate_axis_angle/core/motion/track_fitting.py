"""Fit as few keyframes as possible to a value that changes over time.

Starting at the first frame, each segment is made as long as it can be while one cubic still
matches the value. A segment therefore ends at a corner, such as where a hinge meets its limit, even
if that is between two frames. Where the value jumps, no cubic matches, however short it is, and a
segment with Constant interpolation crosses the jump.
"""

import math
from collections.abc import Callable

import numpy as np

from ..vectors import Floats
from . import bezier
from .bezier import Track

Signal = Callable[[Floats], Floats]
"""A function from frames (n,) to the value (n,) at each of them."""

_CHECKS_PER_FRAME = 4

_CHECK_FRACTIONS = np.array([1 / 64, 1 / 6, 1 / 2, 5 / 6, 63 / 64])
"""Every segment is also checked here, so that a short one, or a corner near its end, is seen."""

_SNAP_DISTANCE = 0.01
"""In frames. A segment that ends this little after a whole frame has its corner on that frame."""


def frames_to_check(start: float, end: float) -> Floats:
    """Return evenly spaced frames from `start` to `end`, several for each whole frame."""
    return np.linspace(start, end, math.ceil((end - start) * _CHECKS_PER_FRAME) + 1)


def fit_track(signal: Signal, start: float, end: float, tolerance: float) -> Track:
    """Return a track that stays within `tolerance` of the signal from frame `start` to `end`."""
    fitter = _Fitter(signal, start, end, tolerance)
    frames = [start]
    controls: list[Floats] = []
    is_constant: list[bool] = []
    while frames[-1] < end:
        first = frames[-1]
        last = fitter.farthest_end(first)
        jumps = last == first
        if jumps:
            last = min(first + fitter.shortest_gap, end)
        segment = fitter.segment(first, last)

        if jumps and controls and not is_constant[-1] and np.ptp(controls[-1]) <= tolerance:
            # The value was flat before the jump, so one constant segment does for both.
            frames[-1] = last
            controls[-1][3] = segment[3]
            is_constant[-1] = True
        else:
            frames.append(last)
            controls.append(segment)
            is_constant.append(jumps)
    return Track(np.array(frames, np.float64), np.array(controls), np.array(is_constant))


class _Fitter:
    """Tries cubic segments on one signal."""

    def __init__(self, signal: Signal, start: float, end: float, tolerance: float) -> None:
        self.shortest_gap = bezier.shortest_gap(start, end)
        self._signal = signal
        self._end = end
        self._tolerance = tolerance
        self._frames = frames_to_check(start, end)
        self._values = signal(self._frames)

    def segment(self, first: float, last: float) -> Floats:
        """Return the four control values of the cubic through the signal between two frames."""
        samples = self._signal(np.linspace(first, last, 4))
        return bezier.controls_through(samples[:, None])[0, :, 0]

    def farthest_end(self, first: float) -> float:
        """Return the last frame that a segment from `first` can reach, or `first` at a jump."""
        # Double the length until it is too long, and then bisect.
        good = first
        bad = min(first + 1, self._end)
        while self._fits(first, bad):
            if bad == self._end:
                return bad
            good = bad
            bad = min(first + 2 * (bad - first), self._end)
        while True:
            middle = round((good + bad) / 2 / self.shortest_gap) * self.shortest_gap
            if not good < middle < bad:
                break
            if self._fits(first, middle):
                good = middle
            else:
                bad = middle

        whole_frame = float(math.floor(good))
        if whole_frame > first and good - whole_frame < _SNAP_DISTANCE:
            return whole_frame
        return good

    def _fits(self, first: float, last: float) -> bool:
        inside = slice(*np.searchsorted(self._frames, [first, last]))
        extra_frames = first + (last - first) * _CHECK_FRACTIONS
        frames = np.concatenate([self._frames[inside], extra_frames])
        values = np.concatenate([self._values[inside], self._signal(extra_frames)])
        played = bezier.weights((frames - first) / (last - first)) @ self.segment(first, last)
        return bool(np.abs(played - values).max() <= self._tolerance)
