"""The axis of any surface that goes around one: lathed, threaded, subdivided, scanned or worn.

The package's docstring explains the words seed, shell, ring, skew and deviation. A `Band` is all
the rings along the path that the seed takes around the axis.
"""

import numpy as np

from ...progress import Work
from ...vectors import Floats, length
from . import ring_fit
from .attempts import require, require_at_most
from .facets import STEEP, Facets
from .feature import SurfaceKind
from .fit import Fit
from .motion import Motion
from .neighborhood import Neighborhood
from .ring_band import Band, along_path, band_of
from .ring_fit import RingFit
from .spheres import is_on_a_sphere

_MAX_DEVIATION = 0.012
"""In radians. A remeshed bore that is a few voxels wide comes close to this."""

_GAPS = np.radians([50, 100, 250])
"""Angles that a ring leaves open. The wider the gap, the better the rest of the ring must be."""

_MAX_NOISE_AT_GAPS = np.array([0.06, 0.01, 2e-4])
"""For each of the gaps, in radii. Any free-form surface fits a short arc roughly."""

_MAX_SEED_SKEW_AT_GAPS = np.array([0.6, 0.2, 0.2])
"""For each of the gaps. A flat that closes the gap has its corners on the ring, but more skew."""

_MAX_ROUNDS, _FIRST_STEPS, _LATER_STEPS = 3, 2, 3
"""How often the rings are sorted, and the steps of the fit in the first round and the others."""

_SETTLED = 0.01
"""In radians. If a round tilts the axis by less, the rings would be sorted the same way again."""

_HOPELESS_DEVIATION, _HOPELESS_NOISE_RATIO, _HOPELESS_NOISE = 2 * _MAX_DEVIATION, 3, 0.01
"""For speed, a fit is given up early beyond this deviation, or this multiple of the allowed noise
plus so many radii."""

_NEAR_AXIS = 0.1
"""In radii. So near the axis, as at the tip of a cone, a corner has no meaningful azimuth."""

_MAX_WRINKLE_WIDTH = 0.65
"""In radians of azimuth, among wrinkles or on a thread. The side of a beveled hexagon is wider."""

_MAX_USUAL_SKEW = 0.4
"""The RMS skew at the corners of a ring's facets. An octagon has 0.38, and a hexagon 0.5."""

_MAX_SKEW_RATIO, _LEAST_SKEW = 2.7, 0.01
"""The seed may have this multiple of the usual skew, plus so much. A flat on a shaft has more."""

_MAX_SEED_RESIDUAL, _LEAST_RESIDUAL = 5, 1e-3
"""The seed's corners may miss their rings by this multiple of the noise, plus so many radii."""

_LOBE_COUNTS = np.array([2.0, 3.0, 4.0])
"""Waves in a full turn: those of an oval, a rounded triangle and a rounded box."""

_MIN_LOBE_POINTS = 12
"""A ring with fewer points cannot tell lobes from noise."""

_MAX_LOBE_SHARE, _HARMLESS_LOBES = 0.55, 0.002
"""Lobes may make up this share of the squared residuals, or be so many radii high."""

_SPHERE_NOISE, _WRINKLED_SPHERE_NOISE = 1e-4, 0.002
"""As shares of the size: the least noise to allow a sphere, and the most that wrinkles excuse."""

_CYLINDER_SPREAD, _CYLINDER_LENGTH = 1.5, 6
"""In multiples of the noise: the most that a cylinder's radius varies, and its least length."""


