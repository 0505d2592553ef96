"""Estimate how coarsely a mesh's coordinates were rounded. No fit can be better than that."""

import numpy as np

from ...vectors import FLOAT32_STEP, Floats

_SAMPLE_SIZE = 5000
"""Points in which to look for a grid. More would slow down the first pick on a heavy mesh."""

_MIN_GRID_STEP = 4
"""In float32 steps. A smaller gap lies between two roundings of the same coordinate."""

_MAX_GRID_STEP = 3e-4
"""As a share of the mesh's size. A coarser grid, as in a subdivided plane, is the design."""

_MAX_GAP, _MIN_GAP_COUNT = 10, 8
"""A grid shows in gaps of up to so many of its steps, and it takes this many gaps to be sure."""

_MAX_OFF_GRID = 0.05
"""In grid steps: the mean distance of the gaps from a multiple. Random gaps have 0.25."""

_GRID_ROUNDING = 1.5
"""In grid steps: how far rounding all three coordinates can move one point against another."""

_SMALL_LIFTS = (0.01, 300)
"""In float32 steps: the range of lifts that an earlier rounding far from the origin can leave."""

_MIN_SMALL_LIFT_COUNT, _MIN_SMALL_LIFT_SHARE = 8, 0.1
"""How many of the edges must have such a lift. The diagonals of flat quads are a third of all."""

_EMPTY_LIFTS, _MAX_EMPTY_SHARE = (6, 60), 0.1
"""In medians of the small lifts: a range that rounding leaves nearly empty, and a curve fills."""

_ROUNDING_PER_LIFT = 4
"""The greatest rounding error, as a multiple of the median lift that it causes."""


def float32_step(points: Floats) -> float:
    """Return how far storing the points as float32 may have moved them."""
    return FLOAT32_STEP * float(np.abs(points).max())


def rounding_from_grid(points: Floats) -> float:
    """Return how far rounding may have moved the points, judging by their coordinates.

    A text export or compression rounds to a grid, so that all gaps between sorted coordinates are
    multiples of one step. Without such a grid, the result is the step of float32.
    """
    float_step = float32_step(points)
    sample = points[:: len(points) // _SAMPLE_SIZE + 1]
    gaps = np.sort(np.diff(np.sort(sample, axis=0), axis=0), axis=None)
    gaps = gaps[gaps > _MIN_GRID_STEP * float_step]
    if not len(gaps) or gaps[0] > _MAX_GRID_STEP * np.ptp(sample, axis=0).max():
        return float_step

    grid_step = float(gaps[np.rint(gaps / gaps[0]) == 1].mean())
    multiples = gaps / grid_step
    multiples = multiples[np.rint(multiples) <= _MAX_GAP]
    # Gaps that are all equal come from evenly spaced vertices.
    if len(multiples) < _MIN_GAP_COUNT or np.rint(multiples.max()) == 1:
        return float_step
    if np.abs(multiples - np.rint(multiples)).mean() > _MAX_OFF_GRID:
        return float_step
    return _GRID_ROUNDING * grid_step


def rounding_from_lifts(lifts: Floats, float_step: float) -> float:
    """Return how far rounding may have moved the points, judging by how flat the flat faces are.

    An edge's lift is how far one of its triangles rises out of the plane of the other. A part that
    was once stored far from its origin keeps that coarser rounding. It then has many small lifts,
    which stand apart from those of the edges that really bend.
    """
    small = _within(lifts, _SMALL_LIFTS, float_step)
    if len(small) < max(_MIN_SMALL_LIFT_COUNT, _MIN_SMALL_LIFT_SHARE * len(lifts)):
        return float_step
    median = float(np.median(small))
    if len(_within(lifts, _EMPTY_LIFTS, median)) >= _MAX_EMPTY_SHARE * len(small):
        return float_step
    return max(float_step, _ROUNDING_PER_LIFT * median)


def _within(values: Floats, bounds: tuple[float, float], scale: float) -> Floats:
    """Return the values that lie between two multiples of the scale."""
    low, high = bounds
    return values[(values > low * scale) & (values < high * scale)]
