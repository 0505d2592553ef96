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
"""A unit direction and a point. For a plane or a circle, the direction is its normal."""

_MAX_RESIDUAL = 1e-4
"""The share of their extent by which points may miss a line or a plane."""

_ROUNDING_RESIDUAL, _MAX_ROUNDING_RESIDUAL = 2, 0.01
"""Far from the origin they may also miss by so many rounding errors, but never by more than this
share of their extent, which would be plain to see."""

_MIN_CREASE_ANGLE = 1e-4
"""In radians. Planes that meet at a smaller angle count as parallel."""

_CIRCLE_STEPS = 8
"""Gauss-Newton steps for the center of a circle. A short, noisy arc needs this many."""


class _Cloud:
    """Points as seen from their mean, with their principal axes."""

    def __init__(self, points: Floats) -> None:
        self.mean: Floats = points.mean(axis=0)
        self.offsets = points - self.mean
        self.extent = float(length(self.offsets).max())
        # The zero rows make the SVD return three axes, even for two points.
        padded = np.concatenate([self.offsets, np.zeros((3, 3))])
        self.axes: Floats = np.linalg.svd(padded, full_matrices=False)[2]
        """Unit vectors as rows, from the direction of the widest spread to that of the least."""
        rounding = _ROUNDING_RESIDUAL * rounding_error(points)
        rounding = min(rounding, _MAX_ROUNDING_RESIDUAL * self.extent)
        self.tolerance = _MAX_RESIDUAL * self.extent + rounding
        """How far a point may be from a line or a plane that it counts as lying on."""

    def is_straight(self) -> bool:
        """Return whether the points lie on one line, or coincide."""
        residuals = length(perpendicular_part(self.offsets, self.axes[0]))
        return bool(residuals.max() <= self.tolerance)


def line(points: Floats) -> Line | None:
    """Return the line through points (n, 3) and their mean, or None if they define no line."""
    cloud = _Cloud(points)
    if not cloud.extent or not cloud.is_straight():
        return None
    return canonical_direction(cloud.axes[0]), cloud.mean


def plane(points: Floats) -> Line | None:
    """Return the normal and the mean of points (n, 3), or None if they are not in one plane."""
    cloud = _Cloud(points)
    normal = cloud.axes[2]
    if np.abs(cloud.offsets @ normal).max() > cloud.tolerance:
        return None
    return canonical_direction(normal), cloud.mean


def circle(points: Floats, tolerance: float) -> Line | None:
    """Return the normal and the center of the circle through points (n, 3), or None.

    `tolerance` is the RMS residual that is allowed, as a share of the radius. For a short arc, it
    is a share of the arc's own size.
    """
    cloud = _Cloud(points)
    if cloud.is_straight():
        return None
    local = cloud.offsets @ cloud.axes.T / cloud.extent
    in_plane, heights = local[:, :2], local[:, 2]
    center = _circle_center(in_plane)
    radii = length(in_plane - center)
    residual = np.sqrt(radii.var() + heights.var())
    if residual > tolerance * min(radii.mean(), 1.0) + cloud.tolerance / cloud.extent:
        return None
    return canonical_direction(cloud.axes[2]), cloud.mean + cloud.extent * center @ cloud.axes[:2]


def _circle_center(points: Floats) -> Floats:
    """Return the center of the circle that is nearest to points (n, 2)."""

    def solve_with_constant(terms: Floats, values: Floats) -> Floats:
        rows = np.column_stack([terms, np.ones(len(terms))])
        solution: Floats = np.linalg.lstsq(rows, values, rcond=None)[0]
        return solution[:-1]

    # This algebraic fit is exact for exact points, but it makes a noisy arc too small.
    center = solve_with_constant(2 * points, dot(points, points))
    for _ in range(_CIRCLE_STEPS):
        arms = points - center
        center = center + solve_with_constant(unit(arms), length(arms))
    return center


def crease(first: Line, second: Line) -> Line | None:
    """Return the line where two planes meet, or None if they are parallel.

    The line's point is the one nearest to the planes' own points.
    """
    (first_normal, first_point), (second_normal, second_point) = first, second
    direction = cross(first_normal, second_normal)
    if length(direction) < _MIN_CREASE_ANGLE:
        return None
    middle = (first_point + second_point) / 2
    normals = np.array([first_normal, second_normal, direction])
    heights = dot(normals, np.array([first_point, second_point, middle]) - middle)
    return canonical_direction(unit(direction)), middle + np.linalg.solve(normals, heights)
