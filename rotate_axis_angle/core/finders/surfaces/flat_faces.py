"""Tell a flat face from one of the many facets that render a curve."""

import numpy as np

from ...vectors import Bools, Floats, length, unit
from .neighborhood import Neighborhood

CREASE = np.radians(30)
"""A bend that reads as an edge, unless it is part of something round."""

_NOISE, _BEYOND_NOISE = np.radians(2), np.radians(10)
"""How far the facets of a worn plane may tilt, and how far its surroundings must."""


def flat_face(near: Neighborhood) -> Bools | None:
    """The facets of the seed's face, if that is flat: the seed alone, unless the mesh is worn."""
    seed: Bools = np.arange(len(near)) == 0
    # Noise leaves lone triangles, so a facet with more corners is as it was meant.
    is_clean = near.corners.starts[1] > 3 or not near.beside(seed, _NOISE).any()
    if is_clean and _stands_out(near, seed):
        return seed
    worn = _worn_plane(near)
    return seed if worn is None and _stands_out(near, seed) else worn


def plane_of(near: Neighborhood, members: Bools) -> tuple[Floats, Floats, float]:
    """The normal, the center of area, and the RMS tilt of the facets."""
    shares, normals = near.areas[members] / near.areas[members].sum(), near.normals[members]
    normals = normals * np.sign(normals @ normals[0])[:, None]
    normal = unit(shares @ normals)
    tilt = np.sqrt(shares @ length(normals - normal) ** 2)
    return normal, shares @ near.centers[members], float(tilt)


def _worn_plane(near: Neighborhood) -> Bools | None:
    level = near.joined_to_seed(np.abs(near.normals @ near.normals[0]) > np.cos(_BEYOND_NOISE))
    normal = plane_of(near, level)[0]
    members = level & (np.abs(near.normals @ normal) > np.cos(_NOISE))
    # A gentle curve has as much area at one tilt as at another.
    distinct = near.areas[members].sum() > 0.9 * near.areas[level].sum()
    return members if distinct and members[0] and _stands_out(near, members) else None


def _stands_out(near: Neighborhood, members: Bools) -> bool:
    """Whether these facets differ from what they blend into, or that is too little for a curve."""
    gentle = near.beside(members, CREASE)
    area = near.areas[members].sum() / np.sqrt(members.sum())
    if gentle.sum() < 2 or not 1 / 8 < area / np.median(near.areas[gentle]) < 3:
        return True
    alike = members | ((near.areas > area / 4) & (near.areas < 6 * area))
    return bool((near.joined_to_seed(alike, CREASE) & ~members).sum() < 5)
