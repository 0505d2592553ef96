"""The angle at which rotating objects first touch others, as Blender evaluates them."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.contact.search import first_contact
from ...core.progress import Work
from ...core.vectors import Floats
from ..stubs import current_context
from ..transforms import evaluation
from ..transforms.descendants import with_descendants
from .evaluated_mesh import Triangles
from .solid_geometry import is_solid, world_triangles


def angle_to_contact(
    objects: Sequence[Object], axis: Axis, obstacles: Sequence[Object], reverse: bool = False
) -> Work[float]:
    """Return the radians by which the objects can rotate until they touch an obstacle.

    The angle is negative with `reverse`, and 0 if they already press against an obstacle. The
    objects' descendants rotate with them, and so cannot be obstacles.
    """
    if not objects:
        raise RotationError("There are no objects to rotate; pass at least one")
    if not obstacles:
        raise RotationError("There are no obstacles; pass at least one")
    rotating = with_descendants(objects, obstacles)
    staying = [obj for obj in obstacles if obj not in rotating]
    if not staying:
        raise RotationError(
            f"{_names(obstacles)} would rotate too; choose an obstacle that stays in place"
        )

    moving = _corners(_with_solid_descendants(objects), objects)
    yield 0.0
    fixed = _corners(staying, staying)

    sign = -1 if reverse else 1
    angle = yield from first_contact(moving, fixed, Axis(sign * axis.direction, axis.pivot))
    if angle is None:
        raise RotationError(
            f"No contact with {_names(staying)} in a full turn; "
            f"choose an obstacle in the path of {_names(objects)}, or another axis"
        )
    return sign * angle + 0.0  # Adding zero changes −0.0 to 0.0.


def center_of(objects: Sequence[Object]) -> Floats:
    """Return the center of the bounding box of all the geometry that rotates with the objects."""
    meshes = world_triangles(_with_solid_descendants(objects))
    points = np.concatenate([mesh.points for mesh in meshes.values()])
    if not len(points):
        points = evaluation.world_matrices(objects)[:, :3, 3]
    center: Floats = (points.min(axis=0) + points.max(axis=0)) / 2
    return center


def _with_solid_descendants(objects: Sequence[Object]) -> list[Object]:
    evaluation.update()
    given = set(objects)
    rotating = with_descendants(objects, list(current_context().view_layer.objects))
    return [obj for obj in rotating if obj in given or is_solid(obj)]


def _corners(objects: Sequence[Object], named: Sequence[Object]) -> Floats:
    """Return the objects' triangles (n, 3, 3). If they have none, the error names `named`."""
    corners = Triangles.joined(list(world_triangles(objects).values())).corners()
    if not len(corners):
        raise RotationError(f"There are no faces or edges in {_names(named)}; choose a mesh")
    return corners


def _names(objects: Sequence[Object]) -> str:
    if len(objects) == 1:
        return f'"{objects[0].name}"'
    return f'"{objects[0].name}" and {len(objects) - 1} more'