def fit_rings(facets: Facets, seed: int, guess: Motion, *, is_exact: bool) -> Work[Fit]:
    """Return the surface that goes around a guessed axis, or raise `Rejection`.

    The axis is improved, unless the guess `is_exact`. An exact guess comes from the symmetry of a
    subdivided mesh, so the wrinkles that subdivision leaves are then allowed.
    """
    near = along_path(facets, seed, guess)
    in_shell = facets.shells[near.ids] == facets.shells[seed]
    motion = guess
    # The rings are only as good as the axis that they were sorted by, so they are sorted again.
    for round_number in range(_MAX_ROUNDS):
        yield round_number / _MAX_ROUNDS
        _, (radius,), (height,) = motion.locate(near.centers[:1])
        start = motion.with_origin_at(height)
        band = band_of(near, in_shell, start, is_wrinkled=is_exact)
        steps = _LATER_STEPS
        if round_number == 0:
            steps = _FIRST_STEPS
        fit = ring_fit.fit(band.rings, start, radius, steps, hold_axis=is_exact)
        motion = fit.motion

        gap = _widest_gap(near, band, motion)
        require_at_most(gap, _GAPS[-1], "too much of the ring is missing")
        noise = _noise(band, fit) / radius
        max_noise = _limit_at(gap, _MAX_NOISE_AT_GAPS)
        require_at_most(fit.deviation, _HOPELESS_DEVIATION, "the axis is far too uncertain")
        hopeless_noise = _HOPELESS_NOISE_RATIO * max_noise + _HOPELESS_NOISE
        require_at_most(noise, hopeless_noise, "the rings are far too rough")
        if is_exact or (round_number and length(motion.direction - start.direction) < _SETTLED):
            break

    # Around a closed ring, errors of shape cancel. Along an open ring, they tilt the axis.
    deviation = fit.deviation * max(gap / _GAPS[0], 1) ** 2 + fit.last_step
    require_at_most(deviation, _MAX_DEVIATION, "the axis of the rings is too uncertain")
    require_at_most(noise, max_noise, "the rings are too rough for the gap in them")
    if not motion.is_thread:
        require(not _has_lobes(band, fit, radius), "the rings have lobes, as on an oval")
    _require_typical_seed(near, band, fit, radius, gap, is_wrinkled=is_exact or motion.is_thread)
    require(not _is_sphere(near, band, fit, is_wrinkled=is_exact), "the rings are on a sphere")
    return _fit_of(near, band, motion, noise * radius, deviation)


def _fit_of(near: Neighborhood, band: Band, motion: Motion, noise: float, deviation: float) -> Fit:
    """Describe the surface that the seed's rings lie on."""
    _, rho, h = motion.locate(band.rings.points[band.in_seed_rings])
    kind = SurfaceKind.ROUND
    if rho.std() <= _CYLINDER_SPREAD * noise and np.ptp(h) > _CYLINDER_LENGTH * noise:
        kind = SurfaceKind.CYLINDER
    elif motion.is_thread:
        kind = SurfaceKind.THREAD
    return Fit(
        kind,
        motion.direction,
        pivot=motion.with_origin_at((h.min() + h.max()) / 2).origin,
        radius=float(rho.mean()),
        length=float(np.ptp(h)),
        facets=near.ids[band.members],
        noise=noise,
        deviation=deviation,
    )


def _limit_at(gap: float, limits: Floats) -> float:
    """Interpolate geometrically between limits that are given for each of the `_GAPS`."""
    return float(np.exp(np.interp(gap, _GAPS, np.log(limits))))


def _noise(band: Band, fit: RingFit) -> float:
    """Return the RMS residual of the seed's rings.

    A thread changes its profile toward its ends, so there it is the median of all windings.
    """
    if fit.motion.is_thread:
        return float(np.median(fit.noise[band.in_shell]))
    return float(np.sqrt(np.mean(fit.noise[band.in_seed_rings] ** 2)))


def _widest_gap(near: Neighborhood, band: Band, motion: Motion) -> float:
    """Return the widest angle of the seed's rings, or its thread, with no facet joined to it."""
    is_joined = near.joined_to_seed(band.members, STEEP)
    if motion.is_thread:
        chosen = np.flatnonzero(is_joined)
    else:
        chosen = band.seed_ring_facets[is_joined[band.seed_ring_facets]]
    if not len(chosen):
        return 2 * np.pi
    azimuths = np.sort(motion.locate(near.centers[chosen]).azimuths)
    return float(np.diff(azimuths, append=azimuths[0] + 2 * np.pi).max())


