"""Fit an axis to vertices that are sorted into rings, with no model of the whole profile.

Seen from the right axis, all of a lathed or threaded surface falls on one curve in the plane of
distance ρ and height h. Each ring covers a short piece of that curve and gets a cubic of its own.
Gauss-Newton steps then move the axis until the vertices lie on the cubics.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...vectors import Floats, Ints, length, unit
from .ring_guess import Motion

_EXPECTED = np.array([np.inf, 0.3, 0.5, 0.3])
"""How large a cubic's terms may be, in ring widths. A single row of vertices cannot tell."""


@dataclass(frozen=True)
class Rings:
    points: Floats
    """Ring by ring. A vertex on a crease is in two."""
    ring_of: Ints
    starts: Ints
    sizes: Ints
    facing: Floats
    """(2, n): the outward and upward parts of the normal of each point's ring."""
    width: float

    def sums(self, values: Floats) -> Floats:
        """For each ring, over the last axis."""
        return np.add.reduceat(values, self.starts, axis=-1)

    def medians(self, values: Floats) -> Floats:
        """For each point, that of its ring."""
        middles = np.lexsort([values, self.ring_of])[self.starts + self.sizes // 2]
        medians: Floats = values[middles][self.ring_of]
        return medians


@dataclass(frozen=True)
class RingFit:
    motion: Motion
    bearings: Floats
    misses: Floats
    noise: Floats
    """For each point, the RMS miss of its ring, without outliers."""
    deviation: float
    """The standard deviation of the axis: radians of tilt, or radii of shift."""
    last_step: float
    """The radians by which it was still moving."""


def fit(rings: Rings, motion: Motion, radius: float, steps: int, fixed: bool) -> RingFit:
    """If the axis is `fixed`, only the cubics are fitted."""
    ring_of, (out, up) = rings.ring_of, rings.facing
    # The axis can shift and tilt in two ways each, and a thread's pitch can change.
    free = np.array([radius, radius, 1, 1, radius if motion.pitch else 1e-9 * radius])
    stiffness = np.diag((free * (1e-9 if fixed else 0.2)) ** -2)
    ridge = np.diag((_EXPECTED * rings.width) ** -2)
    rows = np.ones((10, len(ring_of)))
    slope = np.zeros(len(ring_of))
    for step in range(steps):
        bearings, rho, h = motion.locate(rings.points)
        place = np.array([out * rho + up * h, (out * h - up * rho) / rings.width])
        off, along = place - (rings.sums(place) / rings.sizes)[:, ring_of]
        if not step:
            weights = 1 / ((0.01 * radius) ** 2 + ((off - rings.medians(off)) / 5) ** 2)
        rows[1], rows[2], rows[3], rows[9] = along, along**2, along**2 * along, off
        rows[4:9] = _effects(motion, bearings, rho, h, out + slope * up, up - slope * out)

        # What each ring's cubic can take up of the misses and of each move is no evidence.
        products = rings.sums((rows[:4] * weights)[:, None] * rows).transpose(2, 0, 1)
        inverses = np.linalg.inv(products[..., :4] + ridge)
        cubics = (inverses @ products[..., 4:])[ring_of]
        rest = rows[4:] - np.einsum("in,nij->jn", rows[:4], cubics)
        normal = (rest[:5] * weights) @ rest.T
        covariance = np.linalg.inv(normal[:, :5] + stiffness)
        move = covariance @ normal[:, 5]
        motion, misses = _moved(motion, move), rest[5] - move @ rest[:5]
        _, first, second, third = (cubics @ np.append(-move, 1)).T
        slope = (first + along * (2 * second + 3 * along * third)) / rings.width

        squares = np.minimum(misses**2, 20 * rings.medians(misses**2) + (1e-4 * radius) ** 2)
        spare = rings.sizes - 1 - np.einsum("kij,kji->k", inverses, products[..., :4])
        variances = rings.sums(squares) / np.maximum(spare, 1)
        # A ring that happens to be clean must not outweigh the rest.
        floor = np.median(variances) / 4 + (1e-6 * radius) ** 2
        weights = 1 / (np.maximum(variances, floor)[ring_of] + misses**2 / 4)

    spread = covariance.diagonal()
    deviation = np.sqrt(max(spread[2:4].sum(), spread[:2].sum() / (3 * radius) ** 2))
    noise = np.sqrt(variances + (1e-6 * radius) ** 2)[ring_of]
    return RingFit(motion, bearings, misses, noise, float(deviation), float(length(move[2:4])))


def _effects(
    motion: Motion, bearings: Floats, rho: Floats, h: Floats, out: Floats, up: Floats
) -> tuple[Floats, ...]:
    """How much each move of the axis lessens the misses of points with these normals."""
    cosines, sines, z = np.cos(bearings), np.sin(bearings), h + motion.pitch * bearings
    sideways = -up * motion.pitch / rho
    x, y = out * cosines - sideways * sines, out * sines + sideways * cosines
    return x, y, z * x - up * rho * cosines, z * y - up * rho * sines, up * bearings


def _moved(motion: Motion, move: Floats) -> Motion:
    plane = motion.frame[:2]
    return replace(
        motion,
        direction=unit(motion.direction + move[2:4] @ plane),
        origin=motion.origin + move[:2] @ plane,
        pitch=motion.pitch + move[4] * bool(motion.pitch),
    )
