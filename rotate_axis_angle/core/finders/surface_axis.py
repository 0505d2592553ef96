"""The axis of the surface that a triangle belongs to: a bore, shaft, cone, fillet or flat face."""

from dataclasses import dataclass

import numpy as np

from ..vectors import Floats, upright
from . import region_growing, revolution_fit, seed_patches
from .flat_facets import Facets
from .region_growing import Region
from .revolution_fit import Revolutions

CREASE = np.radians(30)
"""A bend that reads as an edge, unless it is part of something round."""

_FINE = np.radians(4)
"""A mesh is fine where all of a facet's neighbors bend away by less."""

_MOST_TRIES = 2
"""Patches to grow before giving up, which bounds the time for one move of the pointer."""


@dataclass(frozen=True)
class Feature:
    name: str
    direction: Floats
    pivot: Floats
    radius: float = 0.0
    """Zero for a flat face."""


def feature_at(facets: Facets, facet: int) -> Feature | None:
    """None on a curved surface that has no single axis."""
    if not facets.areas[facet]:
        return None
    if region := _round_region(facets, facet):
        if region_growing.is_on_a_sphere(facets, region):
            return None
        surface = region.surface
        _, slope, curvature, _ = surface.profile
        name = "Torus" if curvature else "Cone" if slope else "Cylinder"
        heights = (region.points - surface.origin) @ surface.direction
        pivot = surface.origin + surface.direction * (heights.min() + heights.max()) / 2
        return Feature(name, upright(surface.direction), pivot, float(surface.radius))
    return flat_feature(facets, facet) if _stands_out(facets, facet) else None


def flat_feature(facets: Facets, facet: int) -> Feature:
    return Feature("Flat Face", facets.normals[facet], facets.centers[facet])


def _stands_out(facets: Facets, facet: int) -> bool:
    """Whether a facet is a face in its own right, and not one of many that render a curve."""
    entries = facets.neighbors.entries(facet)
    gentle = facets.neighbors.members[entries][facets.neighbor_bends[entries] < CREASE]
    if not len(gentle):
        return True
    ratio = facets.areas[facet] / max(np.median(facets.areas[gentle]), 1e-300)
    return bool(not 1 / 8 < ratio < 3 or len(seed_patches.round_patch(facets, facet, 5)) < 5)


def _round_region(facets: Facets, seed: int) -> Region | None:
    bends = facets.neighbor_bends[facets.neighbors.entries(seed)]
    if len(bends) <= 2 or bends.max() >= _FINE:
        return _strip_region(facets, seed) or _irregular_region(facets, seed)

    # On a fine mesh that curves both ways, any one strip is too narrow to be evidence.
    patch = seed_patches.round_patch(facets, seed, 400)
    if region := _wide_region(facets, patch):
        return region
    region = _strip_region(facets, seed) if region_growing.is_symmetric(facets, patch) else None
    return region if region and region_growing.is_symmetric(facets, patch, region.surface) else None


def _strip_region(facets: Facets, seed: int) -> Region | None:
    return _best_region(facets, revolution_fit.CONE, seed_patches.strip_patches(facets, seed))


def _wide_region(facets: Facets, patch: list[int]) -> Region | None:
    sample = patch[:: len(patch) // 60 + 1]
    if not 15 <= len(facets.corners_of(sample)) <= 600:
        return None
    fits, scores = _fit_patches(facets, revolution_fit.TORUS, [sample])
    return (
        region_growing.whole(facets, patch, fits[int(scores.argmin())])
        if scores.min() < 1e-2
        else None
    )


def _irregular_region(facets: Facets, seed: int) -> Region | None:
    patch = seed_patches.round_patch(facets, seed, 24)
    if len(patch) < 12 or len(facets.corners_of(patch)) > 200:
        return None
    candidates = [patch[:12], patch]
    cones, scores = _fit_patches(facets, revolution_fit.CONE, candidates)
    best = int(scores.argmin())
    if scores[best] <= region_growing.ROUGHEST:
        return region_growing.grow(facets, revolution_fit.CONE, candidates[best % 2], cones[best])
    nearly_a_cylinder = scores[1] < 0.05 and abs(cones.profile[1, 1]) < 0.05
    region = region_growing.trimmed(facets, patch, cones[1]) if nearly_a_cylinder else None
    return region or _best_region(
        facets, revolution_fit.TORUS, [patch, seed_patches.round_patch(facets, seed, 64)]
    )


def _best_region(facets: Facets, kind: int, candidates: list[list[int]]) -> Region | None:
    """The region that grows from the most promising of the patches."""
    if not candidates:
        return None
    fits, scores = _fit_patches(facets, kind, candidates)
    rows = np.flatnonzero(scores <= region_growing.ROUGHEST)
    if not len(rows):
        return None
    # Three facets can fit by symmetry alone, so they come last.
    short = np.array([len(candidates[row % len(candidates)]) == 3 for row in rows])
    errors = fits.error[rows]
    exact = errors <= 4 * errors[short == short.all()].min() + facets.rounding
    # On a torus, a strip across the tube is very nearly a cylinder. The ring is the larger one.
    rows = rows[np.lexsort([np.where(exact, -fits.radius[rows], errors), ~exact, short])]
    rows = rows[np.abs(fits.direction[rows] @ fits.direction[rows[0]]) > 0.9]

    tried: list[list[int]] = []
    for row in rows.tolist():
        patch = candidates[row % len(candidates)]
        if patch not in tried and len(tried) < _MOST_TRIES:
            tried.append(patch)
            if region := region_growing.grow(facets, kind, patch, fits[row]):
                return region
    return None


def _fit_patches(
    facets: Facets, kind: int, candidates: list[list[int]]
) -> tuple[Revolutions, Floats]:
    """Fits from several starts, the patches repeating in order, and their errors over depth."""
    points, weights = _padded([facets.corners_of(patch) for patch in candidates])
    centers, present = _padded([facets.centers[patch] for patch in candidates])
    normals, _ = _padded([facets.normals[patch] for patch in candidates])
    guesses = list(revolution_fit.directions_from_normals(normals, present))
    if kind == revolution_fit.TORUS:
        guesses.append(
            np.array(list(map(revolution_fit.direction_from_normal_lines, centers, normals)))
        )

    def each(values: Floats) -> Floats:
        return np.concatenate([values] * len(guesses))

    directions = np.concatenate(guesses)
    origins = revolution_fit.origins_from_normals(
        directions, each(centers), each(normals), each(present)
    )
    fits = revolution_fit.fit(
        kind,
        each(points),
        each(weights),
        directions,
        origins,
        5 if kind == revolution_fit.CONE else 7,
    )
    depth = each(revolution_fit.depth(points, weights))
    scores = (fits.error - facets.rounding / 2).clip(0) / (depth + 1e-300)
    return fits, np.where(depth > 2 * facets.rounding, scores, 1)


def _padded(arrays: list[Floats]) -> tuple[Floats, Floats]:
    """Arrays (n, 3) of different lengths as one, and weights that are 0 on the padding."""
    sizes = np.array([len(array) for array in arrays])
    slots = np.arange(sizes.max())
    padded = np.array([array[slots % len(array)] for array in arrays])
    return padded, (slots < sizes[:, None]).astype(np.float64)
