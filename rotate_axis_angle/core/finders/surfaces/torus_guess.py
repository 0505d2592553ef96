"""First guesses at the axis of a torus, from the curvature of small patches of it.

One of the two lines of curvature through a point of a torus is a circle about the axis. A small
patch shows how that line bends out of the surface, but hardly how it bends within the surface. So
several amounts of that sideways bend are tried.
"""

import numpy as np

from ...vectors import Floats, basis_from_z, cross, dot, length, transform_vectors, unit

_GENTLE_SIDEWAYS_BENDS = (-0.3, 0.3)
"""As shares of the greater curvature: the guesses for the line that curves less, as on a fillet."""

_TIGHT_SIDEWAYS_BENDS = (-0.5, 0.5)
"""The same for the line that curves more, as on a barrel."""

_DAMPING = 1e-6
"""Keeps the fit solvable for points in only two rows. The patch is scaled to a size of 1."""

_MIN_CURVATURE = 1e-9
"""Per patch size. It keeps the axis of a flat patch at a finite distance."""


def torus_axes(points: Floats, normals: Floats) -> tuple[Floats, Floats]:
    """Return g guesses (g, k, 3) at the direction and the origin for each of k patches.

    `points` has the shape (k, n, 3), and `normals` (k, 3) has a rough normal of each patch.
    """
    centers = points.mean(axis=1)
    offsets = points - centers[:, None]
    sizes = length(offsets).mean(axis=1)[:, None]
    bases = basis_from_z(normals)
    tangents = bases[..., :2]
    slopes, hessians = _fit_height_fields(offsets @ bases / sizes[..., None])
    normals = unit(normals - transform_vectors(tangents, slopes))

    curvatures, principal_directions = np.linalg.eigh(hessians)
    greater_curvatures = np.abs(curvatures).max(axis=1, keepdims=True) + _MIN_CURVATURE
    patches = np.arange(len(points), dtype=np.int64)
    gentle = np.abs(curvatures).argmin(axis=1)
    directions, origins = [], []
    for line, shares in ((gentle, _GENTLE_SIDEWAYS_BENDS), (1 - gentle, _TIGHT_SIDEWAYS_BENDS)):
        along = transform_vectors(tangents, principal_directions[patches, :, line])
        normal_bend = curvatures[patches, line, None] * normals
        for share in shares:
            # This curvature vector points at the circle's center, and its length is 1 / radius.
            bend = normal_bend + share * greater_curvatures * cross(along, normals)
            directions.append(unit(cross(along, bend)))
            origins.append(centers + sizes * bend / dot(bend, bend)[:, None])
    return np.array(directions), np.array(origins)


def _fit_height_fields(points: Floats) -> tuple[Floats, Floats]:
    """Fit z as a quadratic in x and y to each patch. Return its gradient and its Hessian at 0."""
    x, y, z = points.transpose(2, 0, 1)
    terms = np.stack([x * x / 2, x * y, y * y / 2, x, y, np.ones_like(x)], axis=1)
    matrices = terms @ terms.swapaxes(1, 2) + _DAMPING * np.eye(6)
    coefficients = np.linalg.solve(matrices, terms @ z[..., None])[..., 0]
    return coefficients[:, 3:5], coefficients[:, [[0, 1], [1, 2]]]
