"""The axis of a surface, from a circular rim nearby.

A cast or molded housing is seldom exactly round. It blends into a free-form body, has ribs and
slots, and is triangulated irregularly. But it usually ends at a rim that is a true circle. The seed
gets the axis of such a rim if its own path about that axis stays on the surface.
"""

import numpy as np

from ...progress import Work
from ...vectors import TINY, Bools, wrap_angles
from .attempts import Attempts, require, require_at_least, require_at_most
from .facets import STEEP, Facets
from .feature import SurfaceKind
from .fit import Fit
from .flat_faces import CREASE
from .motion import Motion
from .neighborhood import Neighborhood, indices_of_smallest
from .rims import MAX_SKEW, Rim, circles_of, rims_near
from .spheres import is_on_a_sphere

_MAX_FACETS = 1000
"""A limit for speed: the facets to compare with the seed's path."""

_MAX_OFFSET = 0.01
"""In radii: how far the surface may be from the seed's path. A molded housing needs this much."""

_MAX_TILT = np.radians(32)
"""How far a facet on the path may tilt from the seed within the profile, as on a coarse fillet."""

_MAX_WIDTH = np.radians(50)
"""The azimuths that one facet may cover. An octagon is round, and a hexagon is not."""

_MAX_WIDTH_RATIO = 2.5
"""The seed may be so many times as wide as is usual on its path. A flat on a shaft is wider."""

_MIN_JOINED = 3
"""Facets on the path that must be joined smoothly to the seed. The flat tip of a tooth has one."""

_MIN_COVERAGE = np.radians(130)
"""How much of the path must be on the surface. The round end of a lug has about 140°."""

_MIN_COVERAGE_AT_SOFT_RIM = np.radians(175)
"""The same for a rim that is no crease. It may be a mere cross section of a bent fillet."""

_MIN_COVERAGE_AT_EXACT_RIM, _EXACT_DEVIATION = np.radians(80), 1e-4
"""The same for a crease whose axis is known to so many radians, as at a CAD part's round corner."""

_PROBES = np.radians(np.arange(0.0, 360.0, 5.0))
"""The azimuths at which to look for the surface."""

_CYLINDER_SLOPE = 0.02
"""In radians. A surface with less taper is called a cylinder."""

_SPHERE_NOISE = 1e-3
"""In radii: the noise to allow a sphere, whose parallels and meridians all look like rims."""


def fit_to_rim(facets: Facets, seed: int, attempts: Attempts) -> Work[Fit | None]:
    """Return the surface about the most promising rim that the seed goes around, or None."""
    creases, circles = yield from circles_of(facets)
    for rim in rims_near(facets.centers[seed], facets.normals[seed], creases, circles, attempts):
        yield 0.5
        if rim is None:
            continue
        with attempts.trying(f"surface about the rim of radius {rim.radius:.4g}"):
            return _surface_about(facets, seed, rim)
    return None


class _Path:
    """The circle on which the seed moves about an axis, and the facets that it passes over."""

    def __init__(self, near: Neighborhood, motion: Motion) -> None:
        centers = motion.locate(near.centers)
        outward, upward, skew = motion.split(near.normals, centers)
        azimuths, rho, h = (values[near.corner_points] for values in motion.locate(near.points))
        # The mean of a facet's corners is on the true surface, while its center is inside it.
        mean_rho, mean_h = near.mean_per_facet(rho), near.mean_per_facet(h)
        self.radius = float(mean_rho[0])
        self.seed_heights = h[near.corner_facets == 0]

        alignments = outward * outward[0] + upward * upward[0]
        signs = np.sign(alignments)
        self.slopes = signs * upward
        # Measured along the mean of both normals, the offset is 0 on a curved profile too.
        self.offsets = (mean_rho - mean_rho[0]) * (signs * outward + outward[0]) / 2
        self.offsets += (mean_h - mean_h[0]) * (signs * upward + upward[0]) / 2

        from_center = wrap_angles(azimuths - centers.azimuths[near.corner_facets])
        to_first_corner = near.min_per_facet(from_center)
        self.first_azimuths = centers.azimuths + to_first_corner
        self.widths = near.max_per_facet(from_center) - to_first_corner
        self.goes_around: Bools = (np.abs(skew) < MAX_SKEW) & (self.widths < _MAX_WIDTH)

        along_profile = (h - mean_h[0]) * outward[0] - (rho - mean_rho[0]) * upward[0]
        self.members: Bools = (
            self.goes_around
            & (near.min_per_facet(along_profile) <= 0)
            & (near.max_per_facet(along_profile) >= 0)
            & (np.abs(self.offsets) < _MAX_OFFSET * self.radius)
            & (np.abs(alignments) > np.cos(_MAX_TILT))
        )
        """The facets that the path passes over."""

    def coverage(self) -> float:
        """Return the radians of the path that are over one of its facets."""
        past_start = (_PROBES[:, None] - self.first_azimuths[self.members]) % (2 * np.pi)
        is_covered = (past_start <= self.widths[self.members]).any(axis=1)
        return float(2 * np.pi * is_covered.mean())


