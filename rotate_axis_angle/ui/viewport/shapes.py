"""The overlay's geometry, sized in pixels of a viewport."""

import numpy as np

from ...core.axis import Axis
from ...core.vectors import Floats, basis_from_z, cross, length, perpendicular_part, unit

DIAL_RADIUS = 90
"""In pixels at UI scale 1, as are the other sizes."""

_ARC_RADIUS = 72
_CONE_WIDTH = 0.32
_MOST_LAPS = 5


def arrow(axis: Axis, size: float, pixel: float, stretch: float) -> tuple[Floats, Floats]:
    """A shaft from the pivot as a segment, and its head as triangles."""
    tip = axis.pivot + axis.direction * size * pixel * stretch
    head = _cone(tip, axis.direction, 16 * pixel * stretch, _CONE_WIDTH / stretch)
    return np.array([axis.pivot, tip]), head


def long_line(axis: Axis, pixel: float) -> Floats:
    """Segments short enough for those behind the viewer to be dropped cleanly."""
    return _segments(axis.pivot + np.linspace(-2000, 2000, 81)[:, None] * pixel * axis.direction)


def arc(
    axis: Axis, toward: Floats | None, angle: float, pixel: float
) -> tuple[Floats, Floats, Floats]:
    """An arc that starts toward a point: its segments, its arrowhead, and a place for its label.

    Past a full turn it spirals inward.
    """
    arm = np.zeros(3) if toward is None else perpendicular_part(toward - axis.pivot, axis.direction)
    x = unit(arm) if length(arm) > 1e-3 * pixel else basis_from_z(axis.direction)[:, 0]
    y = cross(axis.direction, x)
    extra_laps = max(0, abs(angle) // (2 * np.pi) - _MOST_LAPS)
    sweep = angle - np.sign(angle) * 2 * np.pi * extra_laps
    angles = np.linspace(0, sweep, 2 + int(abs(sweep) * 16))[:, None]
    radii = _ARC_RADIUS - (1.3 * np.abs(angles) if abs(sweep) > 2 * np.pi else 0)
    arms = (np.cos(angles) * x + np.sin(angles) * y) * radii * pixel

    heading = unit(cross(axis.direction, arms[-1])) * np.sign(angle)
    size = min(12, abs(sweep) * _ARC_RADIUS) * pixel
    path = axis.pivot + np.array([np.zeros(3), *arms, np.zeros(3)])
    label = axis.pivot + unit(arms[len(arms) // 2]) * (DIAL_RADIUS + 28) * pixel
    return _segments(path), _cone(path[-2] - heading * size, heading, size), label


def ring(axis: Axis, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 65)
    circle = np.stack([np.cos(angles), np.sin(angles)], axis=-1) * radius
    return _segments(axis.pivot + circle @ basis_from_z(axis.direction).T[:2])


def ball(center: Floats, radius: float) -> Floats:
    """Triangles. Point primitives would need a different shader in each release."""
    return np.concatenate([_cone(center, way, radius, 1.0) for way in (*np.eye(3), *-np.eye(3))])


def _cone(base: Floats, direction: Floats, height: float, width: float = _CONE_WIDTH) -> Floats:
    rim = ring(Axis(direction, base), width * height).reshape(-1, 2, 3)
    ends = [np.broadcast_to(end, (len(rim), 1, 3)) for end in (base, base + direction * height)]
    return np.concatenate([np.hstack([rim, end]) for end in ends]).reshape(-1, 3)


def _segments(path: Floats) -> Floats:
    return np.repeat(path, 2, axis=0)[1:-1]