def _require_typical_seed(
    near: Neighborhood, band: Band, fit: RingFit, radius: float, gap: float, *, is_wrinkled: bool
) -> None:
    """Require that the seed is one narrow facet among many, and not a flat on a shaft or prism."""
    points, owners = near.corners.gather(band.seed_ring_facets)
    facets = band.seed_ring_facets[owners]
    positions = fit.motion.locate(near.points[points])
    is_off_axis = positions.rho > _NEAR_AXIS * radius
    skews = np.abs(fit.motion.split(near.normals[facets], positions).skew) * is_off_axis
    of_seed = facets == 0  # The seed is the first facet of a neighborhood.
    seed_skew = skews[of_seed].max()
    if is_wrinkled:
        seed_width = np.ptp((positions.azimuths * is_off_axis)[of_seed])
        require_at_most(seed_width, _MAX_WRINKLE_WIDTH, "the facet is too wide for a wrinkle")
        return

    residual = np.abs(fit.residuals[band.is_seed_corner]).max(initial=0)
    noise = fit.noise[band.in_seed_rings].max()
    max_residual = _MAX_SEED_RESIDUAL * noise + _LEAST_RESIDUAL * radius
    require_at_most(residual, max_residual, "the facet's corners are off the rings")
    usual_skew = np.sqrt(np.average(skews[~of_seed] ** 2, weights=near.areas[facets[~of_seed]]))
    require_at_most(usual_skew, _MAX_USUAL_SKEW, "the ring has too few sides to be round")
    max_skew = _limit_at(gap, _MAX_SEED_SKEW_AT_GAPS)
    require_at_most(seed_skew, max_skew, "the facet is too wide for an open ring")
    max_skew = _MAX_SKEW_RATIO * usual_skew + _LEAST_SKEW
    require_at_most(seed_skew, max_skew, "the facet is much wider than the rest of its ring")


def _has_lobes(band: Band, fit: RingFit, radius: float) -> bool:
    """Return whether the residuals are a few slow waves, as on an oval or a rounded box."""
    rings = band.rings
    is_counted = band.in_shell[rings.starts] & (rings.sizes >= _MIN_LOBE_POINTS)
    sizes = rings.sizes[is_counted]
    phases = _LOBE_COUNTS[:, None] * fit.azimuths
    waves = np.concatenate([np.cos(phases), np.sin(phases)])
    wave_squares = 2 * (rings.sums(waves * fit.residuals)[:, is_counted] ** 2).sum(axis=0)
    all_squares = rings.sums(fit.residuals**2)[is_counted]
    # `wave_squares / sizes` is the part of a ring's squared residuals that the waves explain. Noise
    # alone would put one point's share into each wave, so `excess` is what they explain beyond it.
    excess = ((wave_squares - len(waves) * all_squares) / (sizes - len(waves))).sum()
    # On the top of a bump, a slight residual means a large change of radius.
    harmless = _HARMLESS_LOBES * radius * np.mean(rings.outward[band.in_shell] ** 2)
    return bool(excess > max(_MAX_LOBE_SHARE * all_squares.sum(), sizes.sum() * harmless**2))


def _is_sphere(near: Neighborhood, band: Band, fit: RingFit, *, is_wrinkled: bool) -> bool:
    """Return whether a sphere fits the rings of the seed's shell as well as the axis does."""
    points = band.rings.points[band.in_shell]
    size = np.ptp(points, axis=0).max() / 2
    noise = np.maximum(fit.noise[band.in_shell], _SPHERE_NOISE * size)
    if is_wrinkled:
        noise = np.minimum(noise, _WRINKLED_SPHERE_NOISE * size)
    motion = fit.motion
    return is_on_a_sphere(near, band.members, points, motion.direction, motion.origin, noise)
