"""First guesses at an axis, for many weighted patches at a time.

A surface of revolution or a thread slides along itself under some screw motion, so its normals are
perpendicular to that motion's velocity c × x + t. This is linear in c and t, which makes the best
motion an eigenvector (Pottmann and Randrup, 1998).
"""

import numpy as np

from ...vectors import Floats, basis_from_z, cross, dot, length, transform_vectors, unit


class NormalLines:
    """Lines through `centers` (m, 3) along `normals`, weighted in k ways (k, m)."""

    def __init__(self, centers: Floats, normals: Floats, weights: Floats) -> None:
        self._origin = centers[0]
        lines = np.hstack([cross(centers - self._origin, normals), normals])
        shares = weights / (weights.sum(axis=1, keepdims=True) + 1e-300)
        self._products = (shares @ (lines[:, :, None] * lines[:, None]).reshape(-1, 36)).reshape(
            -1, 6, 6
        )
        self._mean = shares @ normals

    def as_cylinder(self) -> Floats:
        """The directions (k, 3) that the normals are perpendicular to."""
        return _least(self._products[:, 3:, 3:])

    def as_cone(self) -> Floats:
        """The directions that they keep one angle to."""
        return _least(self._products[:, 3:, 3:] - self._mean[:, :, None] * self._mean[:, None])

    def as_any_profile(self) -> tuple[Floats, Floats, Floats]:
        """The best screw motions: directions, points on the axes, and advances per radian."""
        mixed = self._products[:, 3:, :3]
        shifts = -np.linalg.solve(self._products[:, 3:, 3:] + 1e-9 * np.eye(3), mixed)
        directions = _least(self._products[:, :3, :3] + mixed.swapaxes(1, 2) @ shifts)
        shift = transform_vectors(shifts, directions)
        return directions, self._origin + cross(directions, shift), dot(directions, shift)

    def origins(self, directions: Floats) -> Floats:
        """For directions (..., k, 3), points on the axes that come closest to the lines."""
        plane = basis_from_z(directions)[..., :2]
        flipped = plane.swapaxes(-1, -2)
        normal = flipped @ self._products[:, 3:, 3:] @ plane + 1e-12 * np.eye(2)
        shift = -np.linalg.solve(
            normal, flipped @ self._products[:, 3:, :3] @ directions[..., None]
        )
        origins: Floats = self._origin + cross(directions, (plane @ shift)[..., 0])
        return origins


def _least(matrices: Floats) -> Floats:
    vectors: Floats = np.linalg.eigh(matrices)[1][..., 0]
    return vectors


def axes_from_curvature(points: Floats, normals: Floats) -> tuple[Floats, Floats]:
    """Guesses (g, k, 3) at the directions and origins of tori through patches (k, n, 3).

    One line of curvature is a circle about the axis. A small patch shows how that line bends out
    of the surface, but hardly how it bends within it, so several amounts are tried.
    """
    mean = points.mean(axis=1)
    size = length(points - mean[:, None]).mean(axis=1)[:, None]
    frame = basis_from_z(normals)
    x, y, z = ((points - mean[:, None]) @ frame).transpose(2, 0, 1) / size
    terms = np.stack([x * x / 2, x * y, y * y / 2, x, y, np.ones_like(x)], axis=1)
    height = np.linalg.solve(terms @ terms.swapaxes(1, 2) + 1e-6 * np.eye(6), terms @ z[..., None])[
        ..., 0
    ]
    normals = unit(normals - transform_vectors(frame[..., :2], height[:, 3:5]))
    curvatures, ways = np.linalg.eigh(height[:, [[0, 1], [1, 2]]])
    rows, gentle = np.arange(len(points)), np.abs(curvatures).argmin(axis=1)
    most = np.abs(curvatures).max(axis=1, keepdims=True) + 1e-9
    directions, origins = [], []
    for line, swerve in ((gentle, -0.3), (gentle, 0.3), (1 - gentle, -0.5), (1 - gentle, 0.5)):
        along = transform_vectors(frame[..., :2], ways[rows, :, line])
        bend = curvatures[rows, line, None] * normals + swerve * most * cross(along, normals)
        directions.append(unit(cross(along, bend)))
        origins.append(mean + size * bend / dot(bend, bend)[:, None])
    return np.array(directions), np.array(origins)
