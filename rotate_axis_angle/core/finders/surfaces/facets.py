"""A triangle mesh as its facets: the flat pieces, however they were triangulated or left unwelded.

Everything that must look at all of the triangles happens here, once. Finding an axis is then local.
"""

from functools import cached_property

import numpy as np

from ...mesh.connectivity import Groups, components
from ...mesh.welding import weld_seams
from ...vectors import Bools, Floats, Ints, cross, dot, length, unit
from .precision import coordinate_step, flatness_step, float32_step

SHARP = np.radians(46)
"""A greater bend ends a surface. An octagon still counts as round, a hexagon does not."""

STEEP = np.radians(59)
"""Decimation can bend a round surface by this much here and there."""

MOST_SHOWN = 20_000
"""Triangles to tint on each move of the pointer."""

_FLAT = 1e-3
"""Radians of bend that coarsely rounded coordinates can put into a plane."""

_BLUNT = np.radians(130)
"""A facet's corner that is wider may have been left by a cut; see `_corners`."""


class Facets:
    def __init__(self, points: Floats, triangles: Ints, rounding: float = 0.0) -> None:
        self.points, self._triangles = points, triangles
        step = float32_step(points)

        # Half-edge 3 t + i runs from corner i of triangle t to its next corner.
        triangles, self.twins = weld_seams(points, triangles, 8 * step)
        """For each half-edge, the one that runs beside it, or -1."""
        starts, ends = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
        a, b, c = (points[column] for column in triangles.T)
        vectors = cross(b - a, c - a) / 2
        areas, normals, centers = length(vectors), unit(vectors), (a + b + c) / 3
        dots = [dot(b - a, c - a), dot(c - b, a - b), dot(a - c, b - c)]
        angles = np.arctan2(2 * areas, dots).T.ravel()

        one = np.flatnonzero(self.twins > np.arange(len(starts), dtype=np.intp))
        other = self.twins[one]
        pairs = np.stack([one // 3, other // 3], axis=-1)
        hinges = points[ends[one]] - points[starts[one]]

        # A neighbor that runs the same way round is inside out.
        facing = np.where(starts[one] == starts[other], -1.0, 1.0)
        chords = length(normals[pairs[:, 0]] - facing[:, None] * normals[pairs[:, 1]])
        bends = 2 * np.arcsin(np.minimum(chords / 2, 1))
        lift = bends * 2 * np.minimum(*areas[pairs.T]) / length(hinges)
        self.rounding = max(rounding or coordinate_step(points), flatness_step(lift, step))
        """How far storing it may have moved a point."""
        flat = (bends < _FLAT) | ((bends < 0.05) & (lift < 2 * step))
        self.bends = np.full(len(starts), np.pi, np.float32)
        """For each half-edge, the angle between its triangles. An open edge has π."""
        self.bends[one] = self.bends[other] = bends

        self.of_triangle = _flat_pieces(pairs, flat, bends, vectors)
        self.areas: Floats = np.bincount(self.of_triangle, areas).astype(np.float64)
        self.normals = unit(_aligned_sums(self.of_triangle, vectors))
        weights = areas / np.maximum(self.areas, 1e-300)[self.of_triangle]
        self.centers = _sums(self.of_triangle, centers * weights[:, None])

        sides = self.of_triangle[pairs]
        apart = sides[:, 0] != sides[:, 1]
        self.borders = sides[apart]
        """(n, 2): the facets on both sides of each edge that parts two."""
        self.border_bends, self.border_lengths = bends[apart], length(hinges[apart])

        self.corners = _corners(self.of_triangle.repeat(3), starts, angles, points, self.centers)
        """The points where each facet's outline turns sharply, which lie on the true surface."""
        self.shells = components(len(self.areas), self.borders[self.border_bends < STEEP])
        """A label that facets share unless steep edges part them."""
        self.borders_of = Groups.by_label(self.borders[:, 0], len(self.areas))
        """The rows of `borders` that begin with each facet."""

    def patch(self, chosen: Ints) -> Floats:
        """The corners (3 n, 3) of these facets' triangles, up to `MOST_SHOWN`."""
        triangles = self._triangles_of.gather(chosen)[0][:MOST_SHOWN]
        return self.points[self._triangles[triangles].ravel()]

    @cached_property
    def _triangles_of(self) -> Groups:
        return Groups.by_label(self.of_triangle, len(self.areas))

    @cached_property
    def smoothed(self) -> tuple[Floats, Floats]:
        """The centers and normals, averaged with their neighbors' to cancel noise and wrinkles."""
        pairs = self.borders[self.border_bends < STEEP]
        sources, targets = pairs.ravel(), pairs[:, ::-1].ravel()
        weights = np.minimum(self.areas[sources], self.areas[targets])[:, None]
        signs = np.sign(dot(self.normals[sources], self.normals[targets]))[:, None]
        count, own = len(self.areas), self.areas[:, None] + 1e-100
        totals = own + _sums(targets, weights, count)
        centers, normals = self.centers, self.normals
        for _ in range(2):
            centers = (own * centers + _sums(targets, weights * centers[sources], count)) / totals
            flows = weights * signs * normals[sources]
            normals = (own * normals + _sums(targets, flows, count)) / totals
        return centers, unit(normals)


def _corners(
    facets: Ints, vertices: Ints, angles: Floats, points: Floats, centers: Floats
) -> Groups:
    """From the corners of triangles to those of facets.

    A cut through a finished mesh, such as a Boolean, leaves blunt corners in the middle of facets,
    and so off the surface that those render. They count only where the others miss the center.
    """
    keys = facets.astype(np.int64) * len(points) + vertices
    pairs, of_corner = np.unique(keys, return_inverse=True)
    (owners, vertices), sums = np.divmod(pairs, len(points)), np.bincount(of_corner, angles)
    sharp, arms = sums < _BLUNT, points[vertices] - centers[owners]
    lopsided = _sums(owners[sharp], arms[sharp], len(centers))
    reaches_back = sharp & (dot(arms, lopsided[owners]) <= 0)
    enough = (np.bincount(owners, reaches_back) > 0) & (np.bincount(owners, sharp) >= 3)
    kept = sharp | (~enough[owners] & (sums < 0.999 * np.pi))
    kept |= np.bincount(owners, kept)[owners] < 3
    return Groups(
        vertices[kept], np.searchsorted(owners[kept], np.arange(len(centers) + 1, dtype=np.intp))
    )


def _sums(labels: Ints, vectors: Floats, count: int = 0) -> Floats:
    columns = [np.bincount(labels, column, count) for column in vectors.T]
    return np.stack(columns, axis=-1).astype(float)


def _aligned_sums(labels: Ints, vectors: Floats) -> Floats:
    """Sums in which a triangle that is inside out does not cancel its neighbors."""
    samples = np.zeros((labels.max() + 1, 3))
    real = vectors.any(axis=1)
    samples[labels[real]] = vectors[real]
    aligned = _sums(labels, vectors * np.sign(dot(vectors, samples[labels]))[:, None])
    return np.where(dot(aligned, _sums(labels, vectors))[:, None] < 0, -aligned, aligned)


def _flat_pieces(pairs: Ints, flat: Bools, bends: Floats, vectors: Floats) -> Ints:
    """A facet number for each triangle."""
    areas = length(vectors)
    for stricter in (_FLAT / 30, 0.0, None):
        roots = components(len(vectors), pairs[flat])
        is_root = roots == np.arange(len(roots), dtype=np.intp)
        labels: Ints = (is_root.cumsum(dtype=np.intp) - 1)[roots]
        # On a dense mesh, many tiny bends add up to a curve.
        projected = length(_aligned_sums(labels, vectors))
        curved = projected < (1 - 2 * _FLAT**2) * np.bincount(labels, areas)
        if stricter is None or not curved.any():
            break
        flat = flat & (~curved[labels[pairs[:, 0]]] | (bends < stricter))
    return labels
