"""A triangle mesh as its facets: the flat pieces, however they were triangulated or left unwelded.

Everything that must look at the whole mesh happens here, once. Finding an axis is then local.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..vectors import Bools, Floats, Ints, cross, dot, length, unit
from .connectivity import components

SHARP = np.radians(46)
"""A greater bend ends a surface. An octagon still counts as round, a hexagon does not."""

_FLAT = 1e-3
"""Radians of bend that coarsely rounded coordinates can put into a plane."""

_BLUNT = np.radians(130)
"""A facet's corner that is wider may have been left by a cut; see `_corners`."""


class Groups:
    """The members of each of `count` groups, from (group, member) pairs."""

    def __init__(self, count: int, groups: Ints, members: Ints) -> None:
        span = int(members.max(initial=0)) + 1
        keys = groups * span + members
        order = np.argsort(keys)
        is_new = np.diff(keys[order], prepend=-1) > 0
        self.chosen = order[is_new]
        """A pair that each entry came from."""
        self.of_pair = np.empty_like(order)
        """The entry that each pair went to."""
        self.of_pair[order] = is_new.cumsum() - 1
        self.members = members[self.chosen]
        sizes = np.bincount(groups[self.chosen], minlength=count)
        self.starts = np.concatenate([[0], sizes.cumsum()])

    def entries(self, group: int) -> slice:
        return slice(self.starts[group], self.starts[group + 1])

    def gather(self, groups: Ints) -> tuple[Ints, Ints]:
        """The members of several groups, and for each the position of its group among those."""
        counts = self.starts[groups + 1] - self.starts[groups]
        owners = np.repeat(np.arange(len(groups)), counts)
        shifts = self.starts[groups] - counts.cumsum() + counts
        return self.members[shifts[owners] + np.arange(len(owners))], owners


