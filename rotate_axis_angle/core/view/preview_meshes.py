"""Meshes that are light enough to draw on every redraw, with the edges that show their shape."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..mesh.connectivity import components
from ..mesh.decimation import decimate
from ..mesh.edges import half_edge_pairs, half_edge_vertices, have_three_vertices
from ..mesh.welding import close_pairs
from ..vectors import Floats, Ints, area_vectors, dot, length, sums_by_label, unit

_CREASE = np.radians(32)
"""The bend above which an edge is drawn. The sides of a cylinder with 12 segments bend by 30°."""

_DECIMATED_CREASE = np.radians(50)
"""The same for a decimated mesh, in which a smooth surface is a little crumpled."""

_WELD_DISTANCE = 2.5e-7
"""As a share of the mesh's size. Rounding to float32 can open a seam this far."""

_AREA_SAMPLES = 5000
"""So many triangles are enough to estimate the area of a heavy mesh."""

_TRIANGLES_PER_CELL = 3
"""About how many triangles decimation leaves on an area as large as the side of one cell."""

_CUBE_CORNERS = np.array(list(np.ndindex(2, 2, 2)), np.float64)
_CUBE_SIDES = np.array(
    [(0, 1, 3, 2), (2, 3, 7, 6), (6, 7, 5, 4), (4, 5, 1, 0), (2, 6, 4, 0), (7, 3, 1, 5)], np.intp
)
_BONE_CORNERS = np.array(
    [(0.1, 0.1, 0.1), (0.1, 0.1, -0.1), (-0.1, 0.1, -0.1), (-0.1, 0.1, 0.1), (0, 0, 0), (0, 1, 0)]
)
_BONE_TRIANGLES = np.array(
    [(4, 0, 1), (4, 1, 2), (4, 2, 3), (4, 3, 0), (5, 0, 1), (5, 1, 2), (5, 2, 3), (5, 3, 0)],
    np.intp,
)
_NO_TRIANGLES = np.empty((0, 3), np.intp)
NO_EDGES = np.empty((0, 2), np.intp)


@dataclass(frozen=True, eq=False)
class PreviewMesh:
    """Triangles to fill and edges to outline. Meshes compare by identity, so they can be cached."""

    points: Floats
    triangles: Ints
    edges: Ints

    @cached_property
    def center(self) -> Floats:
        """The center of the bounding box."""
        center: Floats = (self.points.min(axis=0) + self.points.max(axis=0)) / 2
        return center

    def transformed(self, matrix: Floats) -> "PreviewMesh":
        """Return the mesh under a 4x4 matrix."""
        return replace(self, points=self.points @ matrix[:3, :3].T + matrix[:3, 3])


def simplified(points: Floats, triangles: Ints, wires: Ints, most_triangles: int) -> PreviewMesh:
    """Return an outlined mesh with at most about this many triangles, and as many loose edges."""
    if not len(triangles) and not len(wires):
        return PreviewMesh(points[:0], _NO_TRIANGLES, NO_EDGES)
    wires = wires[:: len(wires) // most_triangles + 1]
    size = float(np.ptp(points, axis=0).max()) or 1.0
    if len(triangles) <= most_triangles:
        # A seam that is not welded would be outlined as an open border.
        welded = components(len(points), close_pairs(points, _WELD_DISTANCE * size))
        triangles = welded[triangles]
        return outlined(points, triangles[have_three_vertices(triangles)], welded[wires])

    sample = triangles[:: len(triangles) // _AREA_SAMPLES + 1]
    area = length(area_vectors(points, sample)).mean() * len(triangles)
    cell_size = float(np.sqrt(_TRIANGLES_PER_CELL * area / most_triangles))
    _, triangles, cells = decimate(points, triangles, max(cell_size, _WELD_DISTANCE * size))
    # The mean of each cell's points gives a smoother surface than any one of them.
    means = sums_by_label(cells, points) / np.bincount(cells)[:, None]
    return outlined(means, triangles, cells[wires], _DECIMATED_CREASE)


def outlined(points: Floats, triangles: Ints, wires: Ints, crease: float = _CREASE) -> PreviewMesh:
    """Return a mesh whose edges are its wires, its open borders, and its bends above `crease`."""
    first, second = half_edge_pairs(triangles)
    drawn = np.ones(triangles.size, bool)
    drawn[first] = False
    drawn[second] = False

    normals = unit(area_vectors(points, triangles))
    one, other = normals[first // 3], normals[second // 3]
    # Opposite normals mean a flipped or a doubled face, not a crease. A sliver has no normal.
    is_sharp = np.abs(dot(one, other)) < np.cos(crease)
    is_sharp &= one.any(axis=1) & other.any(axis=1)
    drawn[second[is_sharp]] = True
    edges = np.concatenate([half_edge_vertices(triangles)[drawn], wires])
    return PreviewMesh(points, triangles, edges)


def box(low: Floats, high: Floats) -> PreviewMesh:
    """Return the box between two opposite corners."""
    return replace(_UNIT_BOX, points=low + _CUBE_CORNERS * (high - low))


def segments(ends: Floats) -> PreviewMesh:
    """Return a mesh with an edge from the first point to the second, the third to the fourth…"""
    return PreviewMesh(ends, _NO_TRIANGLES, np.arange(len(ends), dtype=np.intp).reshape(-1, 2))


def bone(bone_length: float) -> PreviewMesh:
    """Return the octahedron that Blender draws for a bone, in the bone's own space."""
    return outlined(bone_length * _BONE_CORNERS, _BONE_TRIANGLES, NO_EDGES, crease=0.0)


_UNIT_BOX = outlined(_CUBE_CORNERS, _CUBE_SIDES[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), NO_EDGES)
