"""Small helpers for vectors and matrices.

Unless it says otherwise, each takes one vector (3,) or an array of them (..., 3), and likewise one
matrix or an array of them.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

TINY = 1e-100
"""Added to a divisor that may be zero. It is far below any real length or area."""

_MOST_CONDITION = 1e6
"""With a higher condition number, a float32 matrix cannot be told from one with a zero scale."""

_NEARLY_ALONG_X = 0.9
"""A unit vector with a larger X component is too near the X axis to take a perpendicular from."""

_NEARLY_AS_LARGE = 0.999
"""A component that is at least this fraction of the largest one counts as equally large."""

# The distance from one float to the next, as a fraction of the float, rounded up.
FLOAT32_STEP = 1.2e-7
_FLOAT64_STEP = 2.3e-16


def dot(a: Floats, b: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", a, b)
    return products


def cross(a: Floats, b: Floats) -> Floats:
    """Return the cross products. For small arrays, this is much faster than `np.cross`."""
    ax, ay, az = a[..., 0], a[..., 1], a[..., 2]
    bx, by, bz = b[..., 0], b[..., 1], b[..., 2]
    x = ay * bz - az * by
    products = np.empty((*x.shape, 3))
    products[..., 0] = x
    products[..., 1] = az * bx - ax * bz
    products[..., 2] = ax * by - ay * bx
    return products


def area_vectors(points: Floats, triangles: Ints) -> Floats:
    """Return the normal of each of the triangles (n, 3), with its area as its length."""
    a, b, c = (points.take(column, axis=0) for column in triangles.T)
    return cross(b - a, c - a) / 2


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def max_abs(vectors: Floats) -> Floats:
    """Return the largest absolute value in each vector."""
    values: Floats = np.abs(vectors).max(axis=-1)
    return values


def unit(vectors: Floats) -> Floats:
    """Return the vectors at length 1. Zero vectors stay zero."""
    lengths = length(vectors)[..., None]
    return vectors / np.where(lengths > 0, lengths, 1.0)


def unit_columns(matrices: Floats) -> Floats:
    """Return the matrices (..., 3, 3) without their scale. A column of zeros stays as it is."""
    return unit(matrices.swapaxes(-1, -2)).swapaxes(-1, -2)


def sums_by_label(labels: Ints, vectors: Floats | Singles, count: int = 0) -> Floats:
    """Return the sum of the vectors (n, 3) that have each label, in at least `count` rows."""
    columns = [np.bincount(labels, column, count) for column in vectors.T]
    return np.stack(columns, axis=-1).astype(np.float64)


def perpendicular_part(vectors: Floats, direction: Floats) -> Floats:
    """Return the part of each vector that is perpendicular to a unit direction."""
    return vectors - dot(vectors, direction)[..., None] * direction


def transform_vectors(matrices: Floats, vectors: Floats) -> Floats:
    """Return the vectors multiplied by 3x3 matrices."""
    products: Floats = np.einsum("...ij,...j->...i", matrices, vectors)
    return products


def transform_points(matrices: Floats, points: Floats) -> Floats:
    """Return the points transformed by 4x4 matrices."""
    return transform_vectors(matrices[..., :3, :3], points) + matrices[..., :3, 3]


def affine(linear: Floats, offset: Floats) -> Floats:
    """Return the 4x4 matrices that apply the 3x3 matrices `linear`, and then add `offset`."""
    matrices = np.zeros((*np.broadcast_shapes(linear.shape[:-2], offset.shape[:-1]), 4, 4))
    matrices[..., :3, :3] = linear
    matrices[..., :3, 3] = offset
    matrices[..., 3, 3] = 1.0
    return matrices


def matrix_norm(matrices: Floats) -> Floats:
    """Return the Frobenius norm, which is the root of the sum of the squared entries."""
    norms: Floats = np.sqrt(np.einsum("...ij,...ij->...", matrices, matrices))
    return norms


def determinant(matrices: Floats) -> Floats:
    """Return the determinants of 3x3 matrices. A negative one means that the matrix mirrors."""
    return dot(matrices[..., 0], cross(matrices[..., 1], matrices[..., 2]))


def inverse(matrices: Floats) -> tuple[Floats, Bools]:
    """Return the inverses of 3x3 matrices, and for each one whether it exists.

    Where it does not exist, the identity is returned in its place.
    """
    x, y, z = matrices[..., 0], matrices[..., 1], matrices[..., 2]
    adjugate = np.stack([cross(y, z), cross(z, x), cross(x, y)], axis=-2)
    volume = dot(x, adjugate[..., 0, :])
    exists = np.abs(volume) * _MOST_CONDITION > matrix_norm(matrices) * matrix_norm(adjugate)
    inverses = adjugate / np.where(exists, volume, 1.0)[..., None, None]
    inverses[~exists] = np.eye(3)
    return inverses, exists


def is_invertible(matrix: Floats) -> bool:
    """Return whether one 3x3 or 4x4 matrix can be inverted."""
    _, exists = inverse(matrix[None, :3, :3])
    return bool(exists[0])


def distortion(matrices: Floats) -> Floats:
    """Return how much 3x3 matrices change lengths and angles. It is 0 for a rotation or mirror."""
    return matrix_norm(matrices.swapaxes(-1, -2) @ matrices - np.eye(3))


def basis_from_z(direction: Floats) -> Floats:
    """Return rotation matrices whose Z columns are these unit directions."""
    is_along_x = np.abs(direction[..., :1]) > _NEARLY_ALONG_X
    rough_x = np.where(is_along_x, (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
    x = unit(perpendicular_part(rough_x, direction))
    return np.stack([x, cross(direction, x), direction], axis=-1)


def canonical_direction(direction: Floats) -> Floats:
    """Return one direction or its opposite, whichever has a positive largest component.

    If components are about equally large, the first of X, Y and Z decides, so rounding does not.
    """
    size = np.abs(direction)
    first_largest = np.argmax(size > _NEARLY_AS_LARGE * size.max())
    if direction[first_largest] > 0:
        return direction
    return -direction


def wrap_angles(angles: Floats) -> Floats:
    """Return the angles with full turns removed, so that they are between −π and π."""
    return angles - 2 * np.pi * np.rint(angles / (2 * np.pi))


def rounding_error(points: Floats) -> float:
    """Return how far rounding may have moved the points. It is more if they were once float32."""
    with np.errstate(over="ignore"):
        fits_float32 = (points.astype(np.float32) == points).all()
    largest_coordinate = float(np.abs(points).max(initial=0))
    if fits_float32:
        return FLOAT32_STEP * largest_coordinate
    return _FLOAT64_STEP * largest_coordinate
