"""Convert between rotation matrices and the values of rotation channels, without jumps.

A `mode` is one of Blender's rotation modes: an Euler order such as "XYZ", in which X acts first,
"QUATERNION" with the channels (w, x, y, z), or "AXIS_ANGLE" with the channels (angle, x, y, z).

Many sets of channel values give the same matrix. An angle can grow by a full turn, a quaternion can
change its sign, and every set of Euler angles has a twin. Animation needs the set that is reached
by following the rotation from its start, so that 710° rotated by 270° is 980°, and not 260°. The
functions here follow a rotation in small steps, and take the nearest set at each step.

In the shapes of arrays, t counts the steps, n the orientations and k the channels.
"""

import numpy as np

from ..rotation import (
    axis_angle_from_quaternion,
    meant_angle,
    quaternion_from_matrix,
    rotation_matrix,
)
from ..vectors import Bools, Floats, cross, dot, length, unit, wrap_angles

_TURN = 2 * np.pi

_PERIOD = 2 * _TURN
"""After two full turns the values of every mode repeat, apart from angles that gain full turns."""

_LONGEST_STEP = np.pi / 4
"""In radians. Up to this step, the nearest channel values are also the continuous ones."""

_ROUNDING = 3e-7
"""In radians. A 32-bit channel cannot tell a smaller angle from zero."""

_CYCLIC_ORDERS = ("XYZ", "YZX", "ZXY")


def to_matrices(mode: str, values: Floats) -> Floats:
    """Return the rotation matrices (..., 3, 3) of channel values (..., k)."""
    if mode == "QUATERNION":
        return rotation_matrix(*axis_angle_from_quaternion(_valid_quaternions(values)))
    if mode == "AXIS_ANGLE":
        valid = _valid_axis_angles(values)
        return rotation_matrix(valid[..., 1:], valid[..., 0])
    order = _axis_order(mode)
    # One call makes the rotations about all three axes, along a new last dimension of the batch.
    factors = rotation_matrix(np.eye(3)[order], values[..., order])
    first, second, third = np.moveaxis(factors, -3, 0)
    matrices: Floats = third @ second @ first
    return matrices


def rotated(mode: str, start: Floats, direction: Floats, angle: Floats) -> Floats:
    """Return the channel values (n, k) after rotating by angles (n,) about unit vectors (n, 3)."""
    start_matrices = to_matrices(mode, start)
    base, rates, is_single_channel = _single_channel_rates(mode, start, start_matrices, direction)
    values = base + rates * angle[:, None]
    others = ~is_single_channel
    if others.any():
        values[others] = _rotated_in_steps(
            mode, start[others], start_matrices[others], direction[others], angle[others]
        )
    return values


def sweep(mode: str, start: Floats, direction: Floats, angles: Floats) -> Floats:
    """Return one orientation's channel values (t, k) as it rotates through the angles (t,).

    The angles must start near 0, and change by at most 45° at a time.
    """
    start_matrix = to_matrices(mode, start)
    base, rates, is_single_channel = _single_channel_rates(
        mode, start[None], start_matrix[None], direction[None]
    )
    if is_single_channel[0]:
        return base + rates * angles[:, None]
    matrices = rotation_matrix(direction, angles) @ start_matrix
    return follow(mode, start[None], matrices[:, None])[:, 0]


def follow(mode: str, start: Floats, matrices: Floats) -> Floats:
    """Return the channel values (t, n, k) of the matrices (t, n, 3, 3).

    The first step's values are those nearest to `start` (n, k), and each later step's are those
    nearest to the step before.
    """
    if mode == "QUATERNION":
        start = _valid_quaternions(start)
        return _follow_quaternions(start, matrices) * length(start)[:, None]
    if mode == "AXIS_ANGLE":
        return _follow_axis_angles(_valid_axis_angles(start), matrices)
    return _follow_eulers(mode, start, matrices)


def nearest_values(mode: str, start: Floats, matrix: Floats) -> Floats:
    """Return the channel values (k,) of one rotation matrix that are nearest to `start` (k,)."""
    values: Floats = follow(mode, start[None], matrix[None, None])[0, 0]
    return values


