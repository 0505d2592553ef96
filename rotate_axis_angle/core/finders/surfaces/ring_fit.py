"""Fit an axis to vertices that are sorted into rings, with no model of the complete profile.

Seen from the right axis, all of a lathed or threaded surface falls on one profile curve. Each ring
covers a short piece of that curve, and gets a cubic of its own. Gauss-Newton steps then move the
axis until the vertices lie on the cubics.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...vectors import Floats, Ints, length, unit
from .motion import Motion, Positions
from .revolution_fit import RADII_PER_RADIAN

_EXPECTED_CUBIC = np.array([np.inf, 0.3, 0.5, 0.3])
"""In ring widths: the likely size of each term. One row of vertices alone cannot determine them."""

_EXPECTED_MOVE, _NO_MOVE = 0.2, 1e-9
"""In radians, or in radii: the likely size of a step, and that for an unknown that is held."""

_FIRST_NOISE, _FIRST_OUTLIER = 0.01, 5
"""The first step assumes so many radii of noise, and halves a weight at so many times that."""

_OUTLIER = 2
"""In standard deviations: the residual that halves the weight of a point in the later steps."""

_MAX_SQUARED_RESIDUAL, _NEVER_AN_OUTLIER = 20, 1e-4
"""For a ring's noise, squared residuals are cut off at so many medians, but not below so many
radii. A few vertices of a neighboring surface then do not spoil it."""

_MIN_VARIANCE_RATIO = 0.25
"""As a share of the median ring's. A ring that happens to be clean must not outweigh the rest."""

_MIN_NOISE = 1e-6
"""In radii: the noise that float32 leaves in an exact ring."""

_CUBIC_TERMS, _MOVES = 4, 5
"""The unknowns of each ring, and those of the motion: two shifts, two tilts and the advance."""


