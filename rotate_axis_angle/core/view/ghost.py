"""The ghost: a see-through copy of the selection that shows where a rotation would put it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..rotation_batch import Rotations
from ..vectors import Floats, Ints, transform_vectors
from .preview_meshes import PreviewMesh


@dataclass(frozen=True, eq=False)
class Ghost:
    """The whole selection as one mesh in world space."""

    mesh: PreviewMesh
    rotation_indices: Ints
    """For each point, which rotation moves it. Each selected owner can have its own."""
    pivots: Floats | None = None
    """A pivot for each point, which replaces that of its rotation. Islands in a mesh need this."""

    @classmethod
    def from_parts(
        cls, parts: Sequence[tuple[PreviewMesh, int]], pivots: Floats | None = None
    ) -> "Ghost | None":
        """Join meshes, each given with the index of its rotation. Return None if all are empty."""
        points, triangles, edges, rotation_indices = [], [], [], []
        point_count = 0
        for mesh, rotation_index in parts:
            points.append(mesh.points)
            triangles.append(mesh.triangles + point_count)
            edges.append(mesh.edges + point_count)
            rotation_indices.append(np.full(len(mesh.points), rotation_index, np.intp))
            point_count += len(mesh.points)
        if not point_count:
            return None
        mesh = PreviewMesh(np.concatenate(points), np.concatenate(triangles), np.concatenate(edges))
        return cls(mesh, np.concatenate(rotation_indices), pivots)

    def after(self, rotations: Rotations) -> tuple[PreviewMesh, Floats]:
        """Return a mesh and a 4x4 matrix that together show the rotated selection.

        If everything rotates alike, the mesh is the ghost's own, which is already on the GPU.
        """
        matrices = rotations.matrices()
        if self.pivots is None and (matrices == matrices[0]).all():
            return self.mesh, matrices[0]
        per_point = rotations[self.rotation_indices]
        pivots = self.pivots
        if pivots is None:
            pivots = per_point.pivot
        arms = transform_vectors(per_point.linear, self.mesh.points - pivots)
        return replace(self.mesh, points=pivots + arms + per_point.shift), np.eye(4)