class Facets:
    def __init__(self, points: Floats, triangles: Ints) -> None:
        self.points = points
        self.rounding = 1.2e-7 * float(np.abs(points).max())
        """How far float32 may have moved a point."""

        # Half-edge 3 t + i runs from corner i of triangle t to its next corner.
        triangles, self.twins = _join(points, triangles, 8 * self.rounding)
        """For each half-edge, the one that runs beside it, or -1."""
        starts, ends = triangles.ravel(), triangles[:, [1, 2, 0]].ravel()
        a, b, c = (points[column] for column in triangles.T)
        vectors = cross(b - a, c - a) / 2
        areas, normals, centers = length(vectors), unit(vectors), (a + b + c) / 3
        dots = [dot(b - a, c - a), dot(c - b, a - b), dot(a - c, b - c)]
        angles = np.arctan2(2 * areas, dots).T.ravel()

        one = np.flatnonzero(self.twins > np.arange(len(starts)))
        other = self.twins[one]
        pairs = np.stack([one // 3, other // 3], axis=-1)
        hinges = points[ends[one]] - points[starts[one]]

        # A neighbor that runs the same way round is inside out.
        facing = np.where(starts[one] == starts[other], -1.0, 1.0)
        chords = length(normals[pairs[:, 0]] - facing[:, None] * normals[pairs[:, 1]])
        bends = 2 * np.arcsin(np.minimum(chords / 2, 1))
        lift = bends * 2 * np.minimum(*areas[pairs.T]) / length(hinges)
        flat = (bends < _FLAT) | ((bends < 0.05) & (lift < 2 * self.rounding))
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
        smooth = apart & (bends <= SHARP)
        self.neighbors = Groups(len(self.areas), sides[smooth].ravel(), sides[smooth, ::-1].ravel())
        """The facets that each facet joins smoothly."""
        shared = np.flatnonzero(smooth)[self.neighbors.chosen // 2]
        self.neighbor_hinges, self.neighbor_bends = unit(hinges[shared]), bends[shared]

        self.corners = _corners(np.repeat(self.of_triangle, 3), starts, angles)
        """The points where each facet's outline turns sharply, which lie on the true surface."""

    def corners_of(self, facets: Any) -> Floats:
        """Points of the surface that these facets render."""
        corners, uses = np.unique(self.corners.gather(np.asarray(facets))[0], return_counts=True)
        points = self.points[corners]
        if uses.max(initial=0) == len(facets) > 4:
            # A fan is a cone only if its spokes are on it too. One tip alone would fit too easily.
            rim = np.delete(points, uses.argmax(), axis=0)
            return np.concatenate([rim, (rim + points[uses.argmax()]) / 2])
        return points


def _corners(facets: Ints, vertices: Ints, angles: Floats) -> Groups:
    """From the corners of triangles to those of facets.

    A cut through a finished mesh, such as a Boolean, leaves blunt corners in the middle of facets,
    and so off the surface that those render. Only a facet with no others needs them.
    """
    count = int(facets.max()) + 1
    pairs = Groups(count, facets, vertices)
    owners, sums = facets[pairs.chosen], np.bincount(pairs.of_pair, angles)
    kept = sums < _BLUNT
    short = np.flatnonzero((np.bincount(owners, kept) < 3)[owners])
    short = short[np.lexsort([sums[short], owners[short]])]
    kept[short[np.arange(len(short)) - np.searchsorted(owners[short], owners[short]) < 3]] = True
    return Groups(count, owners[kept], pairs.members[kept])


def _sums(labels: Ints, vectors: Floats) -> Floats:
    return np.stack([np.bincount(labels, column) for column in vectors.T], axis=-1).astype(float)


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
        labels: Ints = (np.cumsum(roots == np.arange(len(roots))) - 1)[roots]
        # On a dense mesh, many tiny bends add up to a curve.
        projected = length(_aligned_sums(labels, vectors))
        curved = projected < (1 - 2 * _FLAT**2) * np.bincount(labels, areas)
        if stricter is None or not curved.any():
            break
        flat = flat & (~curved[labels[pairs[:, 0]]] | (bends < stricter))
    return labels


def _join(points: Floats, triangles: Ints, gap: float) -> tuple[Ints, Ints]:
    """The triangles with open seams and edges of no length welded, and their half-edges' twins."""
    twins = _twins(triangles)
    loose = np.flatnonzero(np.bincount(triangles.ravel()[twins < 0]))
    welds = np.concatenate([_short_edges(points, triangles, gap), *_close(points, loose, gap)])
    if len(welds):
        triangles = components(len(points), welds)[triangles]
        twins = _twins(triangles)
    return triangles, twins


def _short_edges(points: Floats, triangles: Ints, gap: float) -> Ints:
    edges = np.stack([triangles.ravel(), triangles[:, [1, 2, 0]].ravel()], axis=-1)
    for column in points.T:
        edges = edges[np.abs(column[edges[:, 0]] - column[edges[:, 1]]) < gap]
    return edges


def _close(points: Floats, among: Ints, gap: float) -> Iterator[Ints]:
    """Pairs of close points, which share a cell in at least one of four staggered grids."""
    if not (len(among) and gap):
        return
    for shift in np.arange(4) / 4:
        cells = np.floor(points[among] / (4 * gap) + shift).astype(np.int64)
        order = np.lexsort(cells.T)
        same = (cells[order[1:]] == cells[order[:-1]]).all(axis=1)
        yield among[np.stack([order[1:][same], order[:-1][same]], axis=-1)]


def _twins(triangles: Ints) -> Ints:
    following = triangles[:, [1, 2, 0]]
    low, high = np.minimum(triangles, following).ravel(), np.maximum(triangles, following).ravel()
    keys = low * (int(high.max()) + 1) + high
    collapsed = np.flatnonzero(np.repeat((triangles == following).any(axis=1), 3))
    keys[collapsed] = -1 - collapsed
    order = np.argsort(keys, kind="stable")
    same = np.diff(keys[order]) == 0
    same[1:] &= ~same[:-1]  # Of three or more faces on an edge, only two are joined.
    twins = np.full(len(keys), -1)
    twins[order[:-1][same]], twins[order[1:][same]] = order[1:][same], order[:-1][same]
    return twins
