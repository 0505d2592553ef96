"""Small batched vector and matrix helpers. Vectors lie along the last axis."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

_SINGULAR = 1e6
"""Beyond this condition number a float32 matrix cannot be told from a flat one."""


def dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def cross(a: Floats, b: Floats) -> Floats:
    # np.cross spends longer on its arguments than a small batch takes to compute.
    x, y, z, u, v, w = a[..., 0], a[..., 1], a[..., 2], b[..., 0], b[..., 1], b[..., 2]
    first = y * w - z * v
    products = np.empty((*first.shape, 3))
    products[..., 0], products[..., 1], products[..., 2] = first, z * u - x * w, x * v - y * u
    return products


def area_vectors(points: Floats, triangles: Ints) -> Floats:
    """The normals of triangles (n, 3), as long as their areas."""
    a, b, c = (points.take(column, axis=0) for column in triangles.T)
    return cross(b - a, c - a) / 2


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def max_abs(vectors: Floats) -> Floats:
    """The largest absolute value in each vector."""
    values: Floats = np.abs(vectors).max(axis=-1)
    return values


def unit(vectors: Floats) -> Floats:
    """The vectors at length 1. Zero vectors stay zero."""
    lengths = length(vectors)[..., None]
    return vectors / np.where(lengths > 0, lengths, 1.0)


def perpendicular_part(vectors: Floats, direction: Floats) -> Floats:
    """The part of each vector that is perpendicular to a unit direction."""
    return vectors - dot(vectors, direction)[..., None] * direction


def transform_vectors(matrices: Floats, vectors: Floats) -> Floats:
    products: Floats = np.einsum("...ij,...j->...i", matrices, vectors)
    return products


def transform_points(matrices: Floats, points: Floats) -> Floats:
    """Points under 4x4 matrices."""
    return transform_vectors(matrices[..., :3, :3], points) + matrices[..., :3, 3]


def affine(linear: Floats, offset: Floats) -> Floats:
    """The 4x4 matrices of q -> linear q + offset."""
    matrices = np.zeros((*np.broadcast_shapes(linear.shape[:-2], offset.shape[:-1]), 4, 4))
    matrices[..., :3, :3] = linear
    matrices[..., :3, 3] = offset
    matrices[..., 3, 3] = 1.0
    return matrices


def matrix_norm(matrices: Floats) -> Floats:
    """The Frobenius norm."""
    norms: Floats = np.sqrt(np.einsum("...ij,...ij->...", matrices, matrices))
    return norms


def determinant(matrices: Floats) -> Floats:
    return dot(matrices[..., 0], cross(matrices[..., 1], matrices[..., 2]))


def inverse(matrices: Floats) -> tuple[Floats, Bools]:
    """The inverses of 3x3 matrices, and which exist. The identity stands in for the others."""
    x, y, z = matrices[..., 0], matrices[..., 1], matrices[..., 2]
    adjugate = np.stack([cross(y, z), cross(z, x), cross(x, y)], axis=-2)
    volume = dot(x, adjugate[..., 0, :])
    exists = np.abs(volume) * _SINGULAR > matrix_norm(matrices) * matrix_norm(adjugate)
    inverses = adjugate / np.where(exists, volume, 1.0)[..., None, None]
    inverses[~exists] = np.eye(3)
    return inverses, exists


def is_invertible(matrix: Floats) -> bool:
    """Whether one 3x3 or 4x4 matrix can be inverted."""
    return bool(inverse(matrix[None, :3, :3])[1][0])


def distortion(matrices: Floats) -> Floats:
    """How far 3x3 matrices are from keeping lengths and angles."""
    return matrix_norm(matrices.swapaxes(-1, -2) @ matrices - np.eye(3))


def basis_from_z(direction: Floats) -> Floats:
    """Rotation matrices whose Z columns are these unit directions."""
    hint = np.where(np.abs(direction[..., :1]) > 0.9, (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
    x = unit(perpendicular_part(hint, direction))
    return np.stack([x, cross(direction, x), direction], axis=-1)


def canonical_direction(direction: Floats) -> Floats:
    """Of a line's two directions, the one whose largest component is positive.

    Near a tie the earliest of X, Y and Z decides, so that rounding does not.
    """
    size = np.abs(direction)
    return direction if direction[np.argmax(size > 0.999 * size.max())] > 0 else -direction


def wrap_angles(angles: Floats) -> Floats:
    """Within ±π."""
    return angles - 2 * np.pi * np.rint(angles / (2 * np.pi))


def rounding_error(points: Floats) -> float:
    """How far rounding may have moved these points: more if they have been through float32."""
    with np.errstate(over="ignore"):
        step = 1.2e-7 if (points.astype(np.float32) == points).all() else 2.3e-16
    return step * float(np.abs(points).max(initial=0))
