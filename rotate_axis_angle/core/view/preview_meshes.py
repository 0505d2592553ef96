"""Shapes that are light enough to draw many times over: triangles, and the edges that read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..mesh.connectivity import components
from ..mesh.decimation import decimate
from ..mesh.edges import half_edge_pairs, half_edge_vertices
from ..mesh.welding import close_pairs
from ..rotation_batch import Rotations
from ..vectors import Floats, Ints, area_vectors, dot, length, transform_vectors, unit

_CREASE = np.cos(np.radians(32))
_COARSE_CREASE = np.cos(np.radians(50))
"""Merging points crumples a smooth surface a little."""

_WELD_DISTANCE = 2.5e-7

_CUBE = np.array([(x, y, z) for x in (0, 1) for y in (0, 1) for z in (0, 1)], np.float64)
_SIDES = np.array(
    [(0, 1, 3, 2), (2, 3, 7, 6), (6, 7, 5, 4), (4, 5, 1, 0), (2, 6, 4, 0), (7, 3, 1, 5)]
)
_NO_TRIANGLES, NO_EDGES = np.empty((0, 3), np.intp), np.empty((0, 2), np.intp)


@dataclass(frozen=True, eq=False)
class PreviewMesh:
    points: Floats
    triangles: Ints
    edges: Ints

    @cached_property
    def center(self) -> Floats:
        center: Floats = (self.points.min(axis=0) + self.points.max(axis=0)) / 2
        return center

    def placed(self, matrix: Floats) -> "PreviewMesh":
        return replace(self, points=self.points @ matrix[:3, :3].T + matrix[:3, 3])


@dataclass(frozen=True, eq=False)
class Ghost:
    """A selection as one body in world space."""

    body: PreviewMesh
    owners: Ints
    """For each point, the number of the turn that it makes."""
    pivots: Floats | None = None
    """For each point, if it does not turn about its turn's own pivot."""

    @classmethod
    def of(
        cls, parts: Sequence[tuple[PreviewMesh, int]], pivots: Floats | None = None
    ) -> "Ghost | None":
        sizes = [len(body.points) for body, _ in parts]
        if not any(sizes):
            return None
        starts = np.cumsum([0, *sizes[:-1]])
        shifted = [
            (b.points, b.triangles + n, b.edges + n)
            for (b, _), n in zip(parts, starts, strict=True)
        ]
        body = PreviewMesh(*(np.concatenate(arrays) for arrays in zip(*shifted, strict=True)))
        return cls(body, np.repeat([owner for _, owner in parts], sizes), pivots)

    def after(self, turns: Rotations) -> tuple[PreviewMesh, Floats]:
        """The turned selection, as a body and its matrix. Where it can be, that is this body."""
        matrices = turns.matrices()
        if self.pivots is None and (matrices == matrices[0]).all():
            return self.body, matrices[0]
        each = turns[self.owners]
        pivots = each.pivot if self.pivots is None else self.pivots
        points = pivots + transform_vectors(each.linear, self.body.points - pivots) + each.shift
        return replace(self.body, points=points), np.eye(4)


def simplified(points: Floats, triangles: Ints, wires: Ints, most: int) -> PreviewMesh:
    """At most about this many triangles and loose edges, with the sharp edges among them.

    The points in each cell of a grid are merged into one. With the finest, that only welds seams.
    """
    if not (len(triangles) or len(wires)):
        return PreviewMesh(points[:0], _NO_TRIANGLES, NO_EDGES)
    wires = wires[:: len(wires) // most + 1]
    size = float(np.ptp(points, axis=0).max()) or 1.0
    if len(triangles) <= most:
        welded = components(len(points), close_pairs(points, _WELD_DISTANCE * size))
        triangles = welded[triangles]
        a, b, c = triangles.T
        return outlined(points, triangles[(a != b) & (b != c) & (c != a)], welded[wires])

    area = length(area_vectors(points, triangles[:: len(triangles) // 5000 + 1])).mean()
    cell = max(_WELD_DISTANCE * size, float(np.sqrt(3 * area * len(triangles) / most)))
    _, triangles, labels = decimate(points, triangles, cell)
    sums = np.stack([np.bincount(labels, column) for column in points.T], axis=-1)
    merged = sums / np.bincount(labels)[:, None]
    return outlined(merged, triangles, labels[wires], _COARSE_CREASE)


def outlined(points: Floats, triangles: Ints, wires: Ints, crease: float = _CREASE) -> PreviewMesh:
    """With its creases, its open borders and the wires as edges."""
    first, second = half_edge_pairs(triangles)
    drawn = np.ones(triangles.size, bool)
    drawn[first] = drawn[second] = False

    normals = unit(area_vectors(points, triangles))
    one, other = normals[first // 3], normals[second // 3]
    # A fold back on itself is a flipped or a doubled face. Slivers have no normal.
    sharp = (np.abs(dot(one, other)) < crease) & one.any(axis=1) & other.any(axis=1)
    drawn[second[sharp]] = True
    edges = np.concatenate([half_edge_vertices(triangles)[drawn], wires])
    return PreviewMesh(points, triangles, edges)


def box(low: Floats, high: Floats) -> PreviewMesh:
    return replace(_UNIT_BOX, points=low + _CUBE * (high - low))


def segments(ends: Floats) -> PreviewMesh:
    return PreviewMesh(ends, _NO_TRIANGLES, np.arange(len(ends)).reshape(-1, 2))


def bone(size: float) -> PreviewMesh:
    """The octahedron that Blender draws, in the bone's own space."""
    waist = [(x / 10, 0.1, z / 10) for x, z in ((1, 1), (1, -1), (-1, -1), (-1, 1))]
    triangles = [(end, i, (i + 1) % 4) for end in (4, 5) for i in range(4)]
    points = size * np.array([*waist, (0, 0, 0), (0, 1, 0)])
    return outlined(points, np.array(triangles), NO_EDGES, crease=1.0)


_UNIT_BOX = outlined(_CUBE, _SIDES[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), NO_EDGES)
