"""What a triangle is part of, on a mesh of any size, looking at as little of it as will do."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

import numpy as np

from ...mesh.connectivity import components
from ...progress import Task, Work
from ...vectors import Bools, Floats, Ints, basis_from_z, length, unit
from .facets import MOST_SHOWN
from .feature import Feature
from .mesh_levels import Level, Piece
from .surface_axis import feature_at, flat_feature

_CLOSE, _PIECE = 128, 2000
"""How many triangles of a heavy mesh to crop for a face's edges, and for a fit."""

_GENTLE = np.cos(np.radians(24))
_MANY = 8
_REMEMBERED = 400


class MeshFeatures:
    def __init__(self, points: Floats, triangles: Ints) -> None:
        self.mesh = Level(points, triangles)
        self._pieces: dict[int, Piece] = {}
        self._tasks: dict[Hashable, Task[Feature | None]] = {}
        self._planes: list[tuple[Bools, Feature]] = []

    def close_to(self, triangle: int) -> Piece:
        """Enough to tell the triangle's edges."""
        if triangle not in self._pieces:
            self._pieces = {triangle: self.mesh.piece(triangle, _CLOSE)}
        return self._pieces[triangle]

    def feature(self, triangle: int) -> Work[Feature | None]:
        """None on a curved surface that has no single axis. Asking again resumes the search."""
        for members, plane in self._planes:
            if members[triangle] and any(plane is task.outcome for task in self._tasks.values()):
                return plane
        key = self.close_to(triangle).facet if self.mesh.is_light else triangle
        return (yield from self._once(key, self._search(triangle)))

    def face(self, triangle: int) -> Feature:
        """The triangle's facet as a flat face, whatever it is part of."""
        for members, plane in self._planes:
            if members[triangle]:
                return plane
        piece = self.close_to(triangle)
        face = flat_feature(piece.facets, piece.facet)
        own = piece.facets.of_triangle == piece.facet
        is_cut = (piece.facets.twins.reshape(-1, 3)[own] < 0).any()
        if self.mesh.is_light or not is_cut or not face.direction.any():
            return face
        self._planes = [_whole_plane(self.mesh, piece.triangles[own], face), *self._planes[:7]]
        return self._planes[0][1]

    def _once(self, key: Hashable, work: Work[Feature | None]) -> Work[Feature | None]:
        if key not in self._tasks and len(self._tasks) > _REMEMBERED:
            self._tasks.clear()
        return self._tasks.setdefault(key, Task(work)).resume()

    def _search(self, triangle: int) -> Work[Feature | None]:
        """From fine to coarse, until the answer is exact or all of the surface was in view."""
        if (is_plane := self._is_dense_plane(triangle)) and self._is_vast(self.face(triangle)):
            return self.face(triangle)
        found: list[Feature] = []
        for level, piece in self._pieces_for(triangle):
            # Many triangles of the mesh share a facet of a coarse copy.
            key = level, piece.facet if level.is_light else int(piece.triangles[0])
            feature = yield from self._once(key, feature_at(piece.facets, piece.facet))
            # A few triangles of a coarse copy can stand out without being a face of the mesh.
            if feature and (feature.radius or level is self.mesh or len(feature.patch) > 3 * _MANY):
                found.append(feature)
                if not feature.tolerance and len(feature.patch) > 3:
                    break
            shells = piece.facets.shells[piece.facets.of_triangle]
            if level is self.mesh and (shells == shells[piece.seed]).sum() < _PIECE / 4:
                break
        # Noise can make a lone triangle stand out too.
        best = min(found, key=lambda each: (len(each.patch) <= 3, each.tolerance), default=None)
        if best and (best.radius or best.tolerance):
            return best
        return self.face(triangle) if best or is_plane else None

    def _is_vast(self, face: Feature) -> bool:
        """Whether it has too much of the mesh to be one facet of something round."""
        return any(plane is face and members.mean() > 1 / 7 for members, plane in self._planes)

    def _is_dense_plane(self, triangle: int) -> bool:
        """On a heavy mesh a gentle curve has wide facets too, but their vertices sag."""
        if self.mesh.is_light:
            return False
        piece = self.close_to(triangle)
        own = piece.facets.of_triangle == piece.facet
        corners = self.mesh.points[self.mesh.triangles[piece.triangles[own]]]
        sag = np.ptp(corners @ piece.facets.normals[piece.facet])
        return bool(own.mean() > 0.3 and sag < 3 * self.mesh.rounding)

    def _pieces_for(self, triangle: int) -> Iterator[tuple[Level, Piece]]:
        point = self.mesh.points[self.mesh.triangles[triangle]].mean(axis=0)
        normal = unit(self.mesh.area_vectors(np.array(triangle)))
        level: Level | None = self.mesh
        if self.mesh.is_light:
            # It is always tried as it is, since only it has all the small faces.
            yield self.mesh, self.mesh.piece(triangle, _PIECE)
            level = self.mesh.coarser if _is_dense(self.mesh, point, normal) else None
        while level:
            if not _is_dense(level, point, normal):
                seed = triangle if level is self.mesh else level.counterpart(point, normal)
                yield level, level.piece(seed, _PIECE)
            level = level.coarser if level.has_coarser else None


