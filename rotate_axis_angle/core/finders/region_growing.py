"""Grow a fitted patch into the whole round surface, and decide whether to believe it."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, Ints, cross, dot, frame_about, length, unit
from . import revolution_fit
from .flat_facets import Facets
from .revolution_fit import Revolutions

ROUGHEST = 2e-3
"""The error that a fit may have, as a share of its points' depth."""

_CLEAN = 1e-4
"""The same, where so many shapes would fit that only a clean fit is evidence."""

_CLEAR = 30
"""A point this many times the fit's error away is on another surface."""

_AGREEMENT = np.cos(np.radians(26))
"""Between a facet's normal and the surface's, at a corner: a facet spans about 50° at most."""

_MOST_RINGS = 28
"""Of neighbors around the patch. More add little accuracy, and hovering must stay quick."""

_MOST_FACETS = 200
_FEW_FACETS = 6
_NO_FACETS = np.empty(0, np.intp)


@dataclass
class Region:
    surface: Revolutions
    members: Ints
    """Its facets, the seed first."""
    rim: Ints
    """Smooth neighbors that are not on the surface."""
    points: Floats


def grow(facets: Facets, kind: int, patch: list[int], surface: Revolutions) -> Region | None:
    """The region around a patch that starts with the seed, if it is convincingly round."""
    members, rim = list(patch), set[int]()
    points, rings = facets.corners_of(members), 0
    # A fit holds only some way beyond its points. So it is renewed whenever growth stalls.
    for _ in range(5):
        allowed = min(_CLEAR * float(surface.error), 3 * ROUGHEST * _depth(points))
        count, known, front, rim = len(members), set(members), members, set()
        while front and rings < _MOST_RINGS and len(members) < _MOST_FACETS:
            found = set(facets.neighbors.gather(np.array(front))[0].tolist()) - known
            known |= found
            candidates = np.fromiter(found, np.intp, len(found))
            misses, agreements = _compare(facets, surface, candidates)
            fitting = (misses <= max(allowed, 4 * facets.rounding)) & (agreements >= _AGREEMENT)
            rim.update(candidates[~fitting].tolist())
            front = candidates[fitting].tolist()
            members, rings = members + front, rings + 1
        if len(members) == count:
            break
        points = facets.corners_of(members)
        surface = revolution_fit.refit(kind, points, surface, steps=3)
        if front or not rim or rings == _MOST_RINGS:
            break

    if surface.error > ROUGHEST * _depth(points) + facets.rounding:
        return None
    surface = _simplest(facets, points, surface)
    region = Region(surface, np.array(members), np.array(sorted(rim), np.intp), points)
    return region if _is_convincing(facets, region) else None


def whole(facets: Facets, patch: list[int], surface: Revolutions) -> Region | None:
    """A large patch as it is, if all of it lies cleanly on one torus, cone or cylinder."""
    points = facets.corners_of(patch)
    surface = revolution_fit.refit(revolution_fit.TORUS, points, surface, steps=3)
    if surface.error > _CLEAN * _depth(points) + facets.rounding / 2:
        return None
    return Region(_simplest(facets, points, surface), np.array(patch), _NO_FACETS, points)


def _simplest(facets: Facets, points: Floats, surface: Revolutions) -> Revolutions:
    """With fewer terms, if it fits as well. The axis is then the more accurate."""
    for kind, term in ((revolution_fit.CONE, 2), (revolution_fit.CYLINDER, 1)):
        if size := abs(surface.profile[term]) * (np.ptp(points, axis=0).max() if term == 2 else 1):
            simpler = revolution_fit.refit(kind, points, surface, steps=3) if size < 0.02 else None
            if not simpler or simpler.error > 2 * surface.error + facets.rounding / 4:
                break
            surface = simpler
    return surface


def trimmed(facets: Facets, patch: list[int], surface: Revolutions) -> Region | None:
    """A cylinder that was cut after tessellating, so that some corners sit on chords within it."""
    corners = points = facets.corners_of(patch)
    for _ in range(3):
        outward = surface.probe(corners)[0] * surface.profile[0]
        points = corners[outward >= np.quantile(outward, 0.4)]
        surface = revolution_fit.refit(revolution_fit.CYLINDER, points, surface, steps=2)
    outward = surface.probe(corners)[0] * surface.profile[0]
    noise = _CLEAR * surface.error + facets.rounding
    convincing = (
        surface.error <= _CLEAN * _depth(points)
        and len(np.unique(_bearings(surface, points).round(3))) >= 8
        and -0.02 * surface.radius < outward.min() < -10 * noise
        and np.abs(outward)[np.abs(outward) > noise].min() > 3 * noise
        and _compare(facets, surface, np.array(patch))[1].min() >= _AGREEMENT
    )
    return Region(surface, np.array(patch), _NO_FACETS, corners) if convincing else None


def _depth(points: Floats) -> float:
    return float(revolution_fit.depth(points[None], np.ones((1, len(points))))[0])


