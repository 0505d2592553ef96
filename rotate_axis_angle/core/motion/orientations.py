"""Orientations as channels of numbers, which must change continuously as they turn.

A mode is an Euler order such as "XYZ" (X acts first), "QUATERNION" (w, x, y, z) or "AXIS_ANGLE"
(angle, x, y, z). Many sets of numbers give the same matrix. The right one is the one reached by
following the turn from where it started, so that 710° + 270° is 980°.
"""

import numpy as np

from ..rotation import (
    axis_angle_from_quaternion,
    meant_angle,
    quaternion_from_matrix,
    rotation_matrix,
)
from ..vectors import Bools, Floats, cross, dot, length, unit, wrap_angles

_TAU = 2 * np.pi

_STRIDE = np.pi / 4
"""The longest step over which the nearest numbers are also the continuous ones."""

_NOISE = 3e-7
"""Angles that float32 channels cannot tell from zero."""


def to_matrices(mode: str, values: Floats) -> Floats:
    """The rotation matrices (..., 3, 3) of channel values (..., 3 or 4)."""
    if mode == "QUATERNION":
        return rotation_matrix(*axis_angle_from_quaternion(_valid_quaternions(values)))
    if mode == "AXIS_ANGLE":
        valid = _valid_axis_angles(values)
        return rotation_matrix(valid[..., 1:], valid[..., 0])
    order = _order(mode)
    inner, middle, outer = rotation_matrix(
        np.eye(3)[order].reshape(3, *[1] * (values.ndim - 1), 3), np.moveaxis(values, -1, 0)[order]
    )
    matrices: Floats = outer @ middle @ inner
    return matrices


def turned(mode: str, start: Floats, direction: Floats, angle: Floats) -> Floats:
    """Channel values (n, k) after turning by angles (n,) about unit directions (n, 3)."""
    initial = to_matrices(mode, start)
    base, rates, straight = _straight_paths(mode, start, initial, direction)
    values = base + rates * angle[:, None]
    curved = ~straight
    if curved.any():
        start, initial = start[curved], initial[curved]
        direction, angle = direction[curved], angle[curved]

        def walk(span: Floats, last: Floats) -> Floats:
            """Follow a turn by `span`, and end on the matrix of `last`, whole laps from it."""
            steps, reached = max(1, int(np.ceil(np.abs(span).max() / _STRIDE))), start
            for step in range(1, steps + 1):
                turn = rotation_matrix(direction, last if step == steps else span * step / steps)
                reached = follow(mode, reached, (turn @ initial)[None])[0]
            return reached

        # After two full turns every mode repeats, but for the windings it has gained.
        rest, lap = np.fmod(angle, 2 * _TAU), np.full_like(angle, 2 * _TAU)
        values[curved] = walk(rest, angle)
        if (laps := np.rint((angle - rest) / lap)).any():
            values[curved] += laps[:, None] * _TAU * np.rint((walk(lap, lap) - start) / _TAU)
    return values


def sweep(mode: str, start: Floats, direction: Floats, angles: Floats) -> Floats:
    """One orientation's values (t, k) along angles (t,) that leave 0 in steps of 45° at most."""
    initial = to_matrices(mode, start)
    base, rates, straight = _straight_paths(mode, start[None], initial[None], direction[None])
    if straight[0]:
        return base + rates * angles[:, None]
    matrices = rotation_matrix(direction, angles) @ initial
    return follow(mode, start[None], matrices[:, None])[:, 0]


def follow(mode: str, start: Floats, matrices: Floats) -> Floats:
    """The values (t, n, k) of paths of matrices (t, n, 3, 3), going on from `start` (n, k)."""
    if mode == "QUATERNION":
        start = _valid_quaternions(start)
        return _follow_quaternions(start, matrices) * length(start)[:, None]
    if mode == "AXIS_ANGLE":
        return _follow_axis_angles(_valid_axis_angles(start), matrices)
    return _follow_eulers(mode, start, matrices)


def _straight_paths(
    mode: str, start: Floats, matrices: Floats, direction: Floats
) -> tuple[Floats, Floats, Bools]:
    """Where a turn only adds to one channel: the values, their change per radian, and where.

    Adding is exact, leaves the other channels alone, and works in gimbal lock too.
    """
    rates = np.zeros_like(start)
    base = start.copy()
    gimbals: dict[int, Floats] = {}
    if mode == "AXIS_ANGLE":
        base = _valid_axis_angles(start)
        base[:, 1:] = np.where(base[:, :1] == 0, direction, base[:, 1:])
        gimbals[0] = unit(base[:, 1:])
    elif mode != "QUATERNION":
        i, j, k = _order(mode)
        outer, middle = np.eye(3)[[k, j]]
        spin = start[:, k, None]
        middle = np.cos(spin) * middle + np.sin(spin) * cross(outer, middle)
        gimbals = {k: outer, j: middle, i: matrices[..., i]}

    straight = np.zeros(len(start), bool)
    for channel, gimbal in gimbals.items():
        along = ~straight & (length(cross(gimbal, direction)) < _NOISE)
        if along.any():
            rates[along, channel] = np.sign(dot(gimbal, direction))[along]
            base[along, channel] = meant_angle(base[along, channel])
            straight |= along
    return base, rates, straight


