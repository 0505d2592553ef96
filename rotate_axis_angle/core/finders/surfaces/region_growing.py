"""Find the cylinder, cone or torus that a facet's corners lie on, and how far it reaches."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...progress import Work
from ...vectors import Bools, Floats, dot, length, perpendicular_part, unit
from . import revolution_fit
from .neighborhood import Neighborhood, least, thinned
from .normal_lines import NormalLines, axes_from_curvature
from .region_evidence import AMPLE, EXACT, WIDEST, Region, is_convincing, is_on_a_sphere
from .revolution_fit import CONE, CYLINDER, SPHERE, TORUS, Revolutions
from .seed_patches import SeedPatches

_ROUGHEST = 0.03
"""The error at which a fit is given up, as a share of its points' depth."""

_FINALISTS = 7
_MOST_POINTS = 300
"""More add little accuracy, and hovering must stay quick."""


def best_region(near: Neighborhood) -> Work[Region | None]:
    """The largest convincing region with the seed in it, which may be a sphere."""
    patches, regions = SeedPatches(near), list[Region]()
    for share, kind in ((0.1, CONE), (0.5, TORUS)):
        yield share
        for surface, points in _proposals(patches, kind, near.rounding):
            yield share + 0.2
            if not (region := _grow(near, kind, surface, points)):
                continue
            axis = region.surface.direction, region.surface.origin
            if is_on_a_sphere(near, region.members, region.points, *axis, region.surface.error):
                region = replace(
                    region, kind=SPHERE, exact=bool(region.surface.error < 3 * near.rounding)
                )
            if region.exact if region.kind == SPHERE else is_convincing(near, region):
                if _has_no_rival(near, patches, region):
                    return region
                regions.append(region)
                break
    # Any three rings lie on a torus, so it must do more than add one ring to a cone.
    shares = {TORUS: 0.6, SPHERE: 0.6}
    return max(
        regions, key=lambda r: (r.exact, len(r.points) * shares.get(r.kind, 1)), default=None
    )


def cylinder_about(near: Neighborhood, direction: Floats, origin: Floats) -> Region | None:
    """From a guess at the axis, for when noise hides the cylinder from every small patch."""
    radii = length(perpendicular_part(near.centers - origin, direction))
    alike = (np.abs(near.normals @ direction) < 0.2) & (np.abs(radii - radii[0]) < 0.1 * radii[0])
    points = near.points[near.uses(near.joined_to_seed(alike)) > 0]
    if len(points) < AMPLE:
        return None
    surface = revolution_fit.fit(CYLINDER, points[None], direction[None], origin[None], steps=3)
    region = _grow(near, CYLINDER, surface[0], points)
    return region if region and is_convincing(near, region) else None


def _has_no_rival(near: Neighborhood, patches: SeedPatches, region: Region) -> bool:
    """Whether it surrounds the seed or ends at creases, so that no torus can have more."""
    return len(region.points) >= AMPLE and bool(
        region.members[patches.facets[:12]].all() or not near.beside(region.members, WIDEST).any()
    )


