"""Find the cylinder, cone or torus that the seed's corners lie on, and how far it reaches."""

from dataclasses import replace

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, length, perpendicular_part
from . import revolution_fit
from .attempts import Attempts, require, require_at_least, require_at_most
from .facets import MAX_NORMAL_ANGLE
from .feature import SurfaceKind
from .fit import Fit
from .motion import Motion
from .neighborhood import Neighborhood, thinned_indices
from .region_evidence import AMPLE_POINTS, EXACT_ERROR, Region, require_convincing
from .region_proposals import MAX_ROUGHNESS, MIN_FACETS, ROUNDING_RESIDUAL, Proposal, propose
from .revolution_fit import REFIT_STEPS, RoundShape
from .seed_patches import SeedPatches
from .spheres import is_on_a_sphere

_MAX_ROUNDS, _MAX_POINTS = 5, 300
"""Limits for speed: how often a region grows, and the points in one fit."""

_MAX_RESIDUAL, _FEW_POINTS_RESIDUAL, _FEW_POINTS_EXPONENT = 4, 24, 0.75
"""A facet joins within 4 + 24 / spare points ** 0.75 errors. Like Student's t, this allows for how
much the error of a fit with few points to spare understates the noise."""

_MIN_SPARE_POINTS = 2
"""Points beyond the unknowns of the fit. A bevel of three segments has no more."""

_MIN_FAN_FACETS = 5
"""So many facets with one common corner are a fan, such as a pointed cone."""

_EXACT_SPHERE_ERROR = 3
"""In rounding errors. A sphere is fitted as a torus, which converges poorly on it."""

_GUESS_MAX_TILT, _GUESS_MAX_OFFSET = 0.2, 0.1
"""In radians and in radii: how far the facets of a guessed cylinder may be from it."""

_KINDS = {
    RoundShape.CYLINDER: SurfaceKind.CYLINDER,
    RoundShape.CONE: SurfaceKind.CONE,
    RoundShape.TORUS: SurfaceKind.TORUS,
}


def find_region(
    near: Neighborhood, patches: SeedPatches, shape: RoundShape, attempts: Attempts
) -> Work[Region | None]:
    """Return a convincing region of this shape or a simpler one, an exact sphere, or None."""
    name = shape.name.lower()
    proposals: list[Proposal] = []
    with attempts.trying(f"{name} through a small patch"):
        proposals = propose(patches, shape, near.rounding)
    for proposal in proposals:
        yield 0.5
        with attempts.trying(f"{name} of radius {proposal.surface.radius:.4g}, grown"):
            return _checked(near, _grow(near, shape, proposal))
    return None


def cylinder_about(near: Neighborhood, guess: Motion) -> Region:
    """Return the cylinder about a guessed axis, or raise `Rejection`.

    This is for a cylinder that noise hides from every small patch, such as a quantized fillet.
    """
    radii = length(perpendicular_part(near.centers - guess.origin, guess.direction))
    is_alike = np.abs(near.normals @ guess.direction) < _GUESS_MAX_TILT
    is_alike &= np.abs(radii - radii[0]) < _GUESS_MAX_OFFSET * radii[0]
    points = near.points_of(near.joined_to_seed(is_alike))
    require(len(points) >= AMPLE_POINTS, "too few vertices are near the guessed cylinder")
    surfaces = revolution_fit.fit(
        RoundShape.CYLINDER, points[None], guess.direction[None], guess.origin[None], REFIT_STEPS
    )
    region = _grow(near, RoundShape.CYLINDER, Proposal(surfaces[0], points))
    require_convincing(near, region)
    return region


def fit_of(near: Neighborhood, region: Region) -> Fit:
    """Describe a region in the terms that all methods share."""
    surface = region.surface
    heights = (region.points - surface.origin) @ surface.direction
    return Fit(
        _KINDS[region.shape],
        surface.direction,
        pivot=surface.origin + surface.direction * (heights.min() + heights.max()) / 2,
        radius=float(surface.radius),
        length=float(np.ptp(heights)),
        facets=near.ids[region.members],
        noise=float(surface.error),
        deviation=region.deviation,
        is_exact=region.is_exact,
    )


def _checked(near: Neighborhood, region: Region) -> Region:
    """Return the region if it is convincing, or marked as a sphere. Otherwise raise `Rejection`."""
    surface = region.surface
    if is_on_a_sphere(
        near, region.members, region.points, surface.direction, surface.origin, surface.error
    ):
        max_error = _EXACT_SPHERE_ERROR * near.rounding
        require_at_most(float(surface.error), max_error, "a rough sphere fits as well")
        return replace(region, is_sphere=True, is_exact=True)
    require_convincing(near, region)
    return region


def _grow(near: Neighborhood, shape: RoundShape, proposal: Proposal) -> Region:
    """Add the facets that are within the fit's own noise and fit again, until none are new."""
    surface, points = proposal
    members = np.zeros(len(near), bool)
    for _ in range(_MAX_ROUNDS):
        grown = _facets_within_noise(near, shape, Proposal(surface, points))
        require(grown.sum(dtype=np.int64) >= MIN_FACETS, "too few facets lie on it")
        if np.array_equal(grown, members):
            break
        members = grown
        points = near.points_of(members)
        min_points = shape.unknowns + _MIN_SPARE_POINTS
        require_at_least(len(points), min_points, "too few vertices lie on it")
        sample = _points_to_fit(near, members, points)
        surface = revolution_fit.refit(shape, sample, surface)
        max_error = MAX_ROUGHNESS * float(revolution_fit.depth(sample))
        require_at_most(float(surface.error), max_error, "the grown region is too rough")

    # A flat face and the bevels around it are symmetric enough to lie on a torus or a sphere.
    other_area = near.areas[members][1:].sum()
    require_at_most(near.areas[0], other_area, "the facet is larger than all the rest")
    shape, surface = revolution_fit.simplest(shape, sample, surface, near.rounding)
    is_exact = bool(surface.error <= EXACT_ERROR * near.rounding)
    return Region(shape, surface, members, points, is_exact)


def _facets_within_noise(near: Neighborhood, shape: RoundShape, proposal: Proposal) -> Bools:
    """Return the facets that lie on the surface, and are joined to the seed."""
    surface, points = proposal
    spare_points = len(points) - shape.unknowns
    errors = _MAX_RESIDUAL + _FEW_POINTS_RESIDUAL / spare_points**_FEW_POINTS_EXPONENT
    allowed = max(errors * float(surface.error), ROUNDING_RESIDUAL * near.rounding)
    residuals, normal_angles = near.compare(*surface.distances_and_normals(near.points))
    return near.joined_to_seed((residuals <= allowed) & (normal_angles <= MAX_NORMAL_ANGLE))


def _points_to_fit(near: Neighborhood, members: Bools, points: Floats) -> Floats:
    """Return a sample of the members' corner points.

    Any cone through the rim of a fan can be made to pass through its tip. The tip is therefore
    replaced by the midpoints of the spokes, which only the true cone passes through.
    """
    sample = points[thinned_indices(len(points), _MAX_POINTS)]
    uses = near.count_uses(members)
    facet_count = np.count_nonzero(members)
    if facet_count < _MIN_FAN_FACETS or uses.max() < facet_count:
        return sample
    tip = near.points[uses.argmax()]
    rim = sample[(sample != tip).any(axis=1)]
    return np.concatenate([rim, (rim + tip) / 2])
