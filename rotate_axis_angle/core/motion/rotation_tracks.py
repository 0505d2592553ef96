"""The tracks that play a rotation on location and rotation channels.

A *track* is the keyframes of one channel, and has nothing to do with the NLA. Each of its Bézier
segments has four *control values*: those of its start, its two handles and its end.

The caller describes the motion as a `Path`: a function of the progress, which runs from 0 at the
start of the rotation to 1 at its end. Each segment of a track is the cubic through four exact
samples of that path. Over 30°, this keeps a point within 0.005% of the radius of its circle.

Two things need more care. Near gimbal lock, Euler angles change very quickly, so segments are
halved there until they fit. And a 32-bit angle loses precision as it grows, so an angle jumps back
to 0 after every 20 turns.
"""

from collections.abc import Callable

import numpy as np

from ..vectors import Bools, Floats, matrix_norm
from . import bezier, orientations
from .bezier import Track
from .timing import Timing

Path = Callable[[Floats], Floats]
"""A function from values of the progress (t,) to a point, a matrix or channels (t, ...) at each."""

_MATRIX_TOLERANCE = 3e-4
"""How far a played rotation matrix may be from the exact one. This is about 0.012°."""

_CHECK_FRACTIONS = np.array([1 / 6, 3 / 6, 5 / 6])
"""A segment is exact at its thirds, so it is checked halfway between them."""

_RESTART_ANGLE = 40 * np.pi
"""In radians. Beyond this, a 32-bit float cannot hold an angle to 1e-5."""

_MERGE_DISTANCE = 0.01
"""In frames. Blender's editors merge keyframes that are closer together than this."""

_LARGEST_SINGLE_SEGMENT_VALUE = 16
"""Blender evaluates a segment in 32 bits. With larger values, one long segment is too inexact."""

_SINGLE_SEGMENT_TOLERANCE = 1e-8
"""As a fraction of a channel's change: how exactly one cubic must match to replace many."""

_RELATIVE_ROUNDING = 1e-9
_ABSOLUTE_ROUNDING = 1e-15
"""A channel that changes by no more than these is constant, apart from 64-bit rounding."""


def location_tracks(location: Path, angle: float, timing: Timing) -> list[Track]:
    """Return the X, Y and Z tracks of a point that circles an axis by at most `angle`."""
    frames = timing.frames_to_key(angle)
    return _channel_tracks(frames, _fit(location, frames, timing))


def orientation_tracks(
    mode: str, channels: Path, matrices: Path, angle: float, timing: Timing
) -> list[Track]:
    """Return one track for each rotation channel of a rotation mode.

    `channels` gives the channels' values, without jumps. `matrices` gives the exact orientation.
    """
    frames = timing.frames_to_key(angle)
    shortest_gap = bezier.shortest_gap(timing.start, timing.end)
    while True:
        controls = _fit(channels, frames, timing)
        durations = np.diff(frames)
        errors = _orientation_errors(mode, frames, controls, matrices, timing)
        needs_halving = (errors > _MATRIX_TOLERANCE) & (durations > 2 * shortest_gap)
        if not needs_halving.any():
            break
        middles = frames[:-1] + durations / 2
        frames = np.union1d(frames, middles[needs_halving])

    # For each keyframe and channel, count how often the angle has had to start again from 0.
    restarts = np.zeros((len(frames), controls.shape[2]))
    restarts[1:] = np.trunc(controls[:, 3] / _RESTART_ANGLE)
    if mode == "QUATERNION" or not restarts.any():
        return _channel_tracks(frames, controls)
    return _tracks_with_restarts(channels, frames, restarts, timing)


def hinge_track(start: float, angle: float, end: float, timing: Timing) -> Track:
    """Return the track of an angle that sets out from `start` to change by `angle`.

    It stays at `end` once it gets there, which is early if a limit is in the way.
    """
    final_progress = (end - start) / angle
    stop = bezier.solve_rising(timing.progress, final_progress, timing.start, timing.end)
    earliest_stop = timing.start + bezier.shortest_gap(timing.start, timing.end)
    frames = np.array([timing.start, timing.end], np.float64)
    if earliest_stop < stop < timing.end - _MERGE_DISTANCE:
        frames = np.insert(frames, 1, stop)

    def angles(progress: Floats) -> Floats:
        covered: Floats = progress.clip(0, final_progress)
        return start + angle * covered[:, None]

    return bezier.smooth_track(frames, _fit(angles, frames, timing)[..., 0])


