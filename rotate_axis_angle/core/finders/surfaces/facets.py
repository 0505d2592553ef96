"""A triangle mesh as its facets: the flat pieces, however they were triangulated or left unwelded.

Everything that must look at all of the triangles happens here, once. Finding an axis is then local.

A *shell* is a set of facets that are joined by edges which bend by less than `STEEP`.
"""

from functools import cached_property

import numpy as np

from ...mesh.connectivity import Groups, components
from ...mesh.edges import half_edge_vertices, half_edges_of
from ...mesh.welding import weld_seams
from ...vectors import TINY, Bools, Floats, Ints, cross, dot, length, sums_by_label, unit
from .precision import float32_step, rounding_from_grid, rounding_from_lifts

SHARP = np.radians(46)
"""An edge that bends more ends a surface. An octagon still counts as round, a hexagon does not."""

STEEP = np.radians(59)
"""An edge that bends more ends a shell. Decimation bends a round surface this much in spots."""

MAX_NORMAL_ANGLE = np.radians(26)
"""Between a facet and a surface that it lies on, at a corner. An octagon's side has 22.5°."""

MOST_SHOWN = 20_000
"""Triangles that the viewport can tint on each move of the pointer."""

WELD_DISTANCE = 8
"""In rounding errors. The two sides of an unwelded seam are closer together than this."""

_FLAT_BEND = 1e-3
"""In radians: the bend that coarsely rounded coordinates can put into a plane."""

_SLIVER_BEND, _SLIVER_LIFT = 0.05, 2
"""A sliver in a plane may bend by so many radians, if it rises by so few float32 steps."""

_STRICTER_BENDS = (_FLAT_BEND / 30, 0.0)
"""In radians: the limits to try next, where the tiny bends of a dense mesh add up to a curve."""

_BLUNT_CORNER = np.radians(130)
"""A facet's corner that is wider may have been left by a Boolean cut."""

_STRAIGHT_CORNER = np.radians(179.8)
"""A vertex with a wider angle lies on a straight side of its facet, or inside it."""

_SMOOTHING_PASSES = 2
"""How often normals are averaged with their neighbors. A remeshed bore needs two passes."""


