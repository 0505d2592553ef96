"""How finely a mesh's coordinates were stored, which is as well as anything can fit them."""

import numpy as np

from ...vectors import Floats

_SAMPLE = 5000


def float32_step(points: Floats) -> float:
    """How far float32 may have moved a point."""
    return 1.2e-7 * float(np.abs(points).max())


def coordinate_step(points: Floats) -> float:
    """The same, or more if a text export or compression has rounded the points to a grid."""
    least = float32_step(points)
    sample = points[:: len(points) // _SAMPLE + 1]
    gaps = np.sort(np.diff(np.sort(sample, axis=0), axis=0), axis=None)
    gaps = gaps[gaps > 4 * least]
    if not len(gaps) or gaps[0] > 3e-4 * np.ptp(sample, axis=0).max():
        return least  # So coarse a grid is the design, and not an error.
    step = float(gaps[gaps < 1.5 * gaps[0]].mean())
    multiples = gaps[gaps < 10.5 * step] / step
    on_grid = len(multiples) >= 8 and np.abs(multiples - multiples.round()).mean() < 0.05
    return 1.5 * step if on_grid and multiples.max() > 1.5 else least


def flatness_step(lifts: Floats, step: float) -> float:
    """The same, from how far neighboring triangles lift out of each other's plane.

    A part that was once stored far from its origin keeps that coarser rounding. It shows where
    triangles are meant to be flat, as a crowd of small lifts that stands apart from the real ones.
    """
    small = lifts[(lifts > step / 100) & (lifts < 300 * step)]
    if len(small) < max(8, len(lifts) / 10):
        return step
    usual = float(np.median(small))
    stragglers = np.count_nonzero((lifts > 6 * usual) & (lifts < 60 * usual))
    return max(step, 4 * usual) if stragglers < len(small) / 10 else step
