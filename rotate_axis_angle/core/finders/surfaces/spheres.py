"""Recognize a sphere. It is round about every line through its center, so it has no single axis."""

import numpy as np

from ...vectors import Bools, Floats, dot, length, unit
from . import revolution_fit
from .facets import MAX_NORMAL_ANGLE, SHARP
from .neighborhood import Neighborhood
from .revolution_fit import RoundShape

_TOLERANCE_ROUNDINGS, _TOLERANCE_NOISE = 0.5, 1.5
"""A point's tolerance is so many rounding errors, plus this multiple of its noise."""

_OFF_SPHERE, _MAX_OFF_SHARE = 1.5, 0.2
"""A point is off the sphere beyond so many tolerances, and this share of the points may be."""

_MAX_TILTED_SHARE = 0.1
"""The share of facets whose normals may disagree. Only the rims of a chamfered pin fit a sphere."""

_CONTINUES, _MIN_CONTINUING_SHARE = 8, 0.3
"""The sphere goes on if this share of the facets beside the fit is within so many tolerances."""

_CONE_MISSES = 2
"""In tolerances: the error of a cone that shows that there are more than two rings."""


def is_on_a_sphere(
    near: Neighborhood,
    members: Bools,
    points: Floats,
    direction: Floats,
    origin: Floats,
    noise: Floats,
) -> bool:
    """Return whether a sphere explains some facets as well as a fit about an axis does.

    `points` are corners of the `members`. `noise` is the fit's RMS residual, or one for each point.
    """
    tolerances = _TOLERANCE_ROUNDINGS * near.rounding + _TOLERANCE_NOISE * noise
    tolerances = np.broadcast_to(tolerances, len(points))
    center = _sphere_center(points, 1 / tolerances)
    radii = length(points - center)
    radius, tolerance = np.median(radii), np.median(tolerances)
    if (np.abs(radii - radius) > _OFF_SPHERE * tolerances).mean() > _MAX_OFF_SHARE:
        return False
    arms = near.points - center
    residuals, normal_angles = near.compare(length(arms) - radius, unit(arms))
    is_tilted = normal_angles > MAX_NORMAL_ANGLE
    if is_tilted[members].mean() > _MAX_TILTED_SHARE:
        return False

    # Any two rings lie on a sphere. It takes a third one, beside them or among them.
    beside = near.beside(members, SHARP)
    continues = beside & ~is_tilted & (residuals <= _CONTINUES * tolerance)
    if continues.sum() > _MIN_CONTINUING_SHARE * beside.sum():
        return True
    cone = revolution_fit.fit(RoundShape.CONE, points[None], direction[None], origin[None], steps=2)
    return bool(cone.error[0] > _CONE_MISSES * tolerance)


def _sphere_center(points: Floats, weights: Floats) -> Floats:
    """Return the center c for which 2 p · c − p · p is most nearly the same at all points p."""
    mean = points.mean(axis=0)
    offsets = points - mean
    rows = np.column_stack([2 * offsets, np.ones(len(points))]) * weights[:, None]
    solution = np.linalg.lstsq(rows, dot(offsets, offsets) * weights, rcond=None)[0]
    center: Floats = mean + solution[:3]
    return center