def _is_dense(level: Level, point: Floats, normal: Floats) -> bool:
    """Whether the normals keep together both near and far, so that a piece would tell no axis."""
    if not level.has_coarser:
        return False
    count = _PIECE // 2 if level.is_light else _PIECE
    vectors = level.area_vectors(level.raycaster.nearest(point, count, step=4))
    areas = length(vectors)
    # A sliver's normal is unreliable, and a large plane must not hide a small bore.
    weights = np.minimum(areas / (np.median(areas) + 1e-100), 1)[:, None]
    means = (normal + (weights * unit(vectors)).cumsum(axis=0)) / (1 + weights.cumsum(axis=0))
    return bool(length(means[8:]).min(initial=1) > _GENTLE)


def _whole_plane(mesh: Level, known: Ints, face: Feature) -> tuple[Bools, Feature]:
    """Which triangles continue a face beyond its piece, and the face with them all."""
    size = np.sqrt(length(mesh.area_vectors(known)).sum())
    frame = basis_from_z(face.direction).T
    x, y, z = frame @ mesh.points.T - (frame @ face.pivot)[:, None]
    # The normal is only as good as the known part is large.
    slack = mesh.rounding * (2 + 2 * (np.abs(x) + np.abs(y)) / size)
    level = np.abs(z) <= slack
    chosen = np.zeros(len(mesh.triangles), bool)
    chosen[mesh.raycaster.beside_plane(face.pivot, face.direction, slack.max())] = True
    for column in mesh.triangles.T:
        chosen &= level.take(column)
    chosen[known] = True

    ids = np.flatnonzero(chosen)
    a, b, c = np.ascontiguousarray(mesh.triangles.take(ids, axis=0).T)
    labels = components(len(x), np.array([np.concatenate([a, a]), np.concatenate([b, c])]).T)
    reached = np.zeros(len(x), bool)
    reached[labels[mesh.triangles[known, 0]]] = True
    chosen[ids] = joined = reached[labels][a]

    (xa, xb, xc), (ya, yb, yc) = ([each.take(i) for i in (a, b, c)] for each in (x, y))
    areas = np.abs((xb - xa) * (yc - ya) - (xc - xa) * (yb - ya)) * joined
    offset = np.array([areas @ (xa + xb + xc), areas @ (ya + yb + yc)]) / (3 * areas.sum())
    shown = ids[joined]
    if len(shown) > MOST_SHOWN:
        shown = (near := mesh.around(int(known[0]), MOST_SHOWN))[chosen[near]]
    patch = mesh.points[mesh.triangles[shown].ravel()]
    return chosen, replace(face, pivot=face.pivot + offset @ frame[:2], patch=patch)
