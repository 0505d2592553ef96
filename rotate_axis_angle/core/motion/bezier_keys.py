"""A turn over time, as Bézier keys for location and rotation channels.

Each segment is the cubic through four exact samples, which keeps a point within 5e-5 of its
circle over 30°. Near gimbal lock, where Euler angles race, segments are halved until they fit.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..checks import RotationError
from ..vectors import Bools, Floats, matrix_norm
from . import orientations

EASINGS: dict[str, Callable[[Floats], Floats]] = {
    "LINEAR": lambda u: u,
    "EASE_IN": lambda u: u * u,
    "EASE_OUT": lambda u: u * (2 - u),
    "EASE_IN_OUT": lambda u: u * u * (3 - 2 * u),
}

_TOLERANCE = 3e-4
_LONGEST_STEP = np.radians(32)
_MOST_KEYS = 500_000

_WINDINGS = 40 * np.pi
"""Beyond this, float32 cannot hold an angle to 1e-5, so the angle starts over."""

_BEZIER_FROM_SAMPLES = np.array([[6, 0, 0, 0], [-5, 18, -9, 2], [2, -9, 18, -5], [0, 0, 0, 6]]) / 6


@dataclass(frozen=True)
class Track:
    """One channel's keys."""

    frames: Floats
    """(n + 1,)."""
    controls: Floats
    """(n, 4): each segment's start, its two handles at a third and two thirds, and its end."""
    jumps: Bools
    """(n,): the segments that hold their start."""

    def simplified(self) -> "Track":
        """Two keys, if one cubic is the whole curve and float32 can evaluate it well."""
        values = np.append(self.controls[:, 0], self.controls[-1, 3])
        shares = (self.frames - self.frames[0]) / np.ptp(self.frames)
        first, last = self.controls[0], self.controls[-1]
        handles = (
            values[0] + (first[1] - first[0]) / shares[1],
            values[-1] - (last[3] - last[2]) / (1 - shares[-2]),
        )
        whole = np.array([values[0], *handles, values[-1]])
        size, miss = np.abs(values).max(), np.abs(_basis(shares) @ whole - values).max()
        if np.ptp(self.controls) <= 1e-9 * size + 1e-15:
            whole[:] = values[0]
        elif size > 16 or miss > 1e-8 * np.ptp(values):
            return self
        return Track(self.frames[[0, -1]], whole[None], self.jumps[:1])


@dataclass(frozen=True)
class Timing:
    start: int
    end: int
    easing: str

    def __post_init__(self) -> None:
        if not isinstance(self.easing, str) or self.easing not in EASINGS:
            raise RotationError(f"There is no easing {self.easing!r}; use {', '.join(EASINGS)}")
        if self.end <= self.start:
            raise RotationError("The end frame is not after the start frame; choose a later one")
        if max(-self.start, self.end) > 1_048_574:
            raise RotationError("The frames are outside Blender's range; choose earlier ones")

    def progress(self, frames: Floats) -> Floats:
        return EASINGS[self.easing]((frames - self.start) / (self.end - self.start))

    def frames(self, angle: float) -> Floats:
        """Every whole frame, and more between them if the turn is fast."""
        count = self.end - self.start
        whole = np.linspace(self.start, self.end, count + 1)
        fastest = abs(angle) * np.diff(self.progress(whole)).max()
        parts = 2 ** max(0, int(np.ceil(np.log2(fastest / _LONGEST_STEP + 1e-9))))
        if parts > 64 or parts * count > _MOST_KEYS:
            raise RotationError(
                "The turn is too fast or too long to key; use Add Hinge and key its one angle"
            )
        return np.linspace(self.start, self.end, parts * count + 1)

    @property
    def instant(self) -> float:
        """The shortest time between keys that Blender still tells apart."""
        return max(2**-11, float(np.spacing(np.float32(max(-self.start, self.end)))))


Path = Callable[[Floats], Floats]
"""From shares of the turn (t,) to something's state at each."""


