"""Meshes with known axes, as (points, triangles). The axis is Z through the origin unless noted."""

import numpy as np
from scipy.spatial import Delaunay


def grid(rows, columns, closed=False):
    index = np.arange(rows * columns).reshape(rows, columns)
    if closed:
        index = np.hstack([index, index[:, :1]])
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def lathe(profile, segments=32, arc=2 * np.pi, angles=None):
    """A profile of (radius, height) swept about Z. Band i has triangles from 2 i segments on."""
    closed = arc == 2 * np.pi
    if angles is None:
        angles = np.linspace(0, arc, segments + 1)[: -1 if closed else None]
    radius, height = np.array(profile, float).T[..., None]
    points = np.stack(
        np.broadcast_arrays(radius * np.cos(angles), radius * np.sin(angles), height), -1
    )
    return points.reshape(-1, 3), grid(len(profile), len(angles), closed)


def extrude(outline, height=1.0, closed=False):
    """An outline in XY drawn along Z. Side i has triangles 2 i and 2 i + 1."""
    points = [(x, y, z) for z in (0, height) for x, y in outline]
    return np.array(points), grid(2, len(outline), closed)


def arc(radius, start, end, segments, center=(0, 0)):
    angles = np.radians(np.linspace(start, end, segments + 1))
    return list(np.stack([np.cos(angles), np.sin(angles)], axis=-1) * radius + center)


def scattered(rng, place, count=400):
    """An irregular triangulation of the unit square, put on a surface by `place(u, v)`."""
    side = int(count**0.5)
    uv = np.mgrid[:side, :side].reshape(2, -1).T.astype(float)
    inner = ((uv > 0) & (uv < side - 1)).all(axis=1)
    uv[inner] += rng.uniform(-0.35, 0.35, (inner.sum(), 2))
    return np.stack(place(*uv.T / (side - 1)), axis=-1), Delaunay(uv).simplices.astype(np.intp)


def unwelded(points, triangles):
    return points[triangles.ravel()], np.arange(triangles.size).reshape(-1, 3)


def vase(height):
    """The radius of a profile that no cone or torus follows, for heights from 0 to 3."""
    return 1 + 0.3 * np.sin(1.7 * height) + 0.07 * height


def jittered(rng, shape, deviation):
    return shape[0] + rng.normal(0, deviation, shape[0].shape), shape[1]


def tessellated(rng, profile, segments=40, arc=2 * np.pi, inner_rows=0):
    """A lathed profile, triangulated as a CAD program does it.

    `profile` is a list of functions, one for each face, from 0 ≤ v ≤ 1 to (radius, height). Faces
    meet in evenly divided circles, and have scattered vertices in between. Return the points, the
    triangles, and the face of each triangle. Seams are not welded.
    """
    points, triangles, faces = [], [], []
    for face, curve in enumerate(profile):
        rows = inner_rows * (np.ptp(np.diff(curve(np.linspace(0, 1, 5))), axis=1).max() > 1e-9)
        columns = [np.arange(count + 1) * segments / count for count in (segments, segments + 3)]
        uv = [(u, 0) for u in columns[face % 2]] + [(u, rows + 1) for u in columns[1 - face % 2]]
        for row in range(1, rows + 1):
            uv += [(0, row), (segments, row)]
            uv += [np.add((u, row), rng.uniform(-0.4, 0.4, 2)) for u in range(1, segments)]
        u, v = np.array(uv).T
        radius, height = curve(v / (rows + 1))
        azimuths = u * arc / segments
        triangles.append(Delaunay(uv).simplices.astype(np.int64) + sum(map(len, points)))
        points.append(np.stack([radius * np.cos(azimuths), radius * np.sin(azimuths), height], -1))
        faces += [face] * len(triangles[-1])
    return np.vstack(points), np.vstack(triangles), np.array(faces, np.int64)


def straight(start, end):
    """A face for `tessellated` between two points (radius, height)."""
    return lambda v: np.outer(start, 1 - v) + np.outer(end, v)


def curved(center, radius, start, end):
    """A face for `tessellated` along a circle, between two angles in degrees."""

    def curve(v):
        angles = np.radians(start + (end - start) * v)
        return np.array([center[0] + radius * np.cos(angles), center[1] + radius * np.sin(angles)])

    return curve
