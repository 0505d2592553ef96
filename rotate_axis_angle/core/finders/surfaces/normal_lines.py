"""First guesses at an axis from the normals of a surface, for many patches at a time.

A surface of revolution or a thread slides along itself under some screw motion. The velocity of
that motion at a point x is c × x + t, and the normal there is perpendicular to it. This condition
is linear in c and t, which makes the best motion an eigenvector (Pottmann and Randrup, 1998).
"""

import numpy as np

from ...vectors import TINY, Floats, basis_from_z, cross, dot, transform_vectors

_DAMPING = 1e-9
"""Added to the diagonal of a matrix of unit normals, which is singular on a cylinder or a plane."""


class NormalLines:
    """The lines through `centers` (m, 3) along `normals`, with k sets of `weights` (k, m)."""

    def __init__(self, centers: Floats, normals: Floats, weights: Floats) -> None:
        self._origin = centers[0]
        # These are Plücker coordinates: the moment of each line, and then its direction.
        lines = np.hstack([cross(centers - self._origin, normals), normals])
        shares = weights / (weights.sum(axis=1, keepdims=True) + TINY)
        outer_products = (lines[:, :, None] * lines[:, None]).reshape(len(lines), -1)
        means = (shares @ outer_products).reshape(-1, 6, 6)
        self._moment_products = means[:, :3, :3]
        self._mixed_products = means[:, 3:, :3]
        self._normal_products = means[:, 3:, 3:]
        self._mean_normals = shares @ normals

    def cylinder_directions(self) -> Floats:
        """Return the directions (k, 3) that the normals are most nearly perpendicular to."""
        return _least_eigenvectors(self._normal_products)

    def cone_directions(self) -> Floats:
        """Return the directions (k, 3) that the normals most nearly keep one angle to."""
        mean_products = self._mean_normals[:, :, None] * self._mean_normals[:, None]
        return _least_eigenvectors(self._normal_products - mean_products)

    def screw_motions(self) -> tuple[Floats, Floats, Floats]:
        """Return the directions, points on the axes, and advances per radian of the best screws."""
        # The best t is a linear function of c. Putting it in leaves an eigenproblem in c alone.
        damped = self._normal_products + _DAMPING * np.eye(3)
        t_from_c = -np.linalg.solve(damped, self._mixed_products)
        c = _least_eigenvectors(
            self._moment_products + self._mixed_products.swapaxes(1, 2) @ t_from_c
        )
        t = transform_vectors(t_from_c, c)
        return c, self._origin + cross(c, t), dot(c, t)

    def origins(self, directions: Floats) -> Floats:
        """Return a point on the axis that best meets the lines, for each direction (..., k, 3)."""
        # Without an advance, t lies in the plane that is perpendicular to c.
        from_plane = basis_from_z(directions)[..., :2]
        to_plane = from_plane.swapaxes(-1, -2)
        matrices = to_plane @ self._normal_products @ from_plane + _DAMPING * np.eye(2)
        right_sides = to_plane @ self._mixed_products @ directions[..., None]
        t = -from_plane @ np.linalg.solve(matrices, right_sides)
        origins: Floats = self._origin + cross(directions, t[..., 0])
        return origins


def _least_eigenvectors(matrices: Floats) -> Floats:
    """Return the eigenvector with the least eigenvalue of each symmetric matrix."""
    vectors: Floats = np.linalg.eigh(matrices)[1][..., 0]
    return vectors