def _order(mode: str) -> list[int]:
    return ["XYZ".index(letter) for letter in mode]


def _valid_quaternions(values: Floats) -> Floats:
    """Blender reads a zero quaternion as a half turn about X."""
    return np.where(values.any(axis=-1, keepdims=True), values, (0.0, 1.0, 0.0, 0.0))


def _valid_axis_angles(values: Floats) -> Floats:
    """Blender reads a zero axis as no rotation."""
    return np.where(values[..., 1:].any(axis=-1, keepdims=True), values, (0.0, 0.0, 1.0, 0.0))


def _follow_quaternions(start: Floats, matrices: Floats) -> Floats:
    path = np.concatenate([start[None], quaternion_from_matrix(matrices)])
    flipped = _flipped(dot(path[1:], path[:-1]) < 0)
    return np.where(flipped[..., None], -path, path)[1:]


def _follow_axis_angles(start: Floats, matrices: Floats) -> Floats:
    half = start[:, :1] / 2
    first = np.concatenate([np.cos(half), np.sin(half) * unit(start[:, 1:])], axis=-1)
    directions, angles = axis_angle_from_quaternion(_follow_quaternions(first, matrices))
    directions = _held(unit(start[:, 1:]), directions, np.sin(angles / 2) > _NOISE / 2)
    sign = np.where(_flipped(dot(directions[1:], directions[:-1]) < 0), -1.0, 1.0)
    angles = _unwrapped(np.concatenate([start[None, :, 0], angles]) * sign, 2 * _TAU)
    return np.concatenate([angles[..., None], directions * sign[..., None]], axis=-1)[1:]


def _follow_eulers(mode: str, start: Floats, matrices: Floats) -> Floats:
    # Relabeled axes make every order XYZ. An odd relabeling mirrors, which negates the angles.
    order = _order(mode)
    sign = 1.0 if mode in "XYZXY" else -1.0
    first = sign * start[:, order]
    rows = [[matrices[..., row, column] for column in order] for row in order]
    (_, xy, xz), (_, yy, yz), (zx, zy, zz) = rows

    # In gimbal lock X is free, so it stays put. Z is solved from X and makes up for any X.
    cos_y = np.hypot(zy, zz)
    x = _held(first[:, :1], np.arctan2(zy, zz)[..., None], cos_y > _NOISE)[1:, :, 0]
    sin_x, cos_x = np.sin(x), np.cos(x)
    y = np.arctan2(-zx, sin_x * zy + cos_x * zz)
    z = np.arctan2(sin_x * xz - cos_x * xy, cos_x * yy - sin_x * yz)

    path = np.concatenate([first[None], np.stack([x, y, z], axis=-1)])
    twins = np.pi + path * (1, -1, 1)
    nearer = length(wrap_angles(twins[1:] - path[:-1])) < length(wrap_angles(path[1:] - path[:-1]))
    path = _unwrapped(np.where(_flipped(nearer)[..., None], twins, path), _TAU)
    return sign * path[1:, :, np.argsort(order)] + 0.0


def _held(first: Floats, values: Floats, defined: Bools) -> Floats:
    """`first` (n, k), then `values` (t, n, k), each undefined one replaced by the one before."""
    path = np.concatenate([first[None], values])
    if defined.all():
        return path
    latest = np.maximum.accumulate(defined * np.arange(1, len(path))[:, None], axis=0)
    path[1:] = np.take_along_axis(path, latest[..., None], axis=0)
    return path


def _flipped(flips: Bools) -> Bools:
    """Which samples of a path are in their other form, given the flips from one to the next."""
    return np.concatenate([np.zeros_like(flips[:1]), np.logical_xor.accumulate(flips, axis=0)])


def _unwrapped(path: Floats, period: float) -> Floats:
    """Like np.unwrap, but adds whole periods, so no rounding builds up along the path."""
    periods = np.cumsum(np.rint(np.diff(path, axis=0) / period), axis=0)
    return np.concatenate([path[:1], path[1:] - period * periods])
