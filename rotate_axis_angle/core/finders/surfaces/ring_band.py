"""Sort the vertices along a facet's path about an axis into rings.

A ring is a set of vertices that look alike from the axis and surround it. Those beyond a crease
count too, so a short bore is helped by its chamfer and by the face that it is in.
"""

from dataclasses import dataclass

import numpy as np

from ...vectors import Bools, Floats, Ints, dot, unit
from .facets import Facets
from .neighborhood import Neighborhood, least, thinned
from .ring_fit import Rings
from .ring_guess import Motion

_MOST_FACETS = 1000
_MOST_RINGS = 24
_SECTORS = 8

_SKEW = 0.3
"""The part of a facet's normal that may point along the motion."""


@dataclass(frozen=True)
class Band:
    rings: Rings
    seed: Bools
    """Of the rings' points, the seed's corners."""
    own: Bools
    """Those that share a ring with them."""
    inner: Bools
    """Those of the seed's shell."""
    members: Bools
    """The facets of that shell that are in a ring."""
    fellows: Ints
    """The facets in the seed's rings, beginning with the seed."""


def along_path(facets: Facets, seed: int, motion: Motion) -> Neighborhood:
    """The facets that are nearest to the seed's path."""
    _, rho, h = motion.locate(facets.centers)
    distances = (rho - rho[seed]) ** 2 + (h - h[seed]) ** 2
    distances[facets.shells != facets.shells[seed]] *= 4
    distances[seed] = -1
    ids = least(distances, _MOST_FACETS)
    return Neighborhood(facets, ids[facets.areas[ids] > 0])


def band_of(near: Neighborhood, shell: Bools, motion: Motion, wrinkled: bool) -> Band | None:
    """The rings that go about as far round as the seed's, if that is far enough."""
    bearings, rho, _ = motion.locate(near.centers)
    out, up, skew = motion.split(near.normals, bearings, rho)
    radius, agree = rho[0], (np.abs(skew) < _SKEW) | (wrinkled & shell)
    agree[0] = True
    corners = agree[near.corner_facets]
    facets, vertices = near.corner_facets[corners], near.corner_points[corners]
    bearings, rho, h = motion.locate(near.points)

    own = vertices[facets == 0]
    extent = np.hypot(np.ptp(rho[own]), np.ptp(h[own]))
    width = float(np.clip(1.5 * extent, 0.15 * radius, 0.5 * radius))
    if motion.is_thread:
        width = min(width, 2.5 * abs(float(motion.pitch)))  # Less than half of a turn's advance.
    places = np.array([rho - radius, h - h[own[0]]])[:, vertices] / width
    facing = np.array([out, up])[:, facets]
    labels = _clusters(np.vstack([places, facing / 0.7, 2 * shell[facets]]).T)

    sectors = ((bearings[vertices] + np.pi) * (_SECTORS / (2 * np.pi))).astype(np.intp) % _SECTORS
    visited = np.zeros((_MOST_RINGS + 1, _SECTORS), bool)
    visited[labels, sectors] = labels < _MOST_RINGS
    covered = visited.sum(axis=1)
    is_own = np.bincount(labels[facets == 0], minlength=len(covered)) > 0
    whole = covered >= np.clip(covered[is_own].max() - 1, 3, 6)
    if not (whole & is_own).any():
        return None

    is_in = np.zeros((len(whole), len(near.points)), bool)
    is_in[labels, vertices] = True
    ring_of, rows = np.nonzero(is_in[whole])
    label_of, sizes = np.flatnonzero(whole)[ring_of], np.bincount(ring_of)
    normals = unit(np.array([np.bincount(labels, part) for part in facing]).T)[label_of].T
    return Band(
        Rings(near.points[rows], ring_of, sizes.cumsum() - sizes, sizes, normals, width),
        is_own[label_of] & (np.bincount(own, minlength=len(near.points))[rows] > 0),
        is_own[label_of],
        np.bincount(labels, shell[facets])[label_of] > 0,
        (np.bincount(facets[whole[labels]], minlength=len(near)) > 0) & shell,
        np.flatnonzero(np.bincount(facets[is_own[labels]])),
    )


def _clusters(places: Floats) -> Ints:
    """A label for each place (n, d), in clusters 1 apart. Those left over get `_MOST_RINGS`."""
    few = places[thinned(len(places), 200)]
    left, middles = np.ones(len(few), bool), list[Floats]()
    while left[first := left.argmax()] and len(middles) < _MOST_RINGS:
        offsets = few - few[first]
        squares = dot(offsets, offsets)
        close = squares < 0.5
        middles.append(close @ few / np.count_nonzero(close))
        left &= squares > 1
    centers = np.array(middles)
    squares = places @ (-2 * centers.T) + dot(centers, centers)
    labels = squares.argmin(axis=1)
    is_near = squares[np.arange(len(labels)), labels] + dot(places, places) < 1.5
    return np.where(is_near, labels, _MOST_RINGS)