class Facets:
    """The facets of a mesh, and the borders between them.

    `rounding` is how far storing the mesh may have moved a point, if that is already known.
    If the triangles were cropped from a larger mesh, their open edges mean nothing.
    Half-edges are numbered as in `core.mesh.edges`.
    """

    def __init__(
        self, points: Floats, triangles: Ints, rounding: float = 0.0, *, is_cropped: bool = False
    ) -> None:
        self.points = points
        self.is_cropped = is_cropped
        self._triangles = triangles
        float_step = float32_step(points)
        welded, twins = weld_seams(points, triangles, WELD_DISTANCE * float_step)
        self.twins = twins
        """For each half-edge, the one that runs beside it, or -1."""
        self.half_edges = half_edge_vertices(welded)
        """For each half-edge, its two vertices after welding."""
        shapes = _TriangleShapes(points, welded)
        edges = _SharedEdges(points, self.half_edges, twins, shapes)

        self.rounding = max(
            rounding or rounding_from_grid(points), rounding_from_lifts(edges.lifts, float_step)
        )
        """How far storing the mesh may have moved a point."""
        self.bends = np.full(len(twins), np.pi, np.float32)
        """For each half-edge, the angle between its two triangles. An open edge has π."""
        self.bends[edges.half_edges] = edges.bends
        self.bends[twins[edges.half_edges]] = edges.bends

        self.of_triangle = _label_facets(shapes, edges, float_step)
        """For each triangle, its facet. The next three arrays have a row for each facet."""
        self.areas: Floats = np.bincount(self.of_triangle, shapes.areas).astype(np.float64)
        self.normals = unit(_aligned_sums(self.of_triangle, shapes.area_vectors))
        shares = shapes.areas / np.maximum(self.areas, TINY)[self.of_triangle]
        self.centers = sums_by_label(self.of_triangle, shapes.centers * shares[:, None])

        sides = self.of_triangle[edges.triangles]
        is_border = sides[:, 0] != sides[:, 1]
        self.borders = sides[is_border]
        """The two facets (n, 2) at each edge that lies between different facets."""
        self.border_bends = edges.bends[is_border]
        self.border_lengths = edges.lengths[is_border]
        self.borders_of = Groups.by_label(self.borders[:, 0], len(self.areas))
        """For each facet, the rows of `borders` that begin with it."""
        self.shells = components(len(self.areas), self.borders[self.border_bends < STEEP])
        """For each facet, a label that it shares with the rest of its shell."""
        self.corners = self._find_corners(shapes.angles)
        """For each facet, the vertices at which its outline changes direction."""

    def outline(self, chosen: Ints) -> Ints:
        """Return the edges (n, 2) that lie between these facets and the rest, or are open."""
        triangles, _ = self._triangles_by_facet.gather(chosen)
        half_edges = half_edges_of(triangles)
        twins = self.twins[half_edges]
        is_inner = (twins >= 0) & np.isin(self.of_triangle[twins // 3], chosen)
        edges = self.half_edges[half_edges[~is_inner]]
        outline: Ints = edges[edges[:, 0] != edges[:, 1]]
        return outline

    def patch(self, chosen: Ints) -> Floats:
        """Return the corners (3 n, 3) of these facets' triangles, for at most `MOST_SHOWN`."""
        triangles, _ = self._triangles_by_facet.gather(chosen)
        return self.points[self._triangles[triangles[:MOST_SHOWN]].ravel()]

    @cached_property
    def _triangles_by_facet(self) -> Groups:
        return Groups.by_label(self.of_triangle, len(self.areas))

    @cached_property
    def smoothed(self) -> tuple[Floats, Floats]:
        """The centers and normals, averaged with their neighbors to cancel noise and wrinkles."""
        pairs = self.borders[self.border_bends < STEEP]
        sources, targets = pairs.ravel(), pairs[:, ::-1].ravel()
        count = len(self.areas)
        own_weights = self.areas[:, None] + TINY
        weights = np.minimum(self.areas[sources], self.areas[targets])[:, None]
        totals = own_weights + sums_by_label(targets, weights, count)
        # A neighbor that is inside out must not cancel the normal.
        signs = np.sign(dot(self.normals[sources], self.normals[targets]))[:, None]

        centers, normals = self.centers, self.normals
        for _ in range(_SMOOTHING_PASSES):
            neighbor_centers = sums_by_label(targets, weights * centers[sources], count)
            neighbor_normals = sums_by_label(targets, weights * signs * normals[sources], count)
            centers = (own_weights * centers + neighbor_centers) / totals
            normals = (own_weights * normals + neighbor_normals) / totals
        return centers, unit(normals)

    def _find_corners(self, triangle_angles: Floats) -> Groups:
        """Return the corners of each facet, which lie on the true surface.

        A cut through a finished mesh leaves blunt corners in the middle of facets, and so off the
        true surface. Blunt corners therefore count only if the sharp ones are all on one side.
        """
        # Each pair of a facet and a vertex gets a row, with the sum of the triangles' angles there.
        count = len(self.areas)
        keys = self.of_triangle.repeat(3).astype(np.int64) * len(self.points)
        keys, rows = np.unique(keys + self.half_edges[:, 0], return_inverse=True)
        facets, vertices = np.divmod(keys, len(self.points))
        angles = np.bincount(rows, triangle_angles)

        is_sharp = angles < _BLUNT_CORNER
        arms = self.points[vertices] - self.centers[facets]
        # The sharp corners are all on one side if none of them points away from their sum.
        sharp_sums = sums_by_label(facets[is_sharp], arms[is_sharp], count)
        is_opposite = is_sharp & (dot(arms, sharp_sums[facets]) <= 0)
        sharp_suffice = (np.bincount(facets, is_opposite) > 0) & _has_triangle(facets, is_sharp)

        kept = is_sharp | (~sharp_suffice[facets] & (angles < _STRAIGHT_CORNER))
        kept |= ~_has_triangle(facets, kept)[facets]
        starts = np.searchsorted(facets[kept], np.arange(count + 1, dtype=np.int64))
        return Groups(vertices[kept], starts)


class _TriangleShapes:
    """The area, normal and center of each triangle, and the angle at each of its corners."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        a, b, c = (points[column] for column in triangles.T)
        self.area_vectors = cross(b - a, c - a) / 2
        self.areas = length(self.area_vectors)
        self.normals = unit(self.area_vectors)
        self.centers = (a + b + c) / 3
        products = [dot(b - a, c - a), dot(c - b, a - b), dot(a - c, b - c)]
        self.angles = np.arctan2(2 * self.areas, products).T.ravel()


class _SharedEdges:
    """The edges that lie between two triangles. Each array has a row for each edge."""

    def __init__(
        self, points: Floats, half_edges: Ints, twins: Ints, shapes: _TriangleShapes
    ) -> None:
        first = np.flatnonzero(twins > np.arange(len(twins), dtype=np.int64))
        second = twins[first]
        starts, ends = half_edges[first].T
        self.half_edges = first
        self.triangles = np.stack([first // 3, second // 3], axis=-1)
        self.lengths = length(points[ends] - points[starts])

        # Twins run in opposite directions, unless one of the triangles is inside out.
        signs = np.where(starts == half_edges[second, 0], -1.0, 1.0)
        chords = length(shapes.normals[first // 3] - signs[:, None] * shapes.normals[second // 3])
        self.bends = 2 * np.arcsin(np.minimum(chords / 2, 1))
        smaller_areas = np.minimum(*shapes.areas[self.triangles.T])
        self.lifts = self.bends * 2 * smaller_areas / self.lengths
        """How far the smaller triangle rises out of the plane of the other."""


def _label_facets(shapes: _TriangleShapes, edges: _SharedEdges, float_step: float) -> Ints:
    """Return the number of each triangle's facet."""
    is_sliver = (edges.bends < _SLIVER_BEND) & (edges.lifts < _SLIVER_LIFT * float_step)
    is_flat = (edges.bends < _FLAT_BEND) | is_sliver
    labels = _number_components(len(shapes.areas), edges.triangles[is_flat])
    for max_bend in _STRICTER_BENDS:
        # The area of a curved piece is greater than that of its projection onto a plane.
        projected_areas = length(_aligned_sums(labels, shapes.area_vectors))
        is_curved = projected_areas < np.cos(2 * _FLAT_BEND) * np.bincount(labels, shapes.areas)
        if not is_curved.any():
            break
        is_flat &= ~is_curved[labels[edges.triangles[:, 0]]] | (edges.bends < max_bend)
        labels = _number_components(len(shapes.areas), edges.triangles[is_flat])
    return labels


def _number_components(count: int, pairs: Ints) -> Ints:
    """Return the connected component of each of `count` nodes, numbered from 0 without gaps."""
    roots = components(count, pairs)
    is_root = roots == np.arange(count, dtype=np.int64)
    labels: Ints = (is_root.cumsum(dtype=np.int64) - 1)[roots]
    return labels


def _has_triangle(facets: Ints, is_corner: Bools) -> Bools:
    """Return, for each facet, whether it has at least the three corners of a triangle."""
    return np.bincount(facets, is_corner) >= 3


def _aligned_sums(labels: Ints, vectors: Floats) -> Floats:
    """Return the sums, after reversing the vectors that point against most of their group.

    This way a triangle that is inside out does not cancel its neighbors.
    """
    references = np.zeros((labels.max() + 1, 3))
    is_nonzero = vectors.any(axis=1)
    references[labels[is_nonzero]] = vectors[is_nonzero]
    aligned = sums_by_label(labels, vectors * np.sign(dot(vectors, references[labels]))[:, None])
    is_reversed = dot(aligned, sums_by_label(labels, vectors)) < 0
    aligned[is_reversed] *= -1
    return aligned
