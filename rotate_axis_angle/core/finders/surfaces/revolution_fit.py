"""Fit cylinders, cones and tori to points, many candidates at a time.

The profile of each of these shapes is a line or a circle. For a given axis, the best profile is an
eigenvector. Gauss-Newton steps then move the axis. The fit is to vertices, because they lie on the
true surface, while the facets between them do not.

ρ is a point's distance from the axis, and h is its height along the axis.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from ...vectors import TINY, Floats, Ints, basis_from_z, dot, length


class RoundShape(IntEnum):
    """The shapes that can be fitted. The value is how many of ρ, h and ρ² + h² the profile uses."""

    CYLINDER = 1
    CONE = 2
    TORUS = 3

    @property
    def unknowns(self) -> int:
        """How many numbers a fit determines."""
        return AXIS_UNKNOWNS + self.value


AXIS_UNKNOWNS = 4
"""An axis can shift in two ways, and tilt in two."""

RADII_PER_RADIAN = 3
"""A shift of the axis by so many radii counts as much as a tilt by one radian."""

REFIT_STEPS = 3
"""Gauss-Newton steps that suffice from a start that is already close."""

_TIP = 0.05
"""As a share of the radius. So near the axis, as at the tip of a cone, there is no normal."""

_MIN_GAIN = 1e-3
"""The fit stops when a step would remove less than this share of the squared residuals."""

_MAX_STEP = 0.4
"""In radians, or in radii. From a rough guess, longer steps overshoot."""

_DAMPING = 1e-13
"""For each point. It keeps the step solvable where the points leave the axis free."""

_MIN_DISTANCE = 1e-12
"""As a share of the points' size. It is added to ρ, which is a divisor."""

_MAX_DROPPED_TERM = 0.05
"""In radians of slope. A profile with more taper or bend is not tried as a simpler shape."""

_SIMPLER_ERROR_RATIO, _SIMPLER_ERROR_ROUNDINGS = 1.5, 0.25
"""A simpler shape fits as well if its error is within this multiple, plus so much rounding."""