def _proposals(
    patches: SeedPatches, kind: int, rounding: float
) -> Iterator[tuple[Revolutions, Floats]]:
    """The most promising one or two of the fits to small patches, each with its patch."""
    # Just enough points to test a fit, so that a patch can lie within the smallest of faces.
    size = 8 if kind == CONE else 11
    if len(patches.points) < size:
        return
    points, chosen = patches.of_size(size)
    if kind == CONE:
        lines = NormalLines(patches.centers, patches.normals, chosen.astype(np.float64))
        directions = np.array([lines.as_cylinder(), lines.as_cone()])
        origins = lines.origins(directions)
    else:
        signs = np.sign(patches.normals @ patches.normals[0] + 1e-9)
        directions, origins = axes_from_curvature(points, unit((chosen * signs) @ patches.normals))

    depths = np.tile(revolution_fit.depth(points) + 1e-100, len(directions))
    points = np.tile(points, (len(directions), 1, 1))
    starts = directions.reshape(-1, 3), origins.reshape(-1, 3)
    fits = revolution_fit.fit(kind, points, *starts, steps=kind + 1)
    # Those that come close to their own patch, and those that do to all the points around it.
    reach = np.log(np.abs(fits.probe(patches.points)[0]) + rounding).sum(axis=1)
    best = np.union1d(least(fits.error / depths, _FINALISTS), least(reach, _FINALISTS))
    points, depths = points[best], depths[best]
    fits = revolution_fit.fit(kind, points, fits.direction[best], fits.origin[best], 3 * kind - 3)

    fitting = _fitting(patches, fits, np.maximum(8 * fits.error, 2 * rounding))
    support, exact = patches.count_points(fitting), fits.error < EXACT * rounding
    usable = fitting[:, 0] & (fitting.sum(axis=1) >= 3) & (support >= size)
    usable &= fits.error < _ROUGHEST * depths
    order = np.lexsort([fits.error / depths, -support * exact])
    order = order[usable[order]]
    # A few points can fit exactly by symmetry alone, so a different exact fit gets its turn too.
    others = order[exact[order] & ~np.isclose(fits.radius[order], fits.radius[order[:1]], 0.02, 0)]
    for row in (*order[:1], *others[:1]):
        yield fits[row], points[row]


def _fitting(patches: SeedPatches, fits: Revolutions, allowed: Floats) -> Bools:
    """Which of the patches' facets (k, m) lie on each surface."""
    distances, normals = fits.probe(patches.points)
    facing = patches.normals[patches.corner_facets]
    cosines = np.abs(dot(normals[:, patches.corner_points], facing))
    off = (np.abs(distances) > allowed[:, None])[:, patches.corner_points]
    rows, corners = np.nonzero(off | ((cosines < np.cos(WIDEST)) & (cosines > 0)))
    fitting = np.ones((len(off), len(patches.facets)), bool)
    fitting[rows, patches.corner_facets[corners]] = False
    return fitting


def _grow(near: Neighborhood, kind: int, surface: Revolutions, points: Floats) -> Region | None:
    """Take in the facets that are within the fit's own noise, and fit again, until none are new."""
    members = np.zeros(len(near), bool)
    for _ in range(5):
        misses, spans = near.compare(*surface.probe(near.points))
        # The fewer points a fit has to spare, the more its error understates the noise.
        deviations = 4 + 24 / (len(points) - 4 - kind) ** 0.75
        allowed = max(deviations * float(surface.error), 2 * near.rounding)
        grown = near.joined_to_seed((misses <= allowed) & (spans <= WIDEST))
        if (grown == members).all():
            break
        known, members, uses = len(points), grown, near.uses(grown)
        points = near.points[uses > 0]
        if len(points) < 6 + kind or members.sum() < 3:
            return None
        sample = points[thinned(len(points), _MOST_POINTS)]
        if uses.max() == members.sum() > 4:
            # A fan is a cone only if its spokes are on it too. One tip alone would fit too easily.
            tip = near.points[uses.argmax()]
            rim = sample[(sample != tip).any(axis=1)]
            sample = np.concatenate([rim, (rim + tip) / 2])
        before, surface = surface, revolution_fit.refit(kind, sample, surface)
        # Noise stays the same as a region grows, while a changing curvature shows ever more.
        if known >= 24 and surface.error > 2 * before.error + near.rounding:
            return None
        if surface.error > _ROUGHEST * revolution_fit.depth(sample):
            return None
    # A flat face and the bevels around it are symmetric enough to lie on a torus or a sphere.
    if not members.any() or near.areas[0] > near.areas[members][1:].sum():
        return None
    kind, surface = revolution_fit.simplest(kind, sample, surface, near.rounding)
    return Region(kind, surface, members, points, bool(surface.error <= EXACT * near.rounding))
