"""The geometry of the overlay, in world space.

Its sizes are in pixels at a UI scale of 1. The argument `pixel` is the length of such a pixel in
the world. Segments and triangles are lists of their corners, two or three for each.
"""

from dataclasses import dataclass

import numpy as np

from ...core.axis import Axis
from ...core.vectors import Floats, basis_from_z, cross, length, perpendicular_part, unit

DIAL_RADIUS = 90

_ARC_RADIUS = 72
_LABEL_RADIUS = DIAL_RADIUS + 28
_AXIS_HEAD_LENGTH = 16
_ARC_HEAD_LENGTH = 12
_HALF_LINE_LENGTH = 2000

_HEAD_WIDTH = 0.32
"""The radius of an arrowhead, as a share of its length."""

_SPIRAL_PITCH = 1.3
"""The pixels by which an arc of more than a full turn moves inward in each radian."""

_MOST_TURNS = 5
"""A spiral with more full turns would reach the center."""

_SEGMENTS_PER_RADIAN = 16

_ON_THE_AXIS = 1e-3
"""Pixels. A point that is nearer to the axis gives no direction."""


@dataclass(frozen=True)
class Arc:
    """The lines and the arrowhead that show an angle, and the position of its text."""

    segments: Floats
    head: Floats
    """The triangles of the arrowhead."""
    label_position: Floats


def arrow(axis: Axis, size: float, pixel: float, stretch: float) -> tuple[Floats, Floats]:
    """Return a shaft from the pivot and the triangles of its head. `stretch` lengthens both."""
    tip = axis.pivot + axis.direction * size * pixel * stretch
    head = _cone(tip, axis.direction, _AXIS_HEAD_LENGTH * pixel * stretch, _HEAD_WIDTH / stretch)
    return np.array([axis.pivot, tip]), head


def long_line(axis: Axis, pixel: float) -> Floats:
    """Return the axis as many short segments, so that those behind the viewer drop out cleanly."""
    distances = np.linspace(-_HALF_LINE_LENGTH, _HALF_LINE_LENGTH, 81) * pixel
    return _segments(axis.pivot + np.outer(distances, axis.direction))


def arc(axis: Axis, toward: Floats | None, angle: float, pixel: float) -> Arc:
    """Return an arc over the angle that starts toward a point. Past a full turn it is a spiral."""
    x = _start_direction(axis, toward, pixel)
    y = cross(axis.direction, x)
    dropped_turns = max(0, abs(angle) // (2 * np.pi) - _MOST_TURNS)
    sweep = angle - np.sign(angle) * 2 * np.pi * dropped_turns
    angles = np.linspace(0, sweep, 2 + int(abs(sweep) * _SEGMENTS_PER_RADIAN))[:, None]
    radii = np.full_like(angles, _ARC_RADIUS)
    if abs(sweep) > 2 * np.pi:
        radii -= _SPIRAL_PITCH * np.abs(angles)
    offsets = (np.cos(angles) * x + np.sin(angles) * y) * radii * pixel
    path = np.array([axis.pivot, *(axis.pivot + offsets), axis.pivot])

    heading = unit(cross(axis.direction, offsets[-1])) * np.sign(angle)
    head_length = min(_ARC_HEAD_LENGTH, abs(sweep) * _ARC_RADIUS) * pixel
    head = _cone(axis.pivot + offsets[-1] - heading * head_length, heading, head_length)
    middle = unit(offsets[len(offsets) // 2])
    return Arc(_segments(path), head, axis.pivot + middle * _LABEL_RADIUS * pixel)


def _start_direction(axis: Axis, toward: Floats | None, pixel: float) -> Floats:
    """Return the unit vector from the axis toward the point, or else any one across the axis."""
    if toward is not None:
        offset = perpendicular_part(toward - axis.pivot, axis.direction)
        if length(offset) > _ON_THE_AXIS * pixel:
            return unit(offset)
    return basis_from_z(axis.direction)[:, 0]


def ring(axis: Axis, radius: float) -> Floats:
    """Return the segments of a circle around the axis. The radius is a length in the world."""
    angles = np.linspace(0, 2 * np.pi, 65)
    circle = np.stack([np.cos(angles), np.sin(angles)], axis=-1) * radius
    return _segments(axis.pivot + circle @ basis_from_z(axis.direction).T[:2])


def ball(center: Floats, radius: float) -> Floats:
    """Return the triangles of a dot. Point primitives need a different shader in each release."""
    directions = np.concatenate([np.eye(3), -np.eye(3)])
    return np.concatenate([_cone(center, direction, radius, 1.0) for direction in directions])


def _cone(base: Floats, direction: Floats, height: float, width: float = _HEAD_WIDTH) -> Floats:
    """Return the triangles that join each segment of the rim to the base and to the tip."""
    rim = ring(Axis(direction, base), width * height).reshape(-1, 2, 3)
    fans = []
    for center in (base, base + direction * height):
        fans.append(np.hstack([rim, np.broadcast_to(center, (len(rim), 1, 3))]))
    return np.concatenate(fans).reshape(-1, 3)


def _segments(path: Floats) -> Floats:
    """Return the segments between the consecutive points of a path."""
    return np.repeat(path, 2, axis=0)[1:-1]