@dataclass(frozen=True)
class Revolutions:
    """One surface or a batch: a u + b h + c (u² + h²) + d = 0, where u = ρ − radius."""

    direction: Floats
    origin: Floats
    """The point of the axis that is level with the mean of the points."""
    radius: Floats
    """The mean distance of the points from the axis."""
    profile: Floats
    """The coefficients (a, b, c, d), scaled so that the left side is a distance."""
    error: Floats
    """The RMS residual, corrected for the number of unknowns."""
    sensitivity: Floats
    """The standard deviation of the axis, in radians, for each unit of `error`."""

    def __getitem__(self, rows: int | Ints) -> Self:
        return type(self)(*(field[rows] for field in vars(self).values()))

    def distances_and_normals(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the signed distances (..., n) of points (n, 3), and the surfaces' normals there.

        The normal is zero on the axis.
        """
        direction = self.direction[..., None, :]
        radius = self.radius[..., None]
        offsets = points - self.origin[..., None, :]
        h = dot(offsets, direction)
        arms = offsets - h[..., None] * direction
        rho = length(arms) + TINY
        u = rho - radius

        a, b, c, d = self.profile.T[..., None]
        distances = a * u + b * h + c * (u * u + h * h) + d
        outward, upward = a + 2 * c * u, b + 2 * c * h
        scale = (rho > _TIP * radius) / (np.hypot(outward, upward) + TINY)
        outward_parts = (scale * outward / rho)[..., None] * arms
        upward_parts = (scale * upward)[..., None] * direction
        return distances, outward_parts + upward_parts


def fit(
    shape: RoundShape, points: Floats, directions: Floats, origins: Floats, steps: int
) -> Revolutions:
    """Return the surfaces that fit k sets of points (k, n, 3), starting from k axes (k, 3)."""
    solver = _Solver(shape, points, directions, origins)
    solver.fit_profiles()
    for _ in range(steps):
        if not solver.move_axes():
            break
        solver.fit_profiles()
    return solver.surfaces()


def refit(
    shape: RoundShape, points: Floats, start: Revolutions, steps: int = REFIT_STEPS
) -> Revolutions:
    """Return the one surface that fits points (n, 3), starting from the axis of another."""
    return fit(shape, points[None], start.direction[None], start.origin[None], steps)[0]


def simplest(
    shape: RoundShape, points: Floats, surface: Revolutions, rounding: float
) -> tuple[RoundShape, Revolutions]:
    """Return the simplest shape that fits as well as this surface, and the fit of that shape.

    A simpler shape has a more accurate axis. `rounding` is the distance by which storing the mesh
    may have moved a point.
    """
    size = np.ptp(points, axis=0).max()
    while shape is not RoundShape.CYLINDER:
        _, taper, bend, _ = np.abs(surface.profile)
        dropped_term = taper
        if shape is RoundShape.TORUS:
            dropped_term = bend * size
        if dropped_term >= _MAX_DROPPED_TERM:
            break
        simpler = refit(RoundShape(shape - 1), points, surface)
        max_error = _SIMPLER_ERROR_RATIO * surface.error + _SIMPLER_ERROR_ROUNDINGS * rounding
        if simpler.error > max_error:
            break
        shape, surface = RoundShape(shape - 1), simpler
    return shape, surface


def depth(points: Floats) -> Floats:
    """Return the RMS distance of points (..., n, 3) from their best plane.

    This is the scale to judge a fit's error by, because a plane fits any patch this well.
    """
    offsets = points - points.mean(axis=-2, keepdims=True)
    covariances = offsets.swapaxes(-1, -2) @ offsets / points.shape[-2]
    least_variances: Floats = np.linalg.eigvalsh(covariances)[..., 0]
    return np.sqrt(np.abs(least_variances))


class _Solver:
    """The state of k fits. Each set of points is centered, and scaled to an RMS size of 1."""

    def __init__(
        self, shape: RoundShape, points: Floats, directions: Floats, origins: Floats
    ) -> None:
        fit_count, point_count, _ = points.shape
        self._shape = shape
        self._shares = np.full((point_count, 1), 1 / point_count)
        """Multiplying by this takes the mean over the points, faster than `mean` does."""
        self._means = self._shares[:, 0] @ points
        offsets = (points - self._means[:, None]).swapaxes(1, 2)
        self._sizes = np.sqrt((offsets * offsets).sum(axis=(1, 2)) / point_count)[:, None] + TINY
        self._points = offsets / self._sizes[..., None]

        self._bases = basis_from_z(directions).swapaxes(1, 2)
        """Each matrix rotates its points so that the axis is along Z."""
        self._centers = self._bases @ ((origins - self._means) / self._sizes)[..., None]
        """Where each axis crosses the XY plane after that rotation, as a column."""
        self._rows = np.ones((fit_count, shape.unknowns + 1, point_count))
        """For each fit, the transposed Jacobian with the residuals as one more row.

        Rows 0 and 1 are for shifts of the axis, 2 and 3 for tilts, and 4 for the constant term d.
        The rows between that and the residuals are for the other coefficients of the profile.
        """
        self._terms = np.empty((fit_count, 3, point_count))
        """The three terms u, h and u² + h² of the profile, at each point."""
        self._damping = _DAMPING * point_count * np.eye(shape.unknowns)

    def fit_profiles(self) -> None:
        """Fit the best profile about each axis, and set up the equations for the next step."""
        self._centers[:, 2] = 0
        local = self._bases @ self._points - self._centers
        xy, h = local[:, :2], local[:, 2]
        rho = np.hypot(local[:, 0], local[:, 1]) + _MIN_DISTANCE
        self._radii = rho @ self._shares
        u = rho - self._radii
        squares = u * u + h * h
        mean_squares = squares @ self._shares

        # Scaled like this, a unit eigenvector has a unit gradient on average (Taubin's fit).
        square_scales = 2 * np.sqrt(mean_squares) + TINY
        self._terms[:, 0] = u
        self._terms[:, 1] = h
        self._terms[:, 2] = (squares - mean_squares) / square_scales
        terms = self._terms[:, : self._shape]
        _, eigenvectors = np.linalg.eigh(terms @ terms.swapaxes(1, 2))
        coefficients = np.zeros((3, len(terms), 1))
        coefficients[: self._shape, :, 0] = eigenvectors[..., 0].T
        a, b, c = coefficients[0], coefficients[1], coefficients[2] / square_scales
        self._profiles = a, b, c, -c * mean_squares

        outward = (a + 2 * c * u) / rho
        self._rows[:, :2] = outward[:, None] * xy
        self._rows[:, 2:4] = (b + (2 * c - outward) * h)[:, None] * xy
        # The least eigenvector gives the residuals, and the others the ways that the profile can
        # change. They are stored in reverse order, which puts the residuals last.
        self._rows[:, :AXIS_UNKNOWNS:-1] = eigenvectors.swapaxes(1, 2) @ terms
        products = self._rows @ self._rows.swapaxes(1, 2)
        self._normal_matrices = products[:, :-1, :-1] + self._damping
        self._gradients = products[:, :-1, -1:]
        self._squared_residuals = products[:, -1, -1]

    def move_axes(self) -> bool:
        """Take one Gauss-Newton step. Return False instead if no fit would gain from it."""
        steps = np.linalg.solve(self._normal_matrices, self._gradients)[:, :AXIS_UNKNOWNS]
        gains = np.abs((steps * self._gradients[:, :AXIS_UNKNOWNS]).sum(axis=(1, 2)))
        if (gains <= _MIN_GAIN * self._squared_residuals).all():
            return False
        step_sizes = np.abs(steps)
        step_sizes[:, :2] /= 1 + self._radii[..., None]
        steps /= np.maximum(1, step_sizes.max(axis=1, keepdims=True) / _MAX_STEP)
        shifts, tilts = steps[:, :2], steps[:, 2:]

        # A rotation by 180° about the line midway between the old axis and the new one swaps them.
        midway = np.concatenate([tilts / -2, np.ones_like(steps[:, :1])], axis=1)
        transposed = midway.swapaxes(1, 2)
        rotations = 2 * midway * transposed / (transposed @ midway) - np.eye(3)
        self._centers[:, :2] += shifts
        self._centers = rotations @ self._centers
        self._bases = rotations @ self._bases
        return True

    def surfaces(self) -> Revolutions:
        """Return the fitted surfaces, in the space of the original points."""
        sizes = self._sizes
        a, b, c, d = self._profiles
        spare_points = max(len(self._shares) - self._shape.unknowns, 1)
        variances = np.abs(np.linalg.inv(self._normal_matrices).diagonal(axis1=1, axis2=2))
        shift_variances = variances[:, :2].sum(axis=1) / (RADII_PER_RADIAN * self._radii[:, 0]) ** 2
        tilt_variances = variances[:, 2:4].sum(axis=1)
        return Revolutions(
            direction=self._bases[:, 2],
            origin=self._means + (self._centers * self._bases).sum(axis=1) * sizes,
            radius=(self._radii * sizes)[:, 0],
            profile=np.hstack([a, b, c / sizes, d * sizes]),
            error=np.sqrt(self._squared_residuals / spare_points) * sizes[:, 0],
            sensitivity=np.sqrt(np.maximum(tilt_variances, shift_variances)) / sizes[:, 0],
        )
