"""Fit cylinders, cones and tori to points, many candidates at a time.

Seen from its axis, a surface of revolution is a curve in the plane of distance ρ and height h.
For a given axis the best line or circle there is an eigenvector. Gauss-Newton steps then move the
axis. The fit is to vertices, which lie on the true surface, while facets only start it off.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...vectors import Floats, Ints, basis_from_z, dot, length

CYLINDER, CONE, TORUS = 1, 2, 3
"""The kinds, as the number of terms in the profile: ρ, h and ρ² + h²."""

SPHERE = 0
"""What a torus or a pair of rings can turn out to be."""

_IDENTITY = np.eye(3)


@dataclass(frozen=True)
class Revolutions:
    """Surfaces a u + b h + c (u² + h²) + d = 0, where u = ρ − radius: one, or a batch."""

    direction: Floats
    origin: Floats
    """On the axis, level with the middle of the points."""
    radius: Floats
    profile: Floats
    """(a, b, c, d), scaled so that the left side is a distance."""
    error: Floats
    """The points' RMS distance, allowing for the freedom that the fit had."""
    slack: Floats
    """The standard deviation of the axis per unit of error: radians of tilt, or radii of shift."""

    def __getitem__(self, row: int | Ints) -> Self:
        return type(self)(*(field[row] for field in vars(self).values()))

    def probe(self, points: Floats) -> tuple[Floats, Floats]:
        """The signed distances (..., n) of points (n, 3), and the surfaces' normals there.

        On the axis, as at a cone's tip, the normal is zero.
        """
        offsets = points - self.origin[..., None, :]
        direction, radius = self.direction[..., None, :], self.radius[..., None]
        h = dot(offsets, direction)
        arms = offsets - h[..., None] * direction
        rho = length(arms) + 1e-300
        u = rho - radius
        a, b, c, d = self.profile.T[..., None]
        outward, upward = a + 2 * c * u, b + 2 * c * h
        scale = (rho > 0.05 * radius) / (np.hypot(outward, upward) + 1e-300)
        normals = (scale * outward / rho)[..., None] * arms + (scale * upward)[
            ..., None
        ] * direction
        return a * u + b * h + c * (u * u + h * h) + d, normals


def fit(kind: int, points: Floats, direction: Floats, origin: Floats, steps: int) -> Revolutions:
    """Improve axes (k, 3) on points (k, n, 3)."""
    count = points.shape[1]
    share = np.full((count, 1), 1 / count)
    mean = share[:, 0] @ points
    offsets = (points - mean[:, None]).swapaxes(1, 2)
    size = np.sqrt((offsets * offsets).sum(axis=(1, 2)) / count)[:, None] + 1e-100
    offsets = offsets / size[..., None]
    frame = basis_from_z(direction).swapaxes(1, 2)
    center = frame @ ((origin - mean) / size)[..., None]

    # Each row is one term of the fit at all points: the four moves of the axis, 1, the profile.
    rows = np.ones((len(points), 5 + kind, count))
    terms = np.empty((len(points), 3, count))
    profile = np.zeros((3, len(points), 1))
    damping = 1e-13 * count * np.eye(4 + kind)
    for step in range(steps + 1):
        center[:, 2] = 0
        local = frame @ offsets - center
        across, h = local[:, :2], local[:, 2]
        rho = np.hypot(local[:, 0], local[:, 1]) + 1e-12
        radius = rho @ share
        u = rho - radius
        squares = u * u + h * h
        mean_square = squares @ share

        # Scaled like this, a unit eigenvector has a unit gradient on average (Taubin's fit).
        spread = 2 * np.sqrt(mean_square) + 1e-100
        terms[:, 0], terms[:, 1], terms[:, 2] = u, h, (squares - mean_square) / spread
        used = terms[:, :kind]
        vectors = np.linalg.eigh(used @ used.swapaxes(1, 2))[1]
        rows[:, :4:-1] = vectors.swapaxes(1, 2) @ used  # The last row is the misses.
        profile[:kind, :, 0] = vectors[..., 0].T
        a, b, c = profile[0], profile[1], profile[2] / spread

        outward = (a + 2 * c * u) / rho
        rows[:, :2] = outward[:, None] * across
        rows[:, 2:4] = (b + (2 * c - outward) * h)[:, None] * across
        products = rows @ rows.swapaxes(1, 2)
        normal = products[:, :-1, :-1] + damping
        if step == steps:
            break
        change = np.linalg.solve(normal, products[:, :-1, -1:])[:, :4]
        # Stop once no step would remove a thousandth of the squared misses.
        gain = np.abs((change * products[:, :4, -1:]).sum(axis=(1, 2)))
        if (gain <= 1e-3 * products[:, -1, -1]).all():
            break
        stride = np.abs(change)
        stride[:, :2] /= 1 + radius[..., None]
        change /= np.maximum(1, 2.5 * stride.max(axis=1, keepdims=True))
        center[:, :2] += change[:, :2]
        # A half turn about the line midway between the old axis and the new.
        midway = np.concatenate([change[:, 2:] / -2, np.ones_like(change[:, :1])], axis=1)
        turn = 2 * midway * midway.swapaxes(1, 2) / (midway.swapaxes(1, 2) @ midway) - _IDENTITY
        frame, center = turn @ frame, turn @ center

    variances = np.abs(np.linalg.inv(normal).diagonal(axis1=1, axis2=2))
    shift, tilt = variances[:, :2].sum(axis=1) / radius[:, 0] ** 2, variances[:, 2:4].sum(axis=1)
    return Revolutions(
        frame[:, 2],
        mean + (center * frame).sum(axis=1) * size,
        (radius * size)[:, 0],
        np.hstack([a, b, c / size, -c * mean_square * size]),
        np.sqrt(products[:, -1, -1] / max(count - 4 - kind, 1)) * size[:, 0],
        np.sqrt(np.maximum(tilt, shift / 9)) / size[:, 0],
    )


def refit(kind: int, points: Floats, start: Revolutions, steps: int = 3) -> Revolutions:
    """One surface again, on other points (n, 3) or as another kind."""
    return fit(kind, points[None], start.direction[None], start.origin[None], steps)[0]


def simplest(
    kind: int, points: Floats, surface: Revolutions, rounding: float
) -> tuple[int, Revolutions]:
    """With fewer terms, if it fits as well. The axis is then the more accurate."""
    for simpler in range(kind - 1, 0, -1):
        term = abs(surface.profile[simpler]) * np.ptp(points, axis=0).max() ** (simpler - 1)
        other = refit(simpler, points, surface) if term < 0.05 else None
        if not other or other.error > 1.5 * surface.error + rounding / 4:
            break
        kind, surface = simpler, other
    return kind, surface


def depth(points: Floats) -> Floats:
    """How far points (..., n, 3) are from flat, as an RMS: the scale to judge a fit's error by."""
    offsets, count = points - points.mean(axis=-2, keepdims=True), points.shape[-2]
    variances: Floats = np.linalg.eigvalsh(offsets.swapaxes(-1, -2) @ offsets / count)[..., 0]
    return np.sqrt(np.abs(variances))
