"""Fit cones or tori to small patches around the seed, and propose the most promising."""

from typing import NamedTuple

import numpy as np

from ...vectors import TINY, Bools, Floats, dot, unit
from . import revolution_fit
from .attempts import require
from .facets import MAX_NORMAL_ANGLE
from .neighborhood import indices_of_smallest
from .normal_lines import NormalLines
from .region_evidence import EXACT_ERROR
from .revolution_fit import Revolutions, RoundShape
from .seed_patches import SeedPatches
from .torus_guess import torus_axes

MAX_ROUGHNESS = 0.03
"""The error at which a fit is given up, as a share of its points' depth."""

MIN_FACETS = 3
"""Any two facets lie on some cylinder."""

ROUNDING_RESIDUAL = 2
"""In rounding errors: the residual that is allowed however small a fit's error is."""

_PATCH_POINTS = {RoundShape.CONE: 8, RoundShape.TORUS: 11}
"""Just enough points to test a fit, so that a patch can lie within the smallest of faces."""

_FIRST_STEPS = {RoundShape.CONE: 3, RoundShape.TORUS: 4}
"""Gauss-Newton steps for all guesses."""

_FINALISTS = 7
"""How many guesses get more steps, by each of two rankings."""

_FINAL_STEPS = {RoundShape.CONE: 3, RoundShape.TORUS: 6}
"""Gauss-Newton steps for the finalists. A torus starts from a rougher guess."""

_MAX_RESIDUAL = 8
"""In errors: how far from a fit to a patch the facets may be that count as its support."""

_OTHER_RADIUS = 0.02
"""Two fits are different surfaces if their radii differ by this share."""


class Proposal(NamedTuple):
    """A surface, and the points that it was fitted to."""

    surface: Revolutions
    points: Floats


def propose(patches: SeedPatches, shape: RoundShape, rounding: float) -> list[Proposal]:
    """Return the best one or two cones or tori through the seed, or raise `Rejection`."""
    point_count = _PATCH_POINTS[shape]
    require(len(patches.points) >= point_count, "the surface has too few vertices")
    fits, points, roughness = _fit_patches(patches, shape, rounding)

    allowed = np.maximum(_MAX_RESIDUAL * fits.error, ROUNDING_RESIDUAL * rounding)
    lies_on = _facets_on(patches, fits, allowed)
    support = patches.count_points(lies_on)
    is_usable = lies_on[:, 0] & (lies_on.sum(axis=1, dtype=np.int64) >= MIN_FACETS)
    is_usable &= (support >= point_count) & (roughness < MAX_ROUGHNESS)
    require(is_usable.any(), "no small patch around the facet fits")

    # Exact fits come first, by their support. The others follow by their roughness.
    is_exact = fits.error < EXACT_ERROR * rounding
    order = np.lexsort([roughness, -support * is_exact])
    order = order[is_usable[order]]
    best = order[0]
    # A few points can fit exactly by symmetry alone, as on the teeth of a coarse pulley.
    # So a different exact fit is proposed too.
    is_other = is_exact & (np.abs(fits.radius / fits.radius[best] - 1) > _OTHER_RADIUS)
    rivals = order[is_other[order]]
    return [Proposal(fits[row], points[row]) for row in (best, *rivals[:1])]


def _fit_patches(
    patches: SeedPatches, shape: RoundShape, rounding: float
) -> tuple[Revolutions, Floats, Floats]:
    """Return the finalists among the fits, their points, and their errors as shares of depth."""
    points, members = patches.of_size(_PATCH_POINTS[shape])
    directions, origins = _guess_axes(patches, shape, points, members)
    guess_count = len(directions)
    depths = np.tile(revolution_fit.depth(points) + TINY, guess_count)
    points = np.tile(points, (guess_count, 1, 1))
    fits = revolution_fit.fit(
        shape, points, directions.reshape(-1, 3), origins.reshape(-1, 3), _FIRST_STEPS[shape]
    )

    # Keep the fits that are close to their own patch, and those close to all the points around it.
    distances, _ = fits.distances_and_normals(patches.points)
    overall_misfit = np.log(np.abs(distances) + rounding).sum(axis=1)
    rows = np.union1d(
        indices_of_smallest(fits.error / depths, _FINALISTS),
        indices_of_smallest(overall_misfit, _FINALISTS),
    )
    fits = revolution_fit.fit(
        shape, points[rows], fits.direction[rows], fits.origin[rows], _FINAL_STEPS[shape]
    )
    return fits, points[rows], fits.error / depths[rows]


def _guess_axes(
    patches: SeedPatches, shape: RoundShape, points: Floats, members: Bools
) -> tuple[Floats, Floats]:
    """Return g guesses (g, k, 3) at the direction and the origin for each of k patches."""
    if shape is RoundShape.CONE:
        lines = NormalLines(patches.centers, patches.normals, members.astype(np.float64))
        directions = np.array([lines.cylinder_directions(), lines.cone_directions()])
        return directions, lines.origins(directions)
    signs = np.where(patches.normals @ patches.normals[0] < 0, -1.0, 1.0)
    return torus_axes(points, unit((members * signs) @ patches.normals))


def _facets_on(patches: SeedPatches, fits: Revolutions, allowed: Floats) -> Bools:
    """Return which of m facets lie on each of k surfaces (k, m), within its allowed residual."""
    distances, normals = fits.distances_and_normals(patches.points)
    is_off = (np.abs(distances) > allowed[:, None])[:, patches.corner_points]
    facet_normals = patches.normals[patches.corner_facets]
    cosines = np.abs(dot(normals[:, patches.corner_points], facet_normals))
    is_tilted = (cosines > 0) & (cosines < np.cos(MAX_NORMAL_ANGLE))  # A tip has no normal.
    rows, corners = np.nonzero(is_off | is_tilted)
    lies_on = np.ones((len(distances), len(patches.facets)), bool)
    lies_on[rows, patches.corner_facets[corners]] = False
    return lies_on
