"""Where and when two triangles meet, as the first turns about Z.

They first touch with a corner on a face, or an edge on an edge. Either puts four points in a plane,
and that is an equation A cos θ + B sin θ = C, so nothing is stepped over.
"""

from typing import NamedTuple

import numpy as np

from ...rotation import rotation_matrix
from ...vectors import Bools, Floats, Ints, cross, dot, length, transform_vectors, unit

_Z = (0, 0, 1)


class Touches(NamedTuple):
    angles: Floats
    points: Floats
    """On the circles where they happen."""
    speeds: Floats
    """How fast the gap closes, per radian."""


def touches(moving: Floats, fixed: Floats, start: float, end: float, tolerance: float) -> Touches:
    """Every touch of the pairs (n, 3, 3), from one angle to another."""
    kinds = zip(
        _corners_on_faces(moving, fixed, 1, start, end, tolerance),
        _corners_on_faces(fixed, moving, -1, start, end, tolerance),
        _edges_on_edges(moving, fixed, start, end, tolerance),
        strict=True,
    )
    return Touches(*map(np.concatenate, kinds))


def crossings(
    moving: Floats, fixed: Floats, angle: float, tolerance: float
) -> tuple[Bools, Floats]:
    """Which pairs cut each other at this angle, and for those six points of the cut, or NaN."""
    turned = moving @ rotation_matrix(_Z, angle).T
    cuts = np.full((len(moving), 2, 3, 3), np.nan)
    for side, (edges, faces) in enumerate(((turned, fixed), (fixed, turned))):
        heights = dot(edges - faces[:, :1], _normals(faces)[:, None])
        following = np.roll(heights, -1, axis=1)
        pair, corner = np.nonzero((heights > 0) != (following > 0))
        share = heights[pair, corner] / (heights - following)[pair, corner]
        starts = edges[pair, corner]
        points = starts + share[:, None] * (edges[pair, (corner + 1) % 3] - starts)
        inside = _contain(faces[pair], points, tolerance)
        cuts[pair[inside], side, corner[inside]] = points[inside]
    cut: Bools = np.isfinite(cuts[..., 0]).any(axis=(1, 2))
    return cut, cuts[cut].reshape(-1, 6, 3)


def lying_flat(moving: Floats, fixed: Floats, angle: float) -> tuple[Floats, Floats]:
    """Points where pairs lie face to face, or would within this angle.

    Also (n, 2): the part of each one's two normals that points the way of the turn.
    """
    normals = np.stack([_normals(moving), _normals(fixed)], axis=1)
    parallel = np.abs(dot(normals[:, 0], normals[:, 1])) > 1 - 1e-6
    moving, fixed, normals = (
        moving[parallel],
        fixed[parallel],
        np.tile(normals[parallel], (2, 1, 1)),
    )
    points, faces = np.concatenate([moving, fixed]).mean(axis=1), np.concatenate([fixed, moving])
    forward = dot(normals, cross(np.array(_Z, float), points)[:, None])
    heights = dot(points - faces[:, 0], _normals(faces))
    close = np.abs(heights) < angle * np.abs(forward[:, 0])
    close &= _contain(faces, points - heights[:, None] * _normals(faces), 1e-9)
    return points[close], forward[close]


def _corners_on_faces(
    triangles: Floats, faces: Floats, way: int, start: float, end: float, tolerance: float
) -> Touches:
    """With `way` −1, it is the faces that turn."""
    # The middles of the edges stand in for corners that rub, and so are passed over.
    corners = np.concatenate([triangles, (triangles + np.roll(triangles, 1, axis=1)) / 2], axis=1)
    normals = _normals(faces)[:, None]
    cosine, sine, constant = _turning_dot(corners, normals)
    (pair, corner), angles, speeds = _roots(
        cosine, way * sine, dot(faces[:, :1], normals) - constant, start, end
    )
    points = transform_vectors(rotation_matrix(_Z, way * angles), corners[pair, corner])
    inside = _contain(faces[pair], points, tolerance)
    return Touches(angles[inside], points[inside], speeds[inside])


def _edges_on_edges(
    moving: Floats, fixed: Floats, start: float, end: float, tolerance: float
) -> Touches:
    ours, theirs = (np.roll(each, -1, axis=1) - each for each in (moving, fixed))
    # Two lines are in a plane if each one's direction times the other's moment sums to zero.
    first = _turning_dot(ours[:, :, None], cross(fixed, theirs)[:, None])
    second = _turning_dot(cross(moving, ours)[:, :, None], theirs[:, None])
    cosine, sine, constant = (one + other for one, other in zip(first, second, strict=True))
    (pair, i, j), angles, rates = _roots(cosine, sine, -constant, start, end)

    turns = rotation_matrix(_Z, angles)
    u, v = transform_vectors(turns, ours[pair, i]), theirs[pair, j]
    offsets = transform_vectors(turns, moving[pair, i]) - fixed[pair, j]
    normals = cross(u, v)
    s = (dot(cross(v, offsets), normals) / np.maximum(dot(normals, normals), 1e-300)).clip(0, 1)
    offsets += s[:, None] * u
    t = (dot(offsets, v) / np.maximum(dot(v, v), 1e-300)).clip(0, 1)
    touch = length(offsets - t[:, None] * v) <= tolerance
    # Parallel edges meet where a corner does, and have no speed of their own.
    touch &= length(normals) > 1e-6 * length(u) * length(v)
    points = fixed[pair, j] + offsets
    return Touches(angles[touch], points[touch], rates[touch] / length(normals[touch]))


def _turning_dot(turning: Floats, still: Floats) -> tuple[Floats, Floats, Floats]:
    """Their dot product, as the factors of cos θ, sin θ and 1."""
    (x, y, z), (u, v, w) = np.moveaxis(turning, -1, 0), np.moveaxis(still, -1, 0)
    return x * u + y * v, x * v - y * u, z * w


def _roots(
    a: Floats, b: Floats, c: Floats, start: float, end: float
) -> tuple[tuple[Ints, ...], Floats, Floats]:
    """Solve a cos θ + b sin θ = c from start to end. Returns indices, roots and slopes."""
    squares = a * a + b * b - c * c
    solvable = np.flatnonzero(squares > 0)
    middle = np.arctan2(b.take(solvable), a.take(solvable)) - start
    half = np.arctan2(np.sqrt(squares.take(solvable)), c.take(solvable))
    angles = np.concatenate([middle - half, middle + half])
    angles += start - 2 * np.pi * np.floor(angles / (2 * np.pi))
    wanted = angles <= end
    solved = np.tile(solvable, 2)[wanted]
    return np.unravel_index(solved, a.shape), angles[wanted], np.sqrt(squares.take(solved))


def _normals(triangles: Floats) -> Floats:
    """Zero where a triangle is a line, to within rounding."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    normals = cross(first, second)
    real = dot(normals, normals) > 1e-18 * dot(first, first) * dot(second, second)
    return unit(normals * real[:, None])


def _contain(triangles: Floats, points: Floats, tolerance: float) -> Bools:
    """Whether each triangle contains a point of its plane."""
    edges = np.roll(triangles, -1, axis=1) - triangles
    arms = points[:, None] - triangles
    inward = dot(cross(edges, arms), _normals(triangles)[:, None])
    # Beyond the tip of a sliver, a point is close to the lines of all three edges.
    near = (arms.min(axis=1) <= tolerance) & (arms.max(axis=1) >= -tolerance)
    inside: Bools = (inward >= -tolerance * length(edges)).all(axis=1) & near.all(axis=1)
    return inside
