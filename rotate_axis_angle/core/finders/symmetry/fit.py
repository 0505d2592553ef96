"""Rotate the samples of a surface about a line, to test the line and to correct it.

The *order* of a symmetry is how often the part repeats in a full turn, or `ROUND` if any rotation
keeps it the same. A point's *height* is its signed distance from the surface, and not its Z.
"""

from typing import NamedTuple

import numpy as np

from ...axis import Axis
from ...rotation import rotation_matrix
from ...vectors import Bools, Floats, Ints, basis_from_z, cross, length, transform_vectors
from .order import ROUND
from .samples import Samples

_Z = np.array([0.0, 0.0, 1.0])

_MOST_MISS = 0.015
"""The share of the part's radius by which a rotated sample may miss the surface."""

_MOST_FACET_MISS = 0.06
"""The share of its own radius by which it may miss a round surface with coarse facets."""

_MOST_FACET_SLOPE = 0.3
"""How far the unit normal of such a facet may point along the rotation."""

_BULK_SHARE = 0.9
_MOST_BEYOND_BULK = 1.5
"""The part's radius counts as at most this many times the radius that holds that share of its area.
A thin arm on a gear would otherwise loosen the limits until 20 teeth pass for 21."""

_ROUNDNESS_TRIALS = 4
"""A sample is on a round surface if it stays on the surface after so many random rotations."""

_WEAKEST_CONSTRAINT = 1e-4
"""As a share of the strongest. The line is not moved in a way that the surface barely resists."""

_NEGLIGIBLE = 1e-9
"""As a share of the part's radius. It is added to values that must not be zero."""


class Shares(NamedTuple):
    """How much of a part's walls agrees with a symmetry. Walls are faces that look sideways."""

    fitting: float
    """The share that repeats or is round."""
    round: float


