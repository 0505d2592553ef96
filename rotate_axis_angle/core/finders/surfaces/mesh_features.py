"""Find what a triangle is part of, on a mesh of any size, by looking at as little as possible."""

from collections.abc import Hashable, Iterator

import numpy as np

from ...progress import Task, Work
from ...vectors import Floats, Ints, unit
from .attempts import Attempts
from .feature import Feature, SurfaceKind
from .flat_faces import facet_as_face
from .large_planes import LargePlane, extend_plane
from .mesh_levels import Level, Piece
from .surface_axis import feature_at

_CLOSE_TRIANGLES, _PIECE_TRIANGLES = 128, 2000
"""How many triangles of a heavy mesh to crop for the edges of a face, and for a fit."""

_SMALL_SHELL = _PIECE_TRIANGLES // 4
"""A shell with fewer triangles was seen completely, and a coarser copy would only lose it."""

_MIN_COARSE_FACE = 9
"""Fewer triangles of a coarse copy can look like a flat face without being one in the mesh."""

_DENSE_PLANE_SHARE, _MAX_SAG = 0.3, 3
"""A facet of a heavy mesh is a plane if it has this share of the triangles close by, and is flat
within so many rounding errors. The wide facets of a gentle curve sag more."""

_VAST_PLANE_SHARE = 1 / 7
"""A plane with a greater share of the mesh's triangles is not one side of something round."""

_REMEMBERED_SEARCHES, _REMEMBERED_PLANES = 400, 8
"""Limits for memory. A plane takes one byte for each triangle of the mesh."""