def point_tracks(place: Path, angle: float, timing: Timing) -> list[Track]:
    """Tracks for X, Y and Z of a point, which circles by no more than the angle."""
    frames = timing.frames(angle)
    controls = _controls(place(timing.progress(_thirds(frames))))
    return _tracks(frames, controls, np.zeros(len(controls), bool))


def swing_track(start: float, angle: float, end: float, timing: Timing) -> Track:
    """One angle that sets out to grow by `angle`, and holds once it has reached `end`."""
    share = (end - start) / angle
    frames = np.array([timing.start, timing.end], np.float64)
    stop = _solve(timing.progress, share, *frames)
    if timing.start + timing.instant < stop < timing.end - 0.01:
        frames = np.insert(frames, 1, stop)
    controls = _controls(start + angle * timing.progress(_thirds(frames)).clip(0, share)[:, None])
    return Track(frames, controls[..., 0], np.zeros(len(controls), bool))


def still_track(value: float, timing: Timing) -> Track:
    frames = np.array([timing.start, timing.end], np.float64)
    return Track(frames, np.full((1, 4), value), np.zeros(1, bool))


def cut_bezier(controls: Floats, frame: float) -> Floats:
    """The control points (4, 2) of a segment's part before a frame."""
    controls = controls.astype(np.float64)
    u = _solve(lambda shares: _basis(shares) @ controls[:, 0], frame, 0, 1)
    for step in range(1, 4):  # De Casteljau's construction.
        controls[step:] = (1 - u) * controls[step - 1 : -1] + u * controls[step:]
    return controls


def _solve(rising: Path, value: float, low: float, high: float) -> float:
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(np.array(middle)) < value else (low, middle)
    return high


def rotation_tracks(
    mode: str, values: Path, exact: Path, angle: float, timing: Timing
) -> list[Track]:
    """Tracks for an orientation, given its continuous channel values and its matrices."""

    def fit(frames: Floats) -> Floats:
        return _controls(values(timing.progress(_thirds(frames))))

    frames, checks = timing.frames(angle), np.array([1, 3, 5]) / 6
    while True:
        controls, spans = fit(frames), np.diff(frames)
        wanted = exact(timing.progress(frames[:-1, None] + spans[:, None] * checks).ravel())
        played = orientations.to_matrices(mode, _basis(checks) @ controls)
        errors = matrix_norm(played - wanted.reshape(played.shape))
        halved = (errors.max(axis=1) > _TOLERANCE) & (spans > 2 * timing.instant)
        if not halved.any():
            break
        frames = np.union1d(frames, (frames[:-1] + spans / 2)[halved])

    # Where an angle starts over, the whole pose holds for an instant and then jumps.
    laps = np.trunc(np.concatenate([0 * controls[:1, 0], controls[:, 3]]) / _WINDINGS)
    if mode == "QUATERNION" or not laps.any():
        return _tracks(frames, controls, np.zeros(len(controls), bool))
    finer = np.union1d(frames, frames[1:][np.diff(laps, axis=0).any(axis=1)] - timing.instant)
    laps = laps[np.searchsorted(frames, finer, side="right") - 1]
    controls = fit(finer)
    controls[:, :3] -= _WINDINGS * laps[:-1, None]
    controls[:, 3] -= _WINDINGS * laps[1:]
    return _tracks(finer, controls, np.diff(laps, axis=0).any(axis=1))


def _thirds(frames: Floats) -> Floats:
    return np.interp(np.arange(3 * len(frames) - 2) / 3, np.arange(len(frames)), frames)


def _controls(samples: Floats) -> Floats:
    """From samples (3 n + 1, k) at the thirds to control values (n, 4, k)."""
    segments = np.arange(0, len(samples) - 1, 3)[:, None] + np.arange(4)
    controls: Floats = _BEZIER_FROM_SAMPLES @ samples[segments]
    return controls


def _basis(u: Floats) -> Floats:
    return np.stack([(1 - u) ** 3, 3 * u * (1 - u) ** 2, 3 * u * u * (1 - u), u**3], axis=-1)


def _tracks(frames: Floats, controls: Floats, jumps: Bools) -> list[Track]:
    return [Track(frames, column, jumps).simplified() for column in controls.transpose(2, 0, 1)]