def _rotated_in_steps(
    mode: str, start: Floats, start_matrices: Floats, direction: Floats, angle: Floats
) -> Floats:
    """Do what `rotated` does, for any axis, in a time that does not grow with the angle."""

    def follow_rotation(span: Floats, final_angle: Floats) -> Floats:
        """Follow a rotation by `span`. The last step uses `final_angle`, which is more exact."""
        step_count = max(1, int(np.ceil(np.abs(span).max() / _LONGEST_STEP)))
        step_angles = [span * step / step_count for step in range(1, step_count)]
        values = start
        for step_angle in (*step_angles, final_angle):
            matrices = rotation_matrix(direction, step_angle) @ start_matrices
            values = follow(mode, values, matrices[None])[0]
        return values

    remainder = np.fmod(angle, _PERIOD)
    values = follow_rotation(remainder, angle)
    period_count = np.rint((angle - remainder) / _PERIOD)
    if period_count.any():
        one_period = np.full_like(angle, _PERIOD)
        turns_per_period = np.rint((follow_rotation(one_period, one_period) - start) / _TURN)
        values += period_count[:, None] * _TURN * turns_per_period
    return values


def _single_channel_rates(
    mode: str, start: Floats, matrices: Floats, direction: Floats
) -> tuple[Floats, Floats, Bools]:
    """Find the orientations for which a rotation about `direction` only adds to one channel.

    Adding is exact, leaves the other channels alone, and works in gimbal lock too. Return the
    values (n, k) to add to, their change per radian (n, k), and the orientations (n,) that this
    holds for.
    """
    base = start.copy()
    channel_axes: dict[int, Floats] = {}
    if mode == "AXIS_ANGLE":
        base = _valid_axis_angles(start)
        # While the angle is zero, the stored axis has no effect, and can be replaced.
        base[:, 1:] = np.where(base[:, :1] == 0, direction, base[:, 1:])
        channel_axes = {0: unit(base[:, 1:])}
    elif mode != "QUATERNION":
        channel_axes = _gimbal_axes(mode, start, matrices)

    rates = np.zeros_like(start)
    found = np.zeros(len(start), bool)
    for channel, axis in channel_axes.items():
        is_parallel = ~found & (length(cross(axis, direction)) < _ROUNDING)
        if is_parallel.any():
            rates[is_parallel, channel] = np.sign(dot(axis, direction))[is_parallel]
            # A multiple of 90° gets its full precision back, so that rounding does not build up.
            base[is_parallel, channel] = meant_angle(base[is_parallel, channel])
            found |= is_parallel
    return base, rates, found


def _gimbal_axes(mode: str, angles: Floats, matrices: Floats) -> dict[int, Floats]:
    """Return the axis that each Euler channel rotates about, starting with the outermost."""
    inner, middle, outer = _axis_order(mode)
    outer_axis = np.eye(3)[outer]
    outer_angle = angles[:, outer, None]
    middle_at_rest = np.eye(3)[middle]
    sideways = cross(outer_axis, middle_at_rest)
    middle_axis = np.cos(outer_angle) * middle_at_rest + np.sin(outer_angle) * sideways
    return {outer: outer_axis, middle: middle_axis, inner: matrices[..., inner]}


def _axis_order(mode: str) -> list[int]:
    """Return the indices of an Euler mode's axes, in the order that they act."""
    return ["XYZ".index(letter) for letter in mode]


def _valid_quaternions(values: Floats) -> Floats:
    """Replace each zero quaternion with a half turn about X, which is how Blender reads it."""
    return np.where(values.any(axis=-1, keepdims=True), values, (0.0, 1.0, 0.0, 0.0))


def _valid_axis_angles(values: Floats) -> Floats:
    """Replace each value that has a zero axis with no rotation, which is how Blender reads it."""
    return np.where(values[..., 1:].any(axis=-1, keepdims=True), values, (0.0, 0.0, 1.0, 0.0))


def _follow_quaternions(start: Floats, matrices: Floats) -> Floats:
    """Do what `follow` does for unit quaternions, where q and -q are the same rotation."""
    path = np.concatenate([start[None], quaternion_from_matrix(matrices)])
    return _with_steady_signs(path)[1:]


