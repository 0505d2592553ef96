"""Fit cylinders, cones and tori to points, many candidates at a time.

Seen from its axis, a surface of revolution is a curve in the plane of distance ρ and height h.
For a given axis the best line or circle there is an eigenvector. Gauss-Newton steps then move the
axis. The fit is to vertices, which lie on the true surface, while facets only start it off.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..vectors import Floats, cross, dot, frame_about, length, times, unit

CYLINDER, CONE, TORUS = 1, 2, 3
"""The kinds, as the number of terms in the profile: ρ, h and ρ² + h²."""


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

    def __getitem__(self, row: int) -> Self:
        return type(self)(*(field[row] for field in vars(self).values()))

    def probe(self, points: Floats) -> tuple[Floats, Floats]:
        """For a single surface: the points' signed distances, and its normals there.

        On the axis, as at a cone's tip, the normal is zero.
        """
        offsets = points - self.origin
        h = offsets @ self.direction
        arms = offsets - h[:, None] * self.direction
        rho = length(arms)
        u = rho - self.radius
        a, b, c, d = self.profile
        normals = (a + 2 * c * u)[:, None] * unit(arms) + (b + 2 * c * h)[:, None] * self.direction
        normals[rho < 1e-3 * self.radius] = 0
        return a * u + b * h + c * (u * u + h * h) + d, unit(normals)


def directions_from_normals(normals: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Guesses (k, 3) from normals (k, m, 3): as if on a cylinder, and as if on a cone."""
    weighted = normals * weights[..., None]
    scatter = weighted.swapaxes(1, 2) @ normals
    total = weighted.sum(axis=1)
    centered = scatter - total[:, :, None] * total[:, None] / weights.sum(axis=1)[:, None, None]
    return np.linalg.eigh(scatter)[1][..., 0], np.linalg.eigh(centered)[1][..., 0]


def direction_from_normal_lines(centers: Floats, normals: Floats) -> Floats:
    """A guess for any profile: the direction of the line that all normal lines come closest to."""
    moments = cross(centers - centers.mean(axis=0), normals)
    rest = moments - normals @ np.linalg.lstsq(normals, moments, rcond=None)[0]
    direction: Floats = np.linalg.eigh(rest.T @ rest)[1][:, 0]
    return direction


def origins_from_normals(
    direction: Floats, centers: Floats, normals: Floats, weights: Floats
) -> Floats:
    """For directions (k, 3), the points that put the axes closest to the facets' normal lines."""
    mean = (centers * weights[..., None]).sum(axis=1) / weights.sum(axis=1)[:, None]
    sideways = cross(direction[:, None], normals) * weights[..., None]
    return mean + times(np.linalg.pinv(sideways, 1e-9), dot(sideways, centers - mean[:, None]))


def fit(
    kind: int, points: Floats, weights: Floats, direction: Floats, origin: Floats, steps: int
) -> Revolutions:
    """Improve axes (k, 3) on points (k, n, 3), of which those with weight 0 are padding."""
    count = weights.sum(axis=1)
    share = weights / count[:, None]
    mean = (points * share[..., None]).sum(axis=1)
    size = np.sqrt(dot(share, dot(points - mean[:, None], points - mean[:, None]))) + 1e-300
    points = (points - mean[:, None]) / size[:, None, None]
    origin = (origin - mean) / size[:, None]

    # Each row is one term of the fit at all points: the four moves of the axis, 1, the profile.
    rows = np.empty((len(points), 5 + kind, points.shape[1]))
    rows[:, 4] = 1
    profile = np.zeros((3, len(points), 1))
    damping = 1e-14 * np.eye(4 + kind)
    settled = False
    for step in range(steps + 1):
        frame = frame_about(direction)
        origin = origin - dot(origin, direction)[:, None] * direction
        x, y, h = ((points - origin[:, None]) @ frame).transpose(2, 0, 1)
        rho = np.sqrt(x * x + y * y) + 1e-300
        radius = dot(rho, share)
        u = rho - radius[:, None]
        squares = u * u + h * h
        mean_square = dot(squares, share)[:, None]

        # Scaled like this, a unit eigenvector has a unit gradient on average (Taubin's fit).
        spread = 2 * np.sqrt(mean_square) + 1e-300
        terms = np.array([u, h, (squares - mean_square) / spread][:kind]).swapaxes(0, 1)
        terms = terms * weights[:, None]
        vectors = np.linalg.eigh(terms @ terms.swapaxes(1, 2))[1]
        rows[:, :4:-1] = vectors.swapaxes(1, 2) @ terms  # The last row is the misses.
        profile[:kind, :, 0] = vectors[..., 0].T
        a, b, c = profile[0], profile[1], profile[2] / spread
        if settled or step == steps:
            break

        outward = (a + 2 * c * u) / rho
        tilt = b + (2 * c - outward) * h
        rows[:, 0], rows[:, 1] = outward * x, outward * y
        rows[:, 2], rows[:, 3] = tilt * x, tilt * y
        products = (rows * weights[:, None]) @ rows.swapaxes(1, 2)
        normal = products[:, :-1, :-1] + damping * count[:, None, None]
        change = np.linalg.solve(normal, products[:, :-1, -1:])[:, :4, 0]
        stride = np.maximum(length(change[:, :2]) / (1 + radius), length(change[:, 2:]))
        change /= np.maximum(1, 2 * stride)[:, None]
        origin = origin + times(frame[..., :2], change[:, :2])
        direction = unit(direction - times(frame[..., :2], change[:, 2:]))
        settled = stride.max() < 1e-4

    spare = np.maximum(count - 4 - kind, 1)
    return Revolutions(
        direction,
        mean + origin * size[:, None],
        radius * size,
        np.hstack([a, b, c / size[:, None], -c * mean_square * size[:, None]]),
        length(rows[:, -1]) / np.sqrt(spare) * size,
    )


def refit(kind: int, points: Floats, start: Revolutions, steps: int = 6) -> Revolutions:
    """One surface again, on other points (n, 3) or as another kind."""
    weights = np.ones((1, len(points)))
    return fit(kind, points[None], weights, start.direction[None], start.origin[None], steps)[0]


def depth(points: Floats, weights: Floats) -> Floats:
    """How far points (k, n, 3) are from flat, as an RMS: the scale to judge a fit's error by."""
    share = (weights / weights.sum(axis=1)[:, None])[..., None]
    offsets = points - (points * share).sum(axis=1, keepdims=True)
    variances: Floats = np.linalg.eigvalsh((offsets * share).swapaxes(1, 2) @ offsets)[:, 0]
    return np.sqrt(np.abs(variances))
