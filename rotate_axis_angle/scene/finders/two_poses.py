"""The hinge between a part and a copy of it in another position."""

import numpy as np
from bpy.types import Object

from ...core import checks, screw
from ...core.checks import RotationError
from ...core.screw import Screw
from ...core.vectors import Floats, inverse, magnitude, moved, rounding
from ..geometry.mesh_arrays import positions
from ..stubs import mesh_of
from ..transforms import evaluation


def between_poses(start: Object, end: Object) -> Screw:
    worlds = evaluation.worlds([start, end])
    for obj, invertible in zip((start, end), inverse(worlds[:, :3, :3])[1], strict=True):
        if not invertible:
            raise RotationError(f'"{obj.name}" has zero scale; give it a size')

    # An import, or an applied transform, keeps the pose in the vertices.
    before, after = _vertices(start), _vertices(end)
    if len(before) == len(after) > 2 and not np.array_equal(before, after):
        noise = max(rounding(before), rounding(after)) * float(magnitude(worlds[:, :3, :3]).max())
        if found := screw.from_points(moved(worlds[0], before), moved(worlds[1], after), noise):
            return found
    center = before.mean(axis=0) if len(before) else np.zeros(3)
    return screw.from_motion(worlds[1] @ np.linalg.inv(worlds[0]), moved(worlds[0], center))


def _vertices(obj: Object) -> Floats:
    if obj.type != "MESH":
        return np.empty((0, 3))
    if mesh_of(obj).is_editmode:
        obj.update_from_editmode()
    return checks.finite(positions(mesh_of(obj)), f'mesh of "{obj.name}"')
