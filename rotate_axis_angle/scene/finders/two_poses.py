"""The hinge between a part and a copy of it in another position."""

import numpy as np
from bpy.types import Object

from ...core import checks, screw
from ...core.checks import RotationError
from ...core.screw import Screw
from ...core.vectors import Floats, inverse, matrix_norm, rounding_error, transform_points
from ..arrays import vertex_positions
from ..stubs import mesh_of
from ..transforms import evaluation


def between_poses(start: Object, end: Object) -> Screw:
    worlds = evaluation.world_matrices([start, end])
    for obj, invertible in zip((start, end), inverse(worlds[:, :3, :3])[1], strict=True):
        if not invertible:
            raise RotationError(f'"{obj.name}" has zero scale; give it a size')

    # An import, or an applied transform, keeps the pose in the vertices.
    before, after = _vertices(start), _vertices(end)
    if len(before) == len(after) > 2 and not np.array_equal(before, after):
        noise = max(rounding_error(before), rounding_error(after)) * float(
            matrix_norm(worlds[:, :3, :3]).max()
        )
        if found := screw.from_points(
            transform_points(worlds[0], before), transform_points(worlds[1], after), noise
        ):
            return found
    center = before.mean(axis=0) if len(before) else np.zeros(3)
    return screw.from_motion(
        worlds[1] @ np.linalg.inv(worlds[0]), transform_points(worlds[0], center)
    )


def _vertices(obj: Object) -> Floats:
    if obj.type != "MESH":
        return np.empty((0, 3))
    if mesh_of(obj).is_editmode:
        obj.update_from_editmode()
    return checks.finite(vertex_positions(mesh_of(obj)), f'mesh of "{obj.name}"')
