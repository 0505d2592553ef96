"""Whether to believe a fit. A small enough piece of any smooth surface is close to some torus."""

from dataclasses import dataclass

import numpy as np

from ...vectors import Bools, Floats, basis_from_z, cross, dot, length, unit
from . import revolution_fit
from .facets import SHARP
from .neighborhood import Neighborhood
from .revolution_fit import CONE, Revolutions

WIDEST = np.radians(26)
"""Between a facet's normal and the surface's, at a corner: a facet spans about 50° at most."""

EXACT = 0.35
"""The RMS error that rounding alone leaves, as a share of the most that it moves a point."""

AMPLE = 14
"""Points that are too many to fit by symmetry or by chance."""

_LOOSEST = 0.005
"""Radians by which noise may leave the axis in doubt."""


@dataclass(frozen=True)
class Region:
    kind: int
    surface: Revolutions
    members: Bools
    """The facets of a neighborhood that lie on the surface."""
    points: Floats
    exact: bool

    @property
    def deviation(self) -> float:
        """The standard deviation of the axis: radians of tilt, or radii of shift."""
        return float(self.surface.slack * self.surface.error)


def is_convincing(near: Neighborhood, region: Region) -> bool:
    surface, members = region.surface, region.members
    loosest = _LOOSEST if len(region.points) >= AMPLE else _LOOSEST / 3
    if surface.slack * max(float(surface.error), near.rounding / 5) > loosest:
        return False
    misses, spans = near.compare(*surface.probe(near.points))
    own = spans[members]
    if own[0] > max(2.5 * np.median(own), 2.1 * own[1:].max()):
        return False  # The corners of a flat on a shaft lie on the shaft too.
    if len(own) == 3 and len(region.points) <= 8 and np.ptp(own) > 0.02 * own.mean():
        return False  # Any symmetric three facets have a circle around them.

    x, y, h = ((region.points - surface.origin) @ basis_from_z(surface.direction)).T
    bearings = np.angle((x + 1j * y) * (x.mean() - 1j * y.mean()))
    arc = float(np.ptp(bearings))
    leak = _leak(near, region, arc)
    # A face ends with a jump. A changing curvature parts from the fit by degrees.
    rim = near.beside(members, SHARP) & (spans < WIDEST)
    step = np.median(misses[rim]) if rim.any() else np.inf
    jump = step / max(float(surface.error), near.rounding / 8)

    if not region.exact:
        along = surface.profile[0] * h - surface.profile[1] * np.hypot(x, y)
        scatter = _scatter(surface.probe(region.points)[0], bearings, along)
        if scatter is None:
            # Too few points to tell noise from waves. Only the plainest case passes.
            close = surface.error < 6e-3 * revolution_fit.depth(region.points)
            return bool(region.kind <= CONE and close and leak < 0.15 and jump > 100)
        if scatter < 0.5 * surface.error:
            return False
    goes_round = arc > 1.2 * np.pi and len(region.points) >= AMPLE
    return bool(
        goes_round
        or (
            jump > (12 if region.exact else 30)
            and leak < min(0.45 if step > 0.01 * surface.radius else 0.3, 0.35 * arc)
        )
    )


def _scatter(errors: Floats, bearings: Floats, along: Floats) -> float | None:
    """The RMS of the errors without their slow waves, such as an ellipse or a spline leaves."""
    u, v = (2 * (each - each.min()) / (np.ptp(each) + 1e-100) - 1 for each in (bearings, along))
    around = np.vander(u, 5 + int(np.ptp(bearings) / 1.2), increasing=True)
    terms = np.hstack([around, *(around[:, : 5 - i] * v[:, None] ** i for i in range(1, 5))])
    weights, _, rank, _ = np.linalg.lstsq(terms, errors, rcond=1e-3)
    spare = len(errors) - rank
    return float(length(errors - terms @ weights) / np.sqrt(spare)) if spare >= 8 else None


def _leak(near: Neighborhood, region: Region, arc: float) -> float:
    """The share of the region's edges where like facets go on smoothly, but about another axis.

    It is high for a mere strip of a larger surface, such as one across a free-form blend.
    """
    first, second = region.members[near.borders.T]
    crossing = np.flatnonzero((first != second) & (near.border_bends < WIDEST))
    pairs, surface = near.borders[crossing].T, region.surface
    outer, areas = np.where(first[crossing], pairs[1], pairs[0]), near.areas[pairs]
    motions = unit(cross(near.centers[outer] - surface.origin, surface.direction))
    # Along a short arc, the next strip seems to share the axis whether it does or not.
    leaks = (np.abs(dot(near.normals[outer], motions)) > 1e-4) | (arc < 0.8)
    leaks &= areas.max(axis=0) < 3 * areas.min(axis=0)
    lengths = near.border_lengths
    return float(lengths[crossing[leaks]].sum() / lengths[first | second].sum())


def is_on_a_sphere(
    near: Neighborhood,
    members: Bools,
    points: Floats,
    direction: Floats,
    origin: Floats,
    errors: Floats,
) -> bool:
    """Whether a sphere explains the points as well as the fit about this axis, with its errors."""
    tolerances = np.broadcast_to(near.rounding / 2 + 1.5 * errors, len(points))
    mean = points.mean(axis=0)
    offsets = points - mean
    rows = np.column_stack([2 * offsets, np.ones(len(points)), dot(offsets, offsets)])
    rows /= tolerances[:, None]
    center = mean + np.linalg.lstsq(rows[:, :4], rows[:, 4], rcond=None)[0][:3]
    radii = length(points - center)
    radius, tolerance = np.median(radii), np.median(tolerances)
    if (np.abs(radii - radius) > 1.5 * tolerances).mean() > 0.2:
        return False
    arms = near.points - center
    misses, spans = near.compare(length(arms) - radius, unit(arms))
    if (spans[members] > WIDEST).mean() > 0.1:
        return False  # The rims of a chamfered pin are on a sphere, but its faces are not.

    # Any two rings lie on a sphere. It takes a third, beside them or among them.
    rim = near.beside(members, SHARP)
    if (rim & (spans <= WIDEST) & (misses <= 8 * tolerance)).sum() > 0.3 * rim.sum():
        return True
    cone = revolution_fit.fit(CONE, points[None], direction[None], origin[None], steps=2)
    return bool(cone.error[0] > 2 * tolerance)