def _compare(facets: Facets, surface: Revolutions, chosen: Ints) -> tuple[Floats, Floats]:
    """For each facet, its corners' greatest distance and worst agreement of normals."""
    corners, owners = facets.corners.gather(chosen)
    distances, normals = surface.probe(facets.points[corners])
    cosines = np.where(normals.any(axis=1), np.abs(dot(normals, facets.normals[chosen[owners]])), 1)
    misses, agreements = np.zeros(len(chosen)), np.ones(len(chosen))
    np.maximum.at(misses, owners, np.abs(distances))
    np.minimum.at(agreements, owners, cosines)
    return misses, agreements


def _is_convincing(facets: Facets, region: Region) -> bool:
    surface = region.surface
    agreements = _compare(facets, surface, region.members)[1]
    spans = np.arccos(agreements.clip(max=1))
    typical = float(np.median(spans))
    if agreements.min() < _AGREEMENT or spans[0] > max(2.5 * typical, 1.5 * spans[1:].max()):
        return False  # The corners of a flat on a shaft lie on the shaft too.
    if len(spans) == 3 and np.ptp(spans) > 0.02 * typical:
        return False  # Any symmetric three facets have a circle around them.
    bearings = _bearings(surface, region.points)
    if surface.error > facets.rounding and not _errors_are_noise(region, bearings):
        return False
    return bool(np.ptp(bearings) > np.pi) or _ends_clearly(facets, region, bearings, 2 * typical)


def _bearings(surface: Revolutions, points: Floats, middle: Floats | None = None) -> Floats:
    """Angles about the axis, from the `middle` point or else the points' own mean."""
    frame = frame_about(surface.direction)[:, :2]
    arms = (points - surface.origin) @ frame
    x, y = arms.mean(axis=0) if middle is None else (middle - surface.origin) @ frame
    bearings: Floats = np.arctan2(arms @ (-y, x), arms @ (x, y))
    return bearings


def _errors_are_noise(region: Region, bearings: Floats) -> bool:
    """Rounding scatters the points. An ellipse or a spline leaves them in slow waves."""
    surface = region.surface
    # A short strip of almost any smooth surface is close to some cone.
    loose = surface.profile[1:3].any() and np.ptp(bearings) < np.pi
    if loose and surface.error > _CLEAN * _depth(region.points):
        return False
    errors = surface.probe(region.points)[0][np.argsort(bearings)]
    errors = errors[np.diff(np.sort(bearings), prepend=-9) > 1e-5]
    return len(errors) > 2 and bool(np.diff(errors).std() > 0.7 * errors.std())


def _ends_clearly(facets: Facets, region: Region, bearings: Floats, step: float) -> bool:
    """An arc must stop at a real border, not where a changing curvature slowly parts from it."""
    surface = region.surface
    others = _bearings(surface, facets.centers[region.rim], region.points.mean(axis=0))
    beyond = region.rim[(others < bearings.min()) | (others > bearings.max())]
    misses, agreements = _compare(facets, surface, beyond)
    needed = _CLEAR * surface.error
    if len(region.members) <= _FEW_FACETS:
        # So few facets fit almost anything. A tangent plane would leave by four times this.
        needed = max(needed, surface.radius * step**2 / 8)
    return bool(((misses >= needed) | (agreements < _AGREEMENT)).all())


def is_symmetric(facets: Facets, patch: list[int], surface: Revolutions | None = None) -> bool:
    """Whether, over most of the patch, normals meet the surface's axis, or else any axis."""
    centers, normals, areas = facets.centers[patch], facets.normals[patch], facets.areas[patch]
    if surface:
        direction, origin, tolerance = surface.direction, surface.origin, 5e-5
    else:
        weights = np.sqrt(areas / areas.max())
        direction = revolution_fit.direction_from_normal_lines(centers, normals * weights[:, None])
        origin = revolution_fit.origins_from_normals(
            direction[None], centers[None], normals[None], weights[None]
        )[0]
        tolerance = 1e-4
    skew = np.abs(dot(normals, unit(cross(centers - origin, direction))))
    return bool(areas[skew < tolerance].sum() > 0.85 * areas.sum())


def is_on_a_sphere(facets: Facets, region: Region) -> bool:
    """Any two rings lie on a sphere. If the next ring does too, the axis is one of many."""
    inside = facets.corners.gather(region.members)[0]
    outside = facets.points[np.setdiff1d(facets.corners.gather(region.rim)[0], inside)]
    points = facets.points[np.unique(inside)]
    mean = points.mean(axis=0)
    offsets = points - mean
    rows = np.column_stack([2 * offsets, np.ones(len(offsets))])
    center = mean + np.linalg.lstsq(rows, dot(offsets, offsets), rcond=None)[0][:3]
    radii = length(points - center)
    tolerance = 4 * facets.rounding + 10 * region.surface.error
    if radii.std() > tolerance:
        return False
    if region.surface.profile[2]:
        return True  # A torus has more than two rings of its own.
    outside = outside[np.abs(region.surface.probe(outside)[0]) > tolerance]
    on_it = np.abs(length(outside - center) - radii.mean()) <= tolerance
    return bool(on_it.sum() > 0.3 * len(outside))