def constant_track(value: float, timing: Timing) -> Track:
    """Return a track that keeps one value from the first frame to the last."""
    frames = np.array([timing.start, timing.end], np.float64)
    return bezier.smooth_track(frames, np.full((1, 4), value))


def _fit(path: Path, frames: Floats, timing: Timing) -> Floats:
    """Return the control values (n, 4, k) of the path's k channels, with keyframes at `frames`."""
    return bezier.controls_through(path(timing.progress(bezier.sample_frames(frames))))


def _orientation_errors(
    mode: str, frames: Floats, controls: Floats, matrices: Path, timing: Timing
) -> Floats:
    """Return, for each segment, how far the orientation that it plays is from the exact one."""
    check_frames = frames[:-1, None] + np.diff(frames)[:, None] * _CHECK_FRACTIONS
    played = orientations.to_matrices(mode, bezier.weights(_CHECK_FRACTIONS) @ controls)
    exact = matrices(timing.progress(check_frames.ravel())).reshape(played.shape)
    errors: Floats = matrix_norm(played - exact).max(axis=1)
    return errors


def _tracks_with_restarts(
    channels: Path, frames: Floats, restarts: Floats, timing: Timing
) -> list[Track]:
    """Return tracks whose angles jump back by full turns wherever `restarts` changes.

    An extra keyframe goes just before each jump. From there all channels hold their values for an
    instant, so that no frame ever shows a pose halfway through the jump.
    """
    jump_frames = frames[1:][_changes(restarts)]
    hold_frames = jump_frames - bezier.shortest_gap(timing.start, timing.end)
    all_frames = np.union1d(frames, hold_frames)
    restarts = restarts[np.searchsorted(frames, all_frames, side="right") - 1]

    controls = _fit(channels, all_frames, timing)
    controls[:, :3] -= _RESTART_ANGLE * restarts[:-1, None]
    controls[:, 3] -= _RESTART_ANGLE * restarts[1:]
    return _channel_tracks(all_frames, controls, _changes(restarts))


def _changes(rows: Floats) -> Bools:
    """Return, for each row after the first, whether it differs from the row before."""
    differs: Bools = np.asarray(np.diff(rows, axis=0).any(axis=1))
    return differs


def _channel_tracks(
    frames: Floats, controls: Floats, is_constant: Bools | None = None
) -> list[Track]:
    """Return one track for each of the k channels in control values (n, 4, k).

    `is_constant` (n,) marks the segments that get Constant interpolation.
    """
    if is_constant is None:
        is_constant = np.zeros(len(controls), bool)
    channel_count = controls.shape[2]
    return [_simplified(Track(frames, controls[..., i], is_constant)) for i in range(channel_count)]


def _simplified(track: Track) -> Track:
    """Return a track of two keyframes if one cubic is the whole curve, or else the same track."""
    values = track.values
    largest_value = np.abs(values).max()
    end_frames = track.frames[[0, -1]]
    if np.ptp(track.controls) <= _RELATIVE_ROUNDING * largest_value + _ABSOLUTE_ROUNDING:
        return Track(end_frames, np.full((1, 4), values[0]), track.is_constant[:1])
    if largest_value > _LARGEST_SINGLE_SEGMENT_VALUE:
        return track

    # The only candidate keeps the slopes at both ends, so its handles are the outer ones, extended.
    fractions = (track.frames - track.frames[0]) / np.ptp(track.frames)
    first_handle = values[0] + (track.controls[0, 1] - values[0]) / fractions[1]
    last_handle = values[-1] - (values[-1] - track.controls[-1, 2]) / (1 - fractions[-2])
    controls = np.array([values[0], first_handle, last_handle, values[-1]])
    error = np.abs(bezier.weights(fractions) @ controls - values).max()
    if error > _SINGLE_SEGMENT_TOLERANCE * np.ptp(values):
        return track
    return Track(end_frames, controls[None], track.is_constant[:1])
