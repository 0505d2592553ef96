"""The axis of the surface that a facet belongs to: a bore, shaft, fillet, thread or flat face."""

import numpy as np

from ...progress import Work, portion
from ...vectors import canonical_direction, cross, length
from . import flat_faces, region_growing, ring_guess, ring_search
from .facets import SHARP, Facets
from .feature import Feature, SurfaceKind
from .neighborhood import Neighborhood, nearest_in_shell
from .region_evidence import AMPLE, Region
from .revolution_fit import CONE, CYLINDER, SPHERE, TORUS
from .ring_guess import Motion
from .ring_search import Sweep

_KINDS = {CYLINDER: SurfaceKind.CYLINDER, CONE: SurfaceKind.CONE, TORUS: SurfaceKind.TORUS}
_NEAR, _WIDE = 500, 8000
"""How many facets to fit a surface among, and to guess an axis from."""

_GOOD = 1e-3
"""Radians of standard deviation that are not worth a second opinion."""

_DEVIATIONS = 3
"""Standard deviations in a tolerance."""


def feature_at(facets: Facets, facet: int) -> Work[Feature | None]:
    """None on a curved surface that has no single axis."""
    if not facets.areas[facet]:
        return None
    yield 0
    shell = nearest_in_shell(facets, facet, _WIDE)
    near = Neighborhood(facets, shell[:_NEAR])
    region = yield from portion(region_growing.best_region(near), 0, 2)
    if region and region.kind == SPHERE:
        # The rings at a torus's equator lie on a sphere too, as can a flat face's outline.
        guess = ring_guess.from_copies(facets, shell)
        if guess and (sweep := (yield from _rings(facets, facet, guess, proven=True))):
            return _of_sweep(facets, sweep)
        return _flat(facets, near, whole=False) if near.corners.starts[1] > 4 else None
    if region and _settles_it(near, region):
        return _of_region(facets, near, region)

    for propose, proven in ((ring_guess.from_copies, True), (ring_guess.from_normals, False)):
        yield 0.5
        guess, sweep = propose(facets, shell), None
        if guess and (sweep := (yield from _rings(facets, facet, guess, proven))):
            break
    if guess and not (sweep or region):
        region = region_growing.cylinder_about(near, guess.direction, guess.origin)
    if region and not (sweep and _outweighs(sweep, region)):
        return _of_region(facets, near, region)

    flat = _flat(facets, near, whole=len(shell) <= _NEAR)
    swept = _of_sweep(facets, sweep) if sweep else None
    if not (flat and swept):
        return flat or swept
    # A plane has rings about any of its normals.
    doubt = 1e-3 + 3 * flat.tolerance + swept.tolerance
    return flat if length(cross(flat.direction, swept.direction)) < doubt else swept


def flat_feature(facets: Facets, facet: int) -> Feature:
    """The facet as a flat face, whatever it is part of."""
    patch = facets.patch(np.array([facet]))
    return Feature(SurfaceKind.FLAT, facets.normals[facet], facets.centers[facet], patch)


def _rings(facets: Facets, facet: int, guess: Motion, proven: bool) -> Work[Sweep | None]:
    return portion(ring_search.sweep_about(facets, facet, guess, proven=proven), 1, 2)


def _settles_it(near: Neighborhood, region: Region) -> bool:
    """One segment of a beveled rim is an exact cylinder too, but the surface goes on beside it."""
    is_strip = near.beside(region.members, SHARP).sum() > region.members.sum()
    return len(region.points) >= AMPLE and region.deviation < _GOOD and not is_strip


def _outweighs(sweep: Sweep, region: Region) -> bool:
    """Whether it has the same axis more accurately, or shows that the region fits by chance."""
    surface = region.surface
    is_parallel = abs(sweep.motion.direction @ surface.direction) > 0.999
    if is_parallel and abs(surface.radius - sweep.radius) < 0.01 * sweep.radius:
        return sweep.deviation < region.deviation / 2
    # Vertices that were snapped to a grid fit small circles exactly.
    is_clean = sweep.noise < 0.003 * sweep.radius and sweep.deviation < _GOOD
    # The beveled edges of a box go round too, but in only four steps.
    is_segment = np.ptp(region.points @ surface.direction) < 0.8 * sweep.radius or is_parallel
    is_larger = len(sweep.facets) > 3 * int(region.members.sum())
    return is_larger and (bool(is_clean and is_segment) or not region.exact)


def _flat(facets: Facets, near: Neighborhood, whole: bool) -> Feature | None:
    members = flat_faces.flat_face(near)
    # What fills the neighborhood may curve beyond it.
    if members is None or (not whole and members.mean() > 0.9):
        return None
    normal, center, tilt = flat_faces.plane_of(near, members)
    return Feature(
        SurfaceKind.FLAT, normal, center, facets.patch(near.ids[members]), 0.0, _stated(tilt)
    )


def _of_region(facets: Facets, near: Neighborhood, region: Region) -> Feature:
    surface = region.surface
    heights = (region.points - surface.origin) @ surface.direction
    return Feature(
        _KINDS[region.kind],
        canonical_direction(surface.direction),
        surface.origin + surface.direction * (heights.min() + heights.max()) / 2,
        facets.patch(near.ids[region.members]),
        float(surface.radius),
        _stated(_DEVIATIONS * region.deviation),
    )


def _of_sweep(facets: Facets, sweep: Sweep) -> Feature:
    motion = sweep.motion
    kind = SurfaceKind.ROUND
    if sweep.is_cylinder:
        kind = SurfaceKind.CYLINDER
    elif motion.is_thread:
        kind = SurfaceKind.THREAD
    return Feature(
        kind,
        canonical_direction(motion.direction),
        motion.origin,
        facets.patch(sweep.facets),
        sweep.radius,
        _stated(_DEVIATIONS * sweep.deviation),
    )


def _stated(tolerance: float) -> float:
    """Within a ten-thousandth of a radian, a fit counts as exact."""
    return tolerance if tolerance > 1e-4 else 0.0
