"""Follow a flat face of a heavy mesh beyond the piece in which it was found."""

from dataclasses import dataclass, replace

import numpy as np

from ...mesh.connectivity import components
from ...vectors import Bools, Floats, Ints, basis_from_z, length
from .facets import MOST_SHOWN
from .feature import Feature
from .mesh_levels import Level

_MAX_HEIGHT = 2
"""In rounding errors: how far a vertex of the known part may be from the plane."""


@dataclass(frozen=True)
class LargePlane:
    """A flat face, and which of the mesh's triangles belong to it."""

    face: Feature
    members: Bools


def extend_plane(mesh: Level, known: Ints, face: Feature) -> LargePlane:
    """Return all of the flat face that some `known` triangles are part of, centered on its area."""
    basis = basis_from_z(face.direction).T
    x, y, z = basis @ mesh.points.T - (basis @ face.pivot)[:, None]
    # The normal is only as good as the known part is large, so the limit grows with the distance.
    known_size = np.sqrt(length(mesh.area_vectors(known)).sum())
    max_heights = _MAX_HEIGHT * mesh.rounding * (1 + (np.abs(x) + np.abs(y)) / known_size)
    is_in_plane = np.abs(z) <= max_heights

    members = np.zeros(len(mesh.triangles), bool)
    members[mesh.raycaster.beside_plane(face.pivot, face.direction, max_heights.max())] = True
    for column in mesh.triangles.T:
        members &= is_in_plane.take(column)
    members[known] = True
    level = np.flatnonzero(members)
    corners = np.ascontiguousarray(mesh.triangles.take(level, axis=0).T)
    is_joined = _joined_to(mesh.triangles[known, 0], corners, len(mesh.points))
    members[level] = is_joined

    shown = level[is_joined]
    if len(shown) > MOST_SHOWN:
        nearby = mesh.around(int(known[0]), MOST_SHOWN)
        shown = nearby[members[nearby]]
    center = face.pivot + _center_of_area(x, y, corners, is_joined) @ basis[:2]
    patch = mesh.points[mesh.triangles[shown].ravel()]
    return LargePlane(replace(face, pivot=center, patch=patch), members)


def _joined_to(vertices: Ints, corners: Ints, vertex_count: int) -> Bools:
    """Return which of the triangles with these corners (3, n) are connected to the vertices."""
    a, b, c = corners
    edges = np.array([np.concatenate([a, a]), np.concatenate([b, c])]).T
    labels = components(vertex_count, edges)
    is_reached = np.zeros(vertex_count, bool)
    is_reached[labels[vertices]] = True
    is_joined: Bools = is_reached[labels][a]
    return is_joined


def _center_of_area(x: Floats, y: Floats, corners: Ints, is_counted: Bools) -> Floats:
    """Return the center (2,) of the counted triangles, whose corners (3, n) index x and y."""
    xa, xb, xc = x.take(corners)
    ya, yb, yc = y.take(corners)
    areas = np.abs((xb - xa) * (yc - ya) - (xc - xa) * (yb - ya)) * is_counted
    center: Floats = np.array([areas @ (xa + xb + xc), areas @ (ya + yb + yc)]) / (3 * areas.sum())
    return center
