"""Find the rotation between a part and a copy of it in another pose."""

import numpy as np
from bpy.types import Object

from ...core import checks, screw
from ...core.checks import RotationError
from ...core.screw import Screw
from ...core.vectors import Floats, is_invertible, matrix_norm, rounding_error, transform_points
from ..arrays import vertex_positions
from ..stubs import mesh_of
from ..transforms import evaluation

_FEWEST_VERTICES = 3
"""With fewer, the vertices do not fix a pose."""


def between_poses(start: Object, end: Object) -> Screw:
    """Return the rotation, and the slide along its axis, that takes one object onto the other.

    Raise `RotationError` if either has zero scale, or if they differ by no such motion.
    """
    worlds = evaluation.world_matrices([start, end])
    for obj, world in zip((start, end), worlds, strict=True):
        if not is_invertible(world):
            raise RotationError(f'"{obj.name}" has zero scale; give it a size')
    start_world, end_world = worlds

    # After an import, or after a transform was applied, the pose is in the vertices.
    before, after = _vertices(start), _vertices(end)
    correspond = len(before) == len(after) and len(before) >= _FEWEST_VERTICES
    if correspond and not np.array_equal(before, after):
        largest_scale = float(matrix_norm(worlds[:, :3, :3]).max())
        noise = largest_scale * max(rounding_error(before), rounding_error(after))
        found = screw.from_points(
            transform_points(start_world, before), transform_points(end_world, after), noise
        )
        if found:
            return found

    center = np.zeros(3)
    if len(before):
        center = before.mean(axis=0)
    motion = end_world @ np.linalg.inv(start_world)
    return screw.from_motion(motion, transform_points(start_world, center))


def _vertices(obj: Object) -> Floats:
    """Return a mesh's vertices without its modifiers. Other types of object have none."""
    if obj.type != "MESH":
        return np.empty((0, 3))
    if mesh_of(obj).is_editmode:
        obj.update_from_editmode()
    return checks.finite(vertex_positions(mesh_of(obj)), f'mesh of "{obj.name}"')