class MeshFeatures:
    """The flat faces and round surfaces of one mesh. Answers are remembered for the next pick."""

    def __init__(self, points: Floats, triangles: Ints) -> None:
        self.mesh = Level(points, triangles)
        self._close_pieces: dict[int, Piece] = {}
        self._tasks: dict[Hashable, Task[Feature | None]] = {}
        self._planes: list[LargePlane] = []

    def close_to(self, triangle: int) -> Piece:
        """Return a piece of the mesh that is just large enough to show the triangle's edges."""
        if triangle not in self._close_pieces:
            self._close_pieces = {triangle: self.mesh.piece(triangle, _CLOSE_TRIANGLES)}
        return self._close_pieces[triangle]

    def feature(self, triangle: int) -> Work[Feature | None]:
        """Return what the triangle is part of, or None on a curved surface with no single axis.

        If the caller stops the work early, asking again resumes it.
        """
        plane = self._known_plane(triangle)
        if plane and any(task.outcome is plane.face for task in self._tasks.values()):
            return plane.face
        key = triangle
        if self.mesh.is_light:
            key = self.close_to(triangle).facet
        return (yield from self._once(key, self.search(triangle, Attempts())))

    def face(self, triangle: int) -> Feature:
        """Return the triangle's facet as a flat face, whatever it is part of."""
        plane = self._known_plane(triangle)
        if plane:
            return plane.face
        piece = self.close_to(triangle)
        face = facet_as_face(piece.facets, piece.facet)
        if self.mesh.is_light or not face.direction.any():
            return face
        may_be_cropped = (piece.facets.twins.reshape(-1, 3)[piece.in_facet] < 0).any()
        if not may_be_cropped:
            return face
        plane = extend_plane(self.mesh, piece.triangles[piece.in_facet], face)
        self._planes = [plane, *self._planes][:_REMEMBERED_PLANES]
        return plane.face

    def search(self, triangle: int, attempts: Attempts) -> Work[Feature | None]:
        """Return the same as `feature`, and record in `attempts` what is tried for the first time.

        The search goes from fine to coarse, until an answer is exact or all the shell was seen.
        """
        is_plane = self._is_dense_plane(triangle)
        if is_plane and self._is_on_vast_plane(triangle):
            attempts.note("decision", "Flat Face, because the plane has much of the mesh")
            return self.face(triangle)

        found = []
        for level, piece in self._pieces_for(triangle):
            attempts.note("mesh", f"{len(piece.triangles):,} of {len(level.triangles):,} triangles")
            feature = yield from self._feature_in(level, piece, attempts)
            if feature:
                found.append(feature)
                if not feature.tolerance and feature.triangle_count > 1:
                    break
            if level is self.mesh and _shell_size(piece) < _SMALL_SHELL:
                break

        # Noise can make a lone triangle stand out as a flat face, so that counts least.
        best = min(found, key=lambda each: (each.triangle_count == 1, each.tolerance), default=None)
        if best is None and not is_plane:
            return None
        if best is None or (best.kind is SurfaceKind.FLAT and not best.tolerance):
            return self.face(triangle)
        return best

    def _feature_in(self, level: Level, piece: Piece, attempts: Attempts) -> Work[Feature | None]:
        """Return what the piece shows at its picked triangle, if that holds for the mesh too."""
        # Many triangles of the mesh share one facet of a coarse copy, and so share its search.
        key = level, int(piece.triangles[piece.seed])
        if level.is_light:
            key = level, piece.facet
        feature = yield from self._once(key, feature_at(piece.facets, piece.facet, attempts))
        if feature is None or level is self.mesh or feature.kind is not SurfaceKind.FLAT:
            return feature
        if feature.triangle_count < _MIN_COARSE_FACE:
            attempts.note("flat face", "rejected: it is too small to trust on a coarse copy")
            return None
        return feature

    def _once(self, key: Hashable, work: Work[Feature | None]) -> Work[Feature | None]:
        """Run the work, or resume the work that was begun earlier under the same key."""
        if key not in self._tasks and len(self._tasks) > _REMEMBERED_SEARCHES:
            self._tasks.clear()
        return self._tasks.setdefault(key, Task(work)).resume()

    def _known_plane(self, triangle: int) -> LargePlane | None:
        for plane in self._planes:
            if plane.members[triangle]:
                return plane
        return None

    def _is_on_vast_plane(self, triangle: int) -> bool:
        self.face(triangle)  # This remembers the plane, if it reaches beyond the piece.
        plane = self._known_plane(triangle)
        return plane is not None and bool(plane.members.mean() > _VAST_PLANE_SHARE)

    def _is_dense_plane(self, triangle: int) -> bool:
        """Return whether the triangle is in a finely divided plane of a heavy mesh."""
        if self.mesh.is_light:
            return False
        piece = self.close_to(triangle)
        corners = self.mesh.points[self.mesh.triangles[piece.triangles[piece.in_facet]]]
        sag = np.ptp(corners @ piece.facets.normals[piece.facet])
        is_dense = piece.in_facet.mean() > _DENSE_PLANE_SHARE
        return bool(is_dense and sag < _MAX_SAG * self.mesh.rounding)

    def _pieces_for(self, triangle: int) -> Iterator[tuple[Level, Piece]]:
        """Yield the pieces around the triangle that could show an axis, from fine to coarse."""
        point = self.mesh.center_of(triangle)
        normal = unit(self.mesh.area_vectors(np.array(triangle, np.int64)))

        def is_too_fine(level: Level) -> bool:
            # The fits see only the nearest part of a light level, although it is not cropped.
            if level.is_light:
                return level.is_too_fine(point, normal, _PIECE_TRIANGLES // 2)
            return level.is_too_fine(point, normal, _PIECE_TRIANGLES)

        # A light mesh is always tried as it is, because only it has all the small faces.
        if self.mesh.is_light or not is_too_fine(self.mesh):
            yield self.mesh, self.mesh.piece(triangle, _PIECE_TRIANGLES)
        if self.mesh.is_light and not is_too_fine(self.mesh):
            return
        level = self.mesh.coarser
        while level:
            if not is_too_fine(level):
                yield level, level.piece(level.counterpart(point, normal), _PIECE_TRIANGLES)
            level = level.coarser


def _shell_size(piece: Piece) -> int:
    """Return how many of the piece's triangles are in the shell of the picked one."""
    shells = piece.facets.shells[piece.facets.of_triangle]
    return int(np.count_nonzero(shells == shells[piece.seed]))