class AxisFit:
    """A line that may be the axis, with the samples in a space whose Z is that line."""

    def __init__(self, samples: Samples, axis: Axis, residual: float = 0.0) -> None:
        self.axis = axis
        self.residual = residual
        """The median distance by which the samples missed, in the step that gave this line."""
        self._samples = samples
        self._basis = basis_from_z(axis.direction)
        self.points = (samples.points - axis.pivot) @ self._basis
        self.normals = samples.normals @ self._basis
        self._radii = length(self.points[:, :2])
        bulk_radius = np.quantile(self._radii, _BULK_SHARE)
        self._part_radius = float(min(self._radii.max(), _MOST_BEYOND_BULK * bulk_radius))
        self._rng = np.random.default_rng(0)

    def corrected(self, order: int, search_distance: float, count: int) -> "AxisFit":
        """Return the fit after one Gauss-Newton step that makes rotated samples meet the surface.

        It uses `count` samples on walls. `search_distance` is a share of the part's radius.
        """
        # Faces square to the axis fix its direction, so some samples come from anywhere. They say
        # nothing of how far off center the line is, and so are left out of the residual.
        # The samples are in random order, so the first ones are spread over the whole surface.
        chosen = np.concatenate([self._on_walls(count), np.arange(count // 2, dtype=np.intp)])
        rotations = self._random_rotations(order, len(chosen))
        heights, normals = self._heights_after(chosen, rotations, search_distance)
        found = np.isfinite(heights)
        wall_heights = heights[:count][found[:count]]
        if not len(wall_heights):
            return self
        residual = float(np.median(np.abs(wall_heights))) + _NEGLIGIBLE * self._part_radius

        heights = heights[found]
        jacobian = self._jacobian(self.points[chosen[found]], rotations[found], normals[found])
        # Flaws, such as a keyway, count little.
        weights = 1 / (1 + (heights / (2 * residual)) ** 2)
        step, *_ = np.linalg.lstsq(
            jacobian * weights[:, None], -heights * weights, rcond=_WEAKEST_CONSTRAINT
        )
        tilt_about_x, tilt_about_y, shift_x, shift_y = step
        direction = self._basis @ (tilt_about_y, -tilt_about_x, self._part_radius)
        pivot = self.axis.pivot + self._basis @ (shift_x, shift_y, 0.0)
        return AxisFit(self._samples, Axis(direction, pivot), residual)

    def shares(self, order: int, count: int) -> Shares:
        """Return how much of the walls agrees with an order, measured on `count` samples."""
        chosen = self._on_walls(count)
        is_round = self._are_round(chosen)
        # A half turn is weak evidence, so a roughly round sample must really repeat to count.
        fits = is_round & (order != 2)
        if order != ROUND:
            rotations = self._random_rotations(order, count)
            heights, _ = self._heights_after(chosen, rotations, _MOST_MISS)
            fits |= np.abs(heights) <= _MOST_MISS * self._part_radius
        return Shares(float(fits.mean()), float(is_round.mean()))

    def _jacobian(self, points: Floats, rotations: Floats, normals: Floats) -> Floats:
        """Return how each rotated point's height changes as the line tilts and shifts.

        The columns are for tilts about X and Y, as lengths at the part's radius, and for shifts
        along X and Y. Moving the line is like moving the point back, rotating, and moving it again.
        """
        rotated_points = transform_vectors(rotations, points)
        unrotated_normals = transform_vectors(rotations.swapaxes(1, 2), normals)
        tilts = cross(rotated_points, normals) - cross(points, unrotated_normals)
        shifts = normals - unrotated_normals
        return np.hstack([tilts[:, :2] / self._part_radius, shifts[:, :2]])

    def _are_round(self, chosen: Ints) -> Bools:
        """Return which samples stay on the surface in any rotation, or in a screw motion."""
        # A normal's moment about the axis is its part along the rotation, times the radius.
        moments = cross(self.points[chosen], self.normals[chosen])[:, 2]
        is_facet = np.abs(moments) <= _MOST_FACET_SLOPE * self._radii[chosen]
        is_round = self._stay_on_surface(chosen, is_facet, lead=0.0)

        # On a thread, a normal's moment about the axis is its Z times minus the lead. This is
        # the least-squares lead. Adding 1 keeps it near 0 if hardly any normal has a Z.
        rest = is_facet & ~is_round
        normal_z = self.normals[chosen[rest], 2]
        lead = -(moments[rest] @ normal_z) / (normal_z @ normal_z + 1)
        is_round[rest] = self._stay_on_surface(chosen[rest], is_facet[rest], lead)
        return is_round

    def _stay_on_surface(self, chosen: Ints, is_facet: Bools, lead: float) -> Bools:
        """Return which samples stay on the surface as they rotate and rise by `lead` per radian."""
        facet_misses = np.where(is_facet, _MOST_FACET_MISS * self._radii[chosen], 0.0)
        allowed = np.maximum(_MOST_MISS * self._part_radius, facet_misses)
        miss_counts = np.zeros(len(chosen), np.intp)
        for angles in self._rng.uniform(-np.pi, np.pi, (_ROUNDNESS_TRIALS, len(chosen))):
            points = transform_vectors(rotation_matrix(_Z, angles), self.points[chosen])
            points[:, 2] += lead * angles
            heights, _ = self._heights(points, np.zeros_like(points), _MOST_FACET_MISS)
            miss_counts += np.abs(heights) > allowed
        # A sample on a facet may miss once, by landing in a keyway.
        stay: Bools = (miss_counts == 0) | (is_facet & (miss_counts == 1))
        return stay

    def _on_walls(self, count: int) -> Ints:
        """Return samples, preferring those that are far out and look sideways.

        The top of any plate rotates onto itself, and so says nothing about a symmetry.
        """
        weights = length(self.normals[:, :2]) * self._radii + _NEGLIGIBLE * self._part_radius
        totals = np.cumsum(weights)
        shares = (np.arange(count, dtype=np.float64) + 0.5) / count
        chosen: Ints = np.searchsorted(totals, shares * totals[-1])
        return chosen

    def _random_rotations(self, order: int, count: int) -> Floats:
        """Return matrices (count, 3, 3) that would each take a part of this order onto itself."""
        if order == ROUND:
            full_turns = self._rng.random(count)
        else:
            full_turns = self._rng.integers(1, order, count) / order
        return rotation_matrix(_Z, 2 * np.pi * full_turns)

    def _heights_after(
        self, chosen: Ints, rotations: Floats, search_distance: float
    ) -> tuple[Floats, Floats]:
        """Rotate each chosen sample by its own matrix, and return what `_heights` does for it."""
        points = transform_vectors(rotations, self.points[chosen])
        normals = transform_vectors(rotations, self.normals[chosen])
        return self._heights(points, normals, search_distance)

    def _heights(
        self, points: Floats, normals: Floats, search_distance: float
    ) -> tuple[Floats, Floats]:
        """Return each point's height over the surface, and the surface's normal there.

        All vectors are in the line's space. A height is infinite if there is no surface within
        `search_distance`, which is a share of the part's radius. Surface that faces like the
        point's own normal is preferred, unless that normal is zero.
        """
        heights, surface_normals = self._samples.heights(
            points @ self._basis.T + self.axis.pivot,
            normals @ self._basis.T,
            search_distance * self._part_radius,
        )
        return heights, surface_normals @ self._basis
