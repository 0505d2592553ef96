"""Where and when pairs of triangles meet, as the first of each pair rotates about Z.

Two triangles first touch with a corner on a face, or with an edge on an edge. Either puts four
points in a plane, which is an equation A cos θ + B sin θ = C. It is solved exactly, so no
touch is missed, as one could be between the steps of a search.
"""

from typing import NamedTuple

import numpy as np

from ...rotation import rotation_matrix
from ...vectors import Bools, Floats, Ints, cross, dot, length, transform_vectors, unit

_Z = np.array([0.0, 0.0, 1.0])

_PARALLEL_EDGES = 1e-6
"""The sine of the angle within which two edges are parallel, as far as float32 can tell."""

_PARALLEL_FACES = 1 - 1e-6
"""The cosine above which two faces lie flat on each other. The angle is 0.08°."""

_ROUNDING = 1e-9
"""An ample allowance for rounding in float64, on lengths of about 1."""

_THINNEST_TRIANGLE = 1e-9
"""The sine of the sharpest corner that a triangle can have and still have a normal."""


class Touches(NamedTuple):
    """Moments at which a moving triangle touches a fixed one. Each has a row in each field."""

    pairs: Ints
    """The position of the pair of triangles that makes each touch."""
    angles: Floats
    points: Floats
    """Where each touch is, on the fixed triangle."""
    speeds: Floats
    """How fast the gap closes, as a length per radian."""


def touches(moving: Floats, fixed: Floats, start: float, end: float, tolerance: float) -> Touches:
    """Return every touch between the pairs of triangles (n, 3, 3), from one angle to another.

    A point that is within the distance `tolerance` of a triangle is on it.
    """
    kinds = [
        _corners_on_faces(moving, fixed, 1, start, end, tolerance),
        _corners_on_faces(fixed, moving, -1, start, end, tolerance),
        _edges_on_edges(moving, fixed, start, end, tolerance),
    ]
    return Touches(*map(np.concatenate, zip(*kinds, strict=True)))


def crossings(
    moving: Floats, fixed: Floats, angle: float, tolerance: float
) -> tuple[Bools, Floats]:
    """Return which pairs of triangles cut each other at this angle, and where.

    For each such pair there are six points (m, 6, 3): where each of its edges passes through the
    other triangle, or NaN if it does not.
    """
    moving = moving @ rotation_matrix(_Z, angle).T
    points = np.concatenate(
        [_edges_through(moving, fixed, tolerance), _edges_through(fixed, moving, tolerance)],
        axis=1,
    )
    is_cut: Bools = np.isfinite(points[..., 0]).any(axis=1)
    return is_cut, points[is_cut]


def flat_contacts(moving: Floats, fixed: Floats, within: float) -> tuple[Floats, Floats]:
    """Return the points (m, 3) where pairs of triangles lie face to face, or nearly do.

    A rotation by less than `within` radians must close the gap. Also return, for each point, how
    far it moves per radian along the normals of the moving and of the fixed triangle (m, 2).
    """
    normals = np.stack([_normals(moving), _normals(fixed)], axis=1)
    parallel = np.abs(dot(normals[:, 0], normals[:, 1])) > _PARALLEL_FACES
    moving, fixed = moving[parallel], fixed[parallel]

    # The center of each triangle is tried on the other one.
    centers = np.concatenate([moving, fixed]).mean(axis=1)
    faces = np.concatenate([fixed, moving])
    forward = dot(np.tile(normals[parallel], (2, 1, 1)), cross(_Z, centers)[:, None])
    heights = dot(centers - faces[:, 0], _normals(faces))
    close = np.abs(heights) < within * np.abs(forward[:, 0])
    close &= _contain(faces, centers - heights[:, None] * _normals(faces), _ROUNDING)
    return centers[close], forward[close]


def circle_crossings(points: Floats, triangles: Floats) -> tuple[Ints, Floats, Floats]:
    """Return where each point (n, 3) passes through its triangle (n, 3, 3) in a full turn.

    The three arrays give, for each crossing, the position of the pair, the angle, and how far the
    triangle's unit normal points along the rotation.
    """
    tolerance = _ROUNDING * float(np.abs(points).max(initial=0))
    found = _corners_on_faces(points[:, None], triangles, 1, -np.pi, np.pi, tolerance)
    slopes = dot(_normals(triangles[found.pairs]), unit(cross(_Z, found.points)))
    return found.pairs, found.angles, slopes


def incidence(triangles: Floats, points: Floats) -> Floats:
    """Return the sine of the angle at which the circle through each point meets its triangle.

    It is 0 where the triangle slides along itself as it rotates, and 1 for a loose edge.
    """
    normals = _normals(triangles)
    return np.where(normals.any(axis=1), np.abs(dot(normals, unit(cross(_Z, points)))), 1.0)


def rotated(points: Floats, angles: Floats | float) -> Floats:
    """Return the points (n, 3) rotated about Z, each by its own angle."""
    return transform_vectors(rotation_matrix(_Z, angles), points)


def _edges_through(triangles: Floats, faces: Floats, tolerance: float) -> Floats:
    """Return where each edge of the triangles passes through its face (n, 3, 3), or NaN."""
    heights = dot(triangles - faces[:, :1], _normals(faces)[:, None])
    next_heights = np.roll(heights, -1, axis=1)
    pair, corner = np.nonzero((heights > 0) != (next_heights > 0))
    share = heights[pair, corner] / (heights - next_heights)[pair, corner]
    starts, ends = triangles[pair, corner], triangles[pair, (corner + 1) % 3]
    in_plane = starts + share[:, None] * (ends - starts)

    inside = _contain(faces[pair], in_plane, tolerance)
    points = np.full(triangles.shape, np.nan)
    points[pair[inside], corner[inside]] = in_plane[inside]
    return points


