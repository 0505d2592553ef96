"""The axis of any surface that goes round one: lathed, threaded, subdivided, scanned or worn."""

from dataclasses import dataclass

import numpy as np

from ...progress import Work
from ...vectors import Floats, Ints, length
from . import ring_fit
from .facets import STEEP, Facets
from .neighborhood import Neighborhood
from .region_evidence import is_on_a_sphere
from .ring_band import Band, along_path, band_of
from .ring_fit import RingFit
from .ring_guess import Motion

_LOOSEST = 0.012
"""Radians of standard deviation that an axis may have."""

_GAPS = np.radians([50, 100, 250])
"""The wider the gap in a ring, the better the rest of it must be."""

_ROUGHEST = np.array([0.06, 0.01, 2e-4])
"""For each gap, the noise that a ring may have, as a share of its radius."""

_WIDEST = np.array([0.6, 0.2, 0.2])
"""For each gap, the seed's skew at its corners. A chord across the gap has its ends on the ring."""


@dataclass(frozen=True)
class Sweep:
    motion: Motion
    """Its origin is level with the middle of the seed's rings."""
    radius: float
    deviation: float
    noise: float
    facets: Ints
    is_cylinder: bool


def sweep_about(facets: Facets, seed: int, motion: Motion, *, proven: bool) -> Work[Sweep | None]:
    """Verify that the surface goes round a guessed axis, and improve that unless it is `proven`."""
    near = along_path(facets, seed, motion)
    shell = facets.shells[near.ids] == facets.shells[seed]
    # The rings are only as good as the axis that they were sorted by.
    for attempt in range(3):
        yield attempt / 3
        _, (radius,), (height,) = motion.locate(near.centers[:1])
        before = motion.slid(height)
        if not (sorted_anew := band_of(near, shell, before, wrinkled=proven)):
            return None
        band = sorted_anew
        fit = ring_fit.fit(band.rings, before, radius, steps=3 if attempt else 2, fixed=proven)
        motion = fit.motion
        noise, gap = _noise(band, fit), _gap(near, band, motion)
        roughest = radius * _at(gap, _ROUGHEST)
        if fit.deviation > 2 * _LOOSEST or noise > 3 * roughest + 0.01 * radius or not roughest:
            return None
        if proven or (attempt and length(motion.direction - before.direction) < 0.01):
            break

    # Round a closed ring, errors of shape cancel. Along an open one they tilt the axis.
    deviation = fit.deviation * max(gap / _GAPS[0], 1) ** 2 + fit.last_step
    if deviation > _LOOSEST or noise > roughest:
        return None
    if not motion.is_thread and _has_lobes(band, fit, radius):
        return None
    if not _is_typical(
        near, band, fit, radius, None if proven or motion.is_thread else _at(gap, _WIDEST)
    ):
        return None
    points = band.rings.points[band.inner]
    size = np.ptp(points, axis=0).max() / 2
    # Wrinkles about a proven axis are no excuse for a sphere that misses.
    errors = fit.noise[band.inner].clip(1e-4 * size, 0.002 * size if proven else None)
    if is_on_a_sphere(near, band.members, points, motion.direction, motion.origin, errors):
        return None

    _, rho, h = motion.locate(band.rings.points[band.own])
    is_cylinder = bool(rho.std() <= 1.5 * noise < np.ptp(h) / 4)
    motion = motion.slid((h.min() + h.max()) / 2)
    return Sweep(motion, float(rho.mean()), deviation, noise, near.ids[band.members], is_cylinder)


def _at(gap: float, limits: Floats) -> float:
    return float(np.exp(np.interp(gap, _GAPS, np.log(limits), right=-np.inf)))


def _noise(band: Band, fit: RingFit) -> float:
    """That of the seed's rings. Where a thread runs out, its other turns stand in for them."""
    if fit.motion.is_thread:
        return float(np.median(fit.noise[band.inner]))
    return float(np.sqrt(np.mean(fit.noise[band.own] ** 2)))


def _gap(near: Neighborhood, band: Band, motion: Motion) -> float:
    """The widest angle without a facet that is joined to the seed, in its rings or its thread."""
    joined = near.joined_to_seed(band.members, STEEP)
    chosen = np.flatnonzero(joined) if motion.is_thread else band.fellows[joined[band.fellows]]
    bearings = np.sort(motion.locate(near.centers[chosen])[0])
    return float(np.diff(bearings, append=bearings[:1] + 2 * np.pi).max(initial=0)) or 2 * np.pi


def _is_typical(
    near: Neighborhood, band: Band, fit: RingFit, radius: float, widest: float | None
) -> bool:
    """Whether the seed is one narrow facet among its like, and not a flat on a shaft or a prism.

    Among wrinkles and on a thread, where `widest` is None, it need only be narrow.
    """
    vertices, owners = near.corners.gather(band.fellows)
    bearings, rho, _ = fit.motion.locate(near.points[vertices])
    skew = fit.motion.split(near.normals[band.fellows[owners]], bearings, rho)[2]
    # Next to the axis, a corner has no bearing to speak of.
    skew, bearings = np.array([np.abs(skew), bearings]) * (rho > 0.1 * radius)
    own, arc = skew[owners == 0].max(), np.ptp(bearings[owners == 0])
    if widest is None:
        return bool(own < 0.7 and arc < 0.65)
    areas = near.areas[band.fellows[owners]] * (owners > 0) + 1e-100
    usual = np.sqrt(np.average(skew**2, weights=areas))
    miss = np.abs(fit.misses[band.seed]).max(initial=0)
    is_on_rings = miss <= 5 * fit.noise[band.own].max() + 1e-3 * radius
    return bool(
        is_on_rings and arc < 1.7 and usual < 0.4 and own <= min(widest, 2.7 * usual + 0.01)
    )


def _has_lobes(band: Band, fit: RingFit, radius: float) -> bool:
    """Whether the misses are two, three or four slow waves, as on an oval or a rounded box."""
    rings = band.rings
    counted = band.inner[rings.starts] & (rings.sizes >= 12)
    waves = np.arange(2, 5)[:, None] * fit.bearings
    parts = rings.sums(np.concatenate([np.cos(waves), np.sin(waves)]) * fit.misses)[:, counted]
    sizes, totals = rings.sizes[counted], rings.sums(fit.misses**2)[counted]
    # Noise alone would put six points' worth into these waves.
    excess = ((2 * (parts**2).sum(axis=0) - 6 * totals) / (sizes - 6)).sum()
    # On the top of a bump, a slight miss is a large change of radius.
    harmless = 0.002 * radius * np.mean(rings.facing[0, band.inner] ** 2)
    return bool(excess > max(0.55 * totals.sum(), sizes.sum() * harmless**2))