def _facets_near_path(facets: Facets, seed: int, motion: Motion) -> Neighborhood:
    """Return the facets that come nearest to the seed's path about the axis.

    Their centers would not tell. The path crosses all the long triangles of a cone, although the
    centers of half of them are farther from it than a fillet with a thousand small facets.
    """
    ids = np.flatnonzero(facets.areas > 0)
    corners, owners = facets.corners.gather(ids)
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    _, rho, h = motion.locate(facets.points)
    _, (seed_rho,), (seed_h,) = motion.locate(facets.centers[seed][None])
    squared_gaps = np.zeros(len(ids))
    for offsets in (rho[corners] - seed_rho, h[corners] - seed_h):
        lowest, highest = np.minimum.reduceat(offsets, starts), np.maximum.reduceat(offsets, starts)
        squared_gaps += np.clip(0, lowest, highest) ** 2  # This is 0 if the path crosses the facet.
    squared_gaps[ids == seed] = -1
    return Neighborhood(facets, ids[indices_of_smallest(squared_gaps, _MAX_FACETS)])


def _surface_about(facets: Facets, seed: int, rim: Rim) -> Fit:
    """Return the seed's surface about the rim's axis, or raise `Rejection`."""
    motion = rim.motion
    near = _facets_near_path(facets, seed, motion)
    path = _Path(near, motion)
    require(path.members[0], "the facet does not go around it")
    require_at_least(path.coverage(), _min_coverage(rim), "the facet's path leaves the surface")
    is_joined = near.joined_to_seed(path.goes_around, STEEP) & path.members
    require_at_least(int(is_joined.sum()), _MIN_JOINED, "the facet is alone on its path")
    other_widths = path.widths[path.members][1:]
    max_width = _MAX_WIDTH_RATIO * np.average(other_widths, weights=other_widths + TINY)
    require_at_most(path.widths[0], max_width, "the facet is a flat on a round surface")

    in_shell = facets.shells[near.ids] == facets.shells[seed]
    points = near.points_of(in_shell)
    noise = np.array(_SPHERE_NOISE * path.radius)
    is_sphere = is_on_a_sphere(near, in_shell, points, motion.direction, motion.origin, noise)
    require(not is_sphere, "the rim is on a sphere")

    kind = SurfaceKind.ROUND
    if abs(np.median(path.slopes[path.members])) < _CYLINDER_SLOPE:
        kind = SurfaceKind.CYLINDER
    middle = (path.seed_heights.min() + path.seed_heights.max()) / 2
    return Fit(
        kind,
        motion.direction,
        pivot=motion.with_origin_at(middle).origin,
        radius=path.radius,
        length=float(np.ptp(path.seed_heights)),
        facets=near.ids[path.members],
        noise=float(path.offsets[path.members].std()),
        deviation=rim.deviation,
    )


def _min_coverage(rim: Rim) -> float:
    """Return how much of the path must be on the surface. The better the rim, the less it takes."""
    if rim.bend < CREASE:
        return float(_MIN_COVERAGE_AT_SOFT_RIM)
    if rim.deviation < _EXACT_DEVIATION:
        return float(_MIN_COVERAGE_AT_EXACT_RIM)
    return float(_MIN_COVERAGE)