def _corners_on_faces(
    triangles: Floats, faces: Floats, sign: int, start: float, end: float, tolerance: float
) -> Touches:
    """Return the touches of the triangles' corners on the faces.

    With `sign` 1 the triangles rotate. With −1 the faces do, so the corners seem to go backward.
    """
    normals = _normals(faces)[:, None]
    cosine, sine, constant = _rotating_dot(triangles, normals)
    offsets = dot(faces[:, :1], normals)
    (pair, corner), angles, speeds = _solve(cosine, sign * sine, offsets - constant, start, end)
    on_face = rotated(triangles[pair, corner], sign * angles)
    inside = _contain(faces[pair], on_face, tolerance)
    points = on_face if sign > 0 else triangles[pair, corner]
    return Touches(pair[inside], angles[inside], points[inside], speeds[inside])


def _edges_on_edges(
    moving: Floats, fixed: Floats, start: float, end: float, tolerance: float
) -> Touches:
    """Return the touches of each edge of the moving triangles on each edge of the fixed ones."""
    moving_edges = np.roll(moving, -1, axis=1) - moving
    fixed_edges = np.roll(fixed, -1, axis=1) - fixed
    # A line's moment is the cross product of any of its points with its direction. Two lines are in
    # one plane if the dot products of each one's direction with the other's moment sum to zero.
    first = _rotating_dot(moving_edges[:, :, None], cross(fixed, fixed_edges)[:, None])
    second = _rotating_dot(cross(moving, moving_edges)[:, :, None], fixed_edges[:, None])
    cosine, sine, constant = (one + other for one, other in zip(first, second, strict=True))
    (pair, moving_edge, fixed_edge), angles, slopes = _solve(cosine, sine, -constant, start, end)

    # The lines meet at these angles, but perhaps beyond the ends of the edges.
    rotations = rotation_matrix(_Z, angles)
    u = transform_vectors(rotations, moving_edges[pair, moving_edge])
    v = fixed_edges[pair, fixed_edge]
    offsets = transform_vectors(rotations, moving[pair, moving_edge]) - fixed[pair, fixed_edge]
    normals = cross(u, v)
    # Go along the moving edge u toward the crossing, and measure from there to the fixed edge v.
    along_u = dot(cross(v, offsets), normals) / np.maximum(dot(normals, normals), 1e-300)
    offsets += along_u.clip(0, 1)[:, None] * u
    along_v = dot(offsets, v) / np.maximum(dot(v, v), 1e-300)
    meet = length(offsets - along_v.clip(0, 1)[:, None] * v) <= tolerance
    # Parallel edges meet where a corner does, and have no speed of their own.
    meet &= length(normals) > _PARALLEL_EDGES * length(u) * length(v)
    points = fixed[pair, fixed_edge] + offsets
    return Touches(pair[meet], angles[meet], points[meet], slopes[meet] / length(normals[meet]))


def _rotating_dot(rotating: Floats, still: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the factors of cos θ, sin θ and 1 in a dot product whose first vector rotates by θ."""
    x, y, z = np.moveaxis(rotating, -1, 0)
    u, v, w = np.moveaxis(still, -1, 0)
    return x * u + y * v, x * v - y * u, z * w


def _solve(
    a: Floats, b: Floats, c: Floats, start: float, end: float
) -> tuple[tuple[Ints, ...], Floats, Floats]:
    """Solve the equations a cos θ + b sin θ = c for θ from `start` to `end`.

    Return the index of each root's equation, the roots, and the size of the derivative there.
    """
    discriminants = a * a + b * b - c * c
    solvable = np.flatnonzero(discriminants > 0)
    middle = np.arctan2(b.take(solvable), a.take(solvable)) - start
    half_width = np.arctan2(np.sqrt(discriminants.take(solvable)), c.take(solvable))
    angles = np.concatenate([middle - half_width, middle + half_width])
    angles += start - 2 * np.pi * np.floor(angles / (2 * np.pi))

    in_range = angles <= end
    solved = np.tile(solvable, 2)[in_range]
    return np.unravel_index(solved, a.shape), angles[in_range], np.sqrt(discriminants.take(solved))


def _normals(triangles: Floats) -> Floats:
    """Return the unit normals, with zero where a triangle is only a line."""
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    normals = cross(first, second)
    least = _THINNEST_TRIANGLE**2 * dot(first, first) * dot(second, second)
    normals[dot(normals, normals) <= least] = 0
    return unit(normals)


def _contain(triangles: Floats, points: Floats, tolerance: float) -> Bools:
    """Return whether each triangle contains a point that is known to be in its plane."""
    edges = np.roll(triangles, -1, axis=1) - triangles
    from_corners = points[:, None] - triangles
    inward = dot(cross(edges, from_corners), _normals(triangles)[:, None])
    inside_edges = (inward >= -tolerance * length(edges)).all(axis=1)
    # Beyond the tip of a sliver, a point is close to the lines of all three edges.
    in_bounds = (from_corners.min(axis=1) <= tolerance) & (from_corners.max(axis=1) >= -tolerance)
    inside: Bools = inside_edges & in_bounds.all(axis=1)
    return inside