class Rings:
    """Points that are listed ring by ring. A vertex on a crease is in two rings.

    `ring_of` (n,) numbers the ring of each point. `normals` (n, 2) are in the plane of the profile.
    `width` is the length of the piece of the profile that one ring covers.
    """

    def __init__(self, points: Floats, ring_of: Ints, normals: Floats, width: float) -> None:
        self.points = points
        self.ring_of = ring_of
        self.outward, self.upward = normals.T
        """For each point, the parts of the mean normal of its ring."""
        self.width = width
        self.sizes = np.bincount(ring_of)
        self.starts = self.sizes.cumsum(dtype=np.int64) - self.sizes

    def sums(self, values: Floats) -> Floats:
        """Return each ring's sum of values that are given for each point, along the last axis."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def centered(self, values: Floats) -> Floats:
        """Return each point's value, less the mean of its ring."""
        centered: Floats = values - (self.sums(values) / self.sizes)[self.ring_of]
        return centered

    def medians(self, values: Floats) -> Floats:
        """Return, for each point, the median value of its ring."""
        middles = np.lexsort([values, self.ring_of])[self.starts + self.sizes // 2]
        medians: Floats = values[middles][self.ring_of]
        return medians


@dataclass(frozen=True)
class RingFit:
    """A fitted motion. The arrays have a value for each point of the rings."""

    motion: Motion
    azimuths: Floats
    residuals: Floats
    noise: Floats
    """The RMS residual of the point's ring, without outliers."""
    deviation: float
    """The standard deviation of the axis, in radians."""
    last_step: float
    """The radians by which the axis was still moving."""


def fit(rings: Rings, motion: Motion, radius: float, steps: int, *, hold_axis: bool) -> RingFit:
    """Return the fit of the rings after `steps` steps that start from `motion`.

    `radius` is the distance of the seed from the axis. With `hold_axis`, only the cubics are
    fitted.
    """
    move_prior = _move_prior(motion, radius, hold_axis)
    cubic_prior = np.diag((_EXPECTED_CUBIC * rings.width) ** -2)
    slopes = np.zeros(len(rings.points))
    weights = None
    for _ in range(steps):
        # In each ring, the offset from the profile is a cubic of the position along it.
        positions = motion.locate(rings.points)
        offsets = rings.centered(rings.outward * positions.rho + rings.upward * positions.h)
        along = rings.centered(rings.outward * positions.h - rings.upward * positions.rho)
        along /= rings.width
        if weights is None:
            outliers = (offsets - rings.medians(offsets)) / _FIRST_OUTLIER
            weights = 1 / ((_FIRST_NOISE * radius) ** 2 + outliers**2)
        # For n points, `rows` is (10, n): four powers, the effects of five moves, and the offsets.
        powers = np.array([np.ones_like(along), along, along**2, along**2 * along])
        rows = np.array([*powers, *_move_effects(rings, motion, positions, slopes), offsets])

        # Whatever a ring's cubic can absorb, of the offsets or of a move, is no evidence.
        products = rings.sums((powers * weights)[:, None] * rows).transpose(2, 0, 1)
        power_products, other_products = products[..., :_CUBIC_TERMS], products[..., _CUBIC_TERMS:]
        inverses = np.linalg.inv(power_products + cubic_prior)
        cubics = (inverses @ other_products)[rings.ring_of]
        remainders = rows[_CUBIC_TERMS:] - np.einsum("in,nij->jn", powers, cubics)
        effects, offsets = remainders[:_MOVES], remainders[_MOVES]

        # One Gauss-Newton step moves the axis, by what the cubics have left unexplained.
        covariance = np.linalg.inv((effects * weights) @ effects.T + move_prior)
        move = covariance @ ((effects * weights) @ offsets)
        motion = _moved(motion, move)
        residuals = offsets - move @ effects
        _, linear, quadratic, cubic = (cubics @ np.append(-move, 1)).T
        slopes = (linear + along * (2 * quadratic + 3 * along * cubic)) / rings.width

        # Rough rings and outliers count less in the next step. The prior holds back the terms that
        # a ring cannot determine, so `fitted_terms` is between 1 and 4 for each ring.
        fitted_terms = np.einsum("kij,kji->k", inverses, power_products)
        variances = _ring_variances(rings, residuals, fitted_terms, radius)
        least_variance = _MIN_VARIANCE_RATIO * np.median(variances) + (_MIN_NOISE * radius) ** 2
        trusted_variances = np.maximum(variances, least_variance)[rings.ring_of]
        weights = 1 / (trusted_variances + (residuals / _OUTLIER) ** 2)

    shift_variance = covariance.diagonal()[:2].sum() / (RADII_PER_RADIAN * radius) ** 2
    tilt_variance = covariance.diagonal()[2:4].sum()
    return RingFit(
        motion,
        positions.azimuths,
        residuals,
        noise=np.sqrt(variances + (_MIN_NOISE * radius) ** 2)[rings.ring_of],
        deviation=float(np.sqrt(max(tilt_variance, shift_variance))),
        last_step=float(length(move[2:4])),
    )


def _move_prior(motion: Motion, radius: float, hold_axis: bool) -> Floats:
    """Return the matrix that keeps each step near its expected size, where the rings say little."""
    expected = np.array([radius, radius, 1.0, 1.0, radius])
    if not motion.advance:
        expected[-1] *= _NO_MOVE
    if hold_axis:
        return np.diag((_NO_MOVE * expected) ** -2)
    return np.diag((_EXPECTED_MOVE * expected) ** -2)


def _ring_variances(rings: Rings, residuals: Floats, fitted_terms: Floats, radius: float) -> Floats:
    """Return the variance of each ring's residuals, allowing for the terms that were fitted."""
    squares = residuals**2
    limits = _MAX_SQUARED_RESIDUAL * rings.medians(squares) + (_NEVER_AN_OUTLIER * radius) ** 2
    spare_points = np.maximum(rings.sizes - 1 - fitted_terms, 1)
    variances: Floats = rings.sums(np.minimum(squares, limits)) / spare_points
    return variances


def _move_effects(
    rings: Rings, motion: Motion, positions: Positions, slopes: Floats
) -> list[Floats]:
    """Return how much each of the five moves lessens each point's residual.

    `slopes` are those of the cubics at the points. They tilt each ring's mean normal.
    """
    azimuths, rho, h = positions
    outward = rings.outward + slopes * rings.upward
    upward = rings.upward - slopes * rings.outward
    sideways = -upward * motion.advance / rho
    cosines, sines = np.cos(azimuths), np.sin(azimuths)
    normal_x = outward * cosines - sideways * sines
    normal_y = outward * sines + sideways * cosines
    z = h + motion.advance * azimuths
    return [
        normal_x,
        normal_y,
        z * normal_x - upward * rho * cosines,
        z * normal_y - upward * rho * sines,
        upward * azimuths,
    ]


def _moved(motion: Motion, move: Floats) -> Motion:
    """Return the motion after a step. A rotation stays a rotation."""
    across = motion.basis[:2]
    advance = motion.advance
    if advance:
        advance = advance + move[4]
    return replace(
        motion,
        origin=motion.origin + move[:2] @ across,
        direction=unit(motion.direction + move[2:4] @ across),
        advance=advance,
    )