def _follow_axis_angles(start: Floats, matrices: Floats) -> Floats:
    """Do what `follow` does for axes and angles, by way of quaternions."""
    start_angles = start[:, 0]
    start_directions = unit(start[:, 1:])
    half = start_angles[:, None] / 2
    start_quaternions = np.concatenate([np.cos(half), np.sin(half) * start_directions], axis=-1)
    quaternions = _follow_quaternions(start_quaternions, matrices)
    directions, angles = axis_angle_from_quaternion(quaternions)

    # At a full turn any axis will do, so the previous one is kept.
    has_axis = np.sin(angles / 2) > _ROUNDING / 2
    directions = _fill_gaps(start_directions, directions, has_axis)
    # The opposite axis with the opposite angle is the same rotation.
    steady_directions = _with_steady_signs(directions)
    signs = np.sign(dot(steady_directions, directions))
    angles = _unwrapped(np.concatenate([start_angles[None], angles]) * signs, _PERIOD)
    return np.concatenate([angles[..., None], steady_directions], axis=-1)[1:]


def _follow_eulers(mode: str, start: Floats, matrices: Floats) -> Floats:
    """Do what `follow` does for Euler angles."""
    # Renaming the axes makes every order XYZ. If that mirrors them, the angles change their signs.
    order = _axis_order(mode)
    sign = 1.0
    if mode not in _CYCLIC_ORDERS:
        sign = -1.0
    start_xyz = sign * start[:, order]
    path = np.concatenate([start_xyz[None], _xyz_angles(matrices, order, start_xyz[:, 0])])

    # The angles (x, y, z) and their twin (π + x, π - y, π + z) give the same matrix.
    twins = np.pi + path * (1, -1, 1)
    step_to_twin = length(wrap_angles(twins[1:] - path[:-1]))
    step_to_same = length(wrap_angles(path[1:] - path[:-1]))
    use_twin = _after_odd_count(step_to_twin < step_to_same)
    path = _unwrapped(np.where(use_twin[..., None], twins, path), _TURN)
    # Adding zero removes negative zeros, which Blender would show as "-0°".
    return sign * path[1:, :, np.argsort(order)] + 0.0


def _xyz_angles(matrices: Floats, order: list[int], start_x: Floats) -> Floats:
    """Return XYZ Euler angles (t, n, 3) of the matrices, with the axes in `order` as X, Y and Z."""
    i, j, k = order
    sin_x_cos_y = matrices[..., k, j]
    cos_x_cos_y = matrices[..., k, k]
    # In gimbal lock any X will do, so the previous one is kept. Z is then solved to match it.
    has_x = np.hypot(sin_x_cos_y, cos_x_cos_y) > _ROUNDING
    x = np.arctan2(sin_x_cos_y, cos_x_cos_y)
    x = _fill_gaps(start_x[:, None], x[..., None], has_x)[1:, :, 0]

    sin_x = np.sin(x)
    cos_x = np.cos(x)
    y = np.arctan2(-matrices[..., k, i], sin_x * sin_x_cos_y + cos_x * cos_x_cos_y)
    sin_z = sin_x * matrices[..., i, k] - cos_x * matrices[..., i, j]
    cos_z = cos_x * matrices[..., j, j] - sin_x * matrices[..., j, k]
    return np.stack([x, y, np.arctan2(sin_z, cos_z)], axis=-1)


def _fill_gaps(first: Floats, values: Floats, is_defined: Bools) -> Floats:
    """Return `first` (n, k) followed by `values` (t, n, k), as one array (t + 1, n, k).

    Each value that is not defined is replaced by the one before it.
    """
    path = np.concatenate([first[None], values])
    if is_defined.all():
        return path
    steps = np.arange(1, len(path), dtype=np.intp)[:, None]
    last_defined_step = np.maximum.accumulate(np.where(is_defined, steps, 0), axis=0)
    path[1:] = np.take_along_axis(path, last_defined_step[..., None], axis=0)
    return path


def _with_steady_signs(path: Floats) -> Floats:
    """Return the vectors (t, n, k), each negated if that brings it closer to the one before."""
    is_negated = _after_odd_count(dot(path[1:], path[:-1]) < 0)
    return np.where(is_negated[..., None], -path, path)


def _after_odd_count(switches: Bools) -> Bools:
    """Return which of t + 1 steps come after an odd number of the t switches between them."""
    before_any = np.zeros_like(switches[:1])
    return np.concatenate([before_any, np.logical_xor.accumulate(switches, axis=0)])


def _unwrapped(path: Floats, period: float) -> Floats:
    """Return the angles without jumps by a period. Unlike in `np.unwrap`, no rounding builds up."""
    periods = np.cumsum(np.rint(np.diff(path, axis=0) / period), axis=0)
    return np.concatenate([path[:1], path[1:] - period * periods])
