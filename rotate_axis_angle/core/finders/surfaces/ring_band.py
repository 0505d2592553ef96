"""Sort the vertices along the seed's path about an axis into rings.

A ring is a set of vertices that look alike from the axis and surround it. Rings beyond a crease
count too, so a short bore is helped by its chamfer and by the face that it is drilled into.
"""

from dataclasses import dataclass

import numpy as np

from ...vectors import Bools, Floats, Ints, dot, unit
from .attempts import require
from .facets import Facets
from .motion import Motion, sectors_of
from .neighborhood import Neighborhood, indices_of_smallest, thinned_indices
from .ring_fit import Rings

_MAX_FACETS, _MAX_RINGS, _CLUSTER_SAMPLE_SIZE = 1000, 24, 200
"""Limits for speed: the facets along the path, their rings, and the corners that start rings."""

_OTHER_SHELL_DISTANCE = 2
"""A facet beyond a steep edge counts as so many times as far from the path."""

_MAX_SKEW = 0.3
"""A facet with more skew is on some other surface, such as a rib beside a boss."""

_WIDTH_PER_SEED, _MIN_WIDTH, _MAX_WIDTH = 1.5, 0.15, 0.5
"""A ring is so many times as wide as the seed is along the profile, but between so many radii."""

_MAX_THREAD_WIDTH = 2.5
"""In advances per radian. This is less than half of the pitch, which keeps the windings apart."""

_NORMAL_WIDTH = 0.7
"""In radians: how much the normals within one ring may differ."""

_SHELL_SEPARATION = 2
"""In ring widths: the distance that keeps the seed's shell and the others in different rings."""

_CORE_SQUARED, _REACH_SQUARED = 0.5, 1.5
"""In squared ring widths: the corners that give a ring's center, and those that may join it."""

_SECTORS, _MIN_SECTORS, _AMPLE_SECTORS = 8, 3, 6
"""Of so many sectors around the axis, a ring must visit nearly as many as the seed's ring does.
It needs at least the second number, and never more than the third."""


@dataclass(frozen=True)
class Band:
    """The rings along the seed's path. The first three masks are over the points of the rings."""

    rings: Rings
    is_seed_corner: Bools
    in_seed_rings: Bools
    """The points that share a ring with a corner of the seed."""
    in_shell: Bools
    """The points whose ring is on the seed's shell."""
    members: Bools
    """The facets of the seed's shell that are in any ring."""
    seed_ring_facets: Ints
    """The facets that share a ring with the seed, beginning with the seed."""


def along_path(facets: Facets, seed: int, motion: Motion) -> Neighborhood:
    """Return the facets nearest to the path along which the motion takes the seed."""
    _, rho, h = motion.locate(facets.centers)
    squared_distances = (rho - rho[seed]) ** 2 + (h - h[seed]) ** 2
    squared_distances[facets.shells != facets.shells[seed]] *= _OTHER_SHELL_DISTANCE**2
    squared_distances[seed] = -1
    ids = indices_of_smallest(squared_distances, _MAX_FACETS)
    return Neighborhood(facets, ids[facets.areas[ids] > 0])


