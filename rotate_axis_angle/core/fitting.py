"""Lines, circles and planes through points. Each fit gives a direction and a point, or None."""

import numpy as np

from .vectors import (
    Floats,
    canonical_direction,
    cross,
    dot,
    length,
    perpendicular_part,
    rounding_error,
    unit,
)

Line = tuple[Floats, Floats]

_EXACT = 1e-4
"""The share of their extent by which points may miss a line or a plane."""


def _principal(points: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean, the points relative to it, and their axes as rows, from longest to shortest."""
    center = points.mean(axis=0)
    offsets = points - center
    padded = np.concatenate([offsets, np.zeros((3, 3))])
    return center, offsets, np.linalg.svd(padded, full_matrices=False)[2]


def _slack(points: Floats, offsets: Floats) -> float:
    """Rounding excuses a miss, but never one that is plain to see."""
    extent = float(length(offsets).max())
    return _EXACT * extent + min(2 * rounding_error(points), 0.01 * extent)


def line(points: Floats) -> Line | None:
    center, offsets, axes = _principal(points)
    if not offsets.any() or length(perpendicular_part(offsets, axes[0])).max() > _slack(
        points, offsets
    ):
        return None
    return canonical_direction(axes[0]), center


def plane(points: Floats) -> Line | None:
    center, offsets, axes = _principal(points)
    if np.abs(offsets @ axes[2]).max() > _slack(points, offsets):
        return None
    return canonical_direction(axes[2]), center


def circle(points: Floats, tolerance: float) -> Line | None:
    """The normal and center. `tolerance` is a share of the radius, or of a short arc's size."""
    mean, offsets, axes = _principal(points)
    extent = float(length(offsets).max())
    if not extent or line(points):
        return None
    local = offsets @ axes.T / extent
    flat, ones = local[:, :2], np.ones((len(points), 1))

    # The algebraic fit is exact for exact points, but shrinks a noisy arc. Distances then mend it.
    center = np.linalg.lstsq(np.hstack([2 * flat, ones]), (flat**2).sum(axis=1), rcond=None)[0][:2]
    for _ in range(8):
        arms = flat - center
        center = (
            center + np.linalg.lstsq(np.hstack([unit(arms), ones]), length(arms), rcond=None)[0][:2]
        )

    radii = length(flat - center)
    miss = np.sqrt(radii.var() + local[:, 2].var())
    if miss > tolerance * min(radii.mean(), 1.0) + _slack(points, offsets) / extent:
        return None
    return canonical_direction(axes[2]), mean + extent * center @ axes[:2]


def crease(first: Line, second: Line) -> Line | None:
    """Where two planes, each a unit normal and a point, meet: nearest to those points."""
    direction = cross(first[0], second[0])
    if length(direction) < _EXACT:
        return None
    middle = (first[1] + second[1]) / 2
    rows = np.array([first[0], second[0], direction])
    heights = dot(rows, np.array([first[1], second[1], middle]) - middle)
    return canonical_direction(unit(direction)), middle + np.linalg.solve(rows, heights)
