"""Label the faces that show a joint, from its true line. A user would click on those."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from .common import area_vectors

SAME_RADIUS = 0.005
"""Two radii count as equal if they differ by less than this fraction."""
SQUARE = np.sin(np.radians(1))
"""A normal within this of the axis, or of the plane across it, counts as exactly that."""

SECTORS = 12
"""The circle about the joint is divided into this many sectors, to measure a surface's arc."""
SECTORS_OF_A_CYLINDER = 5
"""A cylinder must cover this many sectors, which is one more than the sides of a square bar."""
SECTORS_OF_A_RING = 11
"""The rim of a flat ring must go almost all the way around."""


def faces_about(joint, part):
    """Return the part's triangles on cylinders about the joint, and those on flat rings."""
    across = np.linalg.svd(joint.direction[None])[2][1:]  # Two unit vectors across the axis.
    positions = (part.vertices - joint.point) @ across.T
    normals = area_vectors(part.vertices[part.triangles])
    areas = np.linalg.norm(normals, axis=1)
    normals_across = normals @ across.T

    is_wall = np.abs(normals @ joint.direction) < SQUARE * areas
    is_floor = np.linalg.norm(normals_across, axis=1) < SQUARE * areas
    radii = np.linalg.norm(positions, axis=1)
    corner_radii = radii[part.triangles]
    has_one_radius = np.ptp(corner_radii, axis=1) < SAME_RADIUS * corner_radii.max(axis=1)

    on_cylinders = []
    for patch in _connected_patches(part, np.flatnonzero(is_wall & has_one_radius)):
        # The normals rule out a square bar, and the positions a small hole far from the joint.
        centers = positions[part.triangles[patch]].mean(axis=1)
        sectors = min(_sectors_covered(normals_across[patch]), _sectors_covered(centers))
        if sectors >= SECTORS_OF_A_CYLINDER:
            on_cylinders += patch.tolist()

    on_rings = []
    for patch in _connected_patches(part, np.flatnonzero(is_floor)):
        vertices = np.unique(part.triangles[patch])
        rim = vertices[radii[vertices] > (1 - SAME_RADIUS) * radii[vertices].max()]
        if _sectors_covered(positions[rim]) >= SECTORS_OF_A_RING:
            on_rings += patch.tolist()
    return np.array(on_cylinders, np.intp), np.array(on_rings, np.intp)


def _connected_patches(part, triangle_indices):
    """Return these triangles in groups that share vertices."""
    triangles = part.triangles[triangle_indices]
    starts = triangles.ravel()
    ends = np.roll(triangles, 1, axis=1).ravel()
    edges = coo_matrix((np.ones(len(starts)), (starts, ends)), shape=(len(part.vertices),) * 2)
    _, vertex_labels = connected_components(edges, directed=False)
    labels = vertex_labels[triangles[:, 0]]
    return [triangle_indices[labels == label] for label in np.unique(labels)]


def _sectors_covered(vectors):
    """Return how many of the `SECTORS` these 2D vectors point into."""
    turns = np.arctan2(vectors[:, 1], vectors[:, 0]) / (2 * np.pi)
    return len(np.unique(np.floor(turns * SECTORS) % SECTORS))