def band_of(near: Neighborhood, in_shell: Bools, motion: Motion, *, is_wrinkled: bool) -> Band:
    """Return the rings that go about as far around as the seed's, or raise `Rejection`.

    `in_shell` marks the facets of the seed's shell. If that `is_wrinkled`, they may have any skew.
    """
    centers = motion.locate(near.centers)
    outward, upward, skew = motion.split(near.normals, centers)
    goes_around = (np.abs(skew) < _MAX_SKEW) | (is_wrinkled & in_shell) | near.only_seed()

    # From here on, arrays have a row for each corner of the facets that go around.
    corners = goes_around[near.corner_facets]
    facets, points = near.corner_facets[corners], near.corner_points[corners]
    azimuths, rho, h = (values[points] for values in motion.locate(near.points))
    of_seed = facets == 0
    radius = centers.rho[0]
    width = _ring_width(np.hypot(np.ptp(rho[of_seed]), np.ptp(h[of_seed])), radius, motion)
    traits = [
        (rho - radius) / width,
        (h - h[0]) / width,
        outward[facets] / _NORMAL_WIDTH,
        upward[facets] / _NORMAL_WIDTH,
        in_shell[facets] * float(_SHELL_SEPARATION),
    ]
    clusters = _cluster(np.stack(traits, axis=-1))

    def sum_per_cluster(values: Floats | Bools) -> Floats:
        return np.bincount(clusters, values, _MAX_RINGS + 1).astype(np.float64)

    has_seed = sum_per_cluster(of_seed) > 0
    is_ring = _surround_axis(clusters, azimuths, has_seed)
    require((is_ring & has_seed).any(), "the facet's ring does not go far around the axis")

    contains = np.zeros((_MAX_RINGS + 1, len(near.points)), bool)
    contains[clusters, points] = True
    ring_of, ring_points = np.nonzero(contains[is_ring])
    cluster_of = np.flatnonzero(is_ring)[ring_of]
    normal_sums = [sum_per_cluster(outward[facets]), sum_per_cluster(upward[facets])]
    normals = unit(np.stack(normal_sums, axis=-1))[cluster_of]
    is_seed_point = near.count_uses(near.only_seed()) > 0
    return Band(
        rings=Rings(near.points[ring_points], ring_of, normals, width),
        is_seed_corner=has_seed[cluster_of] & is_seed_point[ring_points],
        in_seed_rings=has_seed[cluster_of],
        in_shell=sum_per_cluster(in_shell[facets])[cluster_of] > 0,
        members=in_shell & (np.bincount(facets[is_ring[clusters]], minlength=len(near)) > 0),
        seed_ring_facets=np.flatnonzero(np.bincount(facets[has_seed[clusters]])),
    )


def _ring_width(seed_width: float, radius: float, motion: Motion) -> float:
    """Return the length of profile that one ring covers."""
    width = float(np.clip(_WIDTH_PER_SEED * seed_width, _MIN_WIDTH * radius, _MAX_WIDTH * radius))
    if motion.is_thread:
        return min(width, _MAX_THREAD_WIDTH * abs(float(motion.advance)))
    return width


def _surround_axis(clusters: Ints, azimuths: Floats, has_seed: Bools) -> Bools:
    """Return, for each cluster, whether it goes about as far around the axis as the seed's does."""
    visits = np.zeros((_MAX_RINGS + 1, _SECTORS), bool)
    visits[clusters, sectors_of(azimuths, _SECTORS)] = clusters < _MAX_RINGS
    counts = visits.sum(axis=1, dtype=np.int64)
    surrounds: Bools = counts >= np.clip(counts[has_seed].max() - 1, _MIN_SECTORS, _AMPLE_SECTORS)
    return surrounds


def _cluster(traits: Floats) -> Ints:
    """Return a label for each row of traits (n, d), in clusters that are about 1 apart.

    The first rows start clusters first. Rows that are near no cluster get `_MAX_RINGS`.
    """
    sample = traits[thinned_indices(len(traits), _CLUSTER_SAMPLE_SIZE)]
    is_free = np.ones(len(sample), bool)
    found: list[Floats] = []
    while is_free.any() and len(found) < _MAX_RINGS:
        offsets = sample - sample[is_free.argmax()]
        squared_distances = dot(offsets, offsets)
        in_core = squared_distances < _CORE_SQUARED
        found.append(in_core @ sample / np.count_nonzero(in_core))
        is_free &= squared_distances > 1

    centers = np.array(found)
    squared_distances = traits @ (-2 * centers.T) + dot(centers, centers)
    squared_distances += dot(traits, traits)[:, None]
    labels: Ints = squared_distances.argmin(axis=1)
    labels[squared_distances.min(axis=1) >= _REACH_SQUARED] = _MAX_RINGS
    return labels
