"""The angle at which objects first touch others, as Blender evaluates them."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.contact.search import first_contact
from ...core.progress import Work
from ...core.vectors import Floats, transform_points
from ..stubs import current_context, not_none
from ..transforms import evaluation
from ..transforms.descendants import with_descendants
from .triangles import WITH_MESH, Triangles, triangles_of


def angle_to_contact(
    objects: Sequence[Object], axis: Axis, obstacles: Sequence[Object], reverse: bool = False
) -> Work[float]:
    """Negative if reversed, and 0 if the objects press against an obstacle already.

    What the objects carry turns with them, and so is no obstacle.
    """
    if not objects or not obstacles:
        raise RotationError(
            f"There are no {'obstacles' if objects else 'objects to turn'}; pass at least one"
        )
    turning = with_descendants(objects, obstacles)
    staying = [obj for obj in obstacles if obj not in turning]
    if not staying:
        raise RotationError(f"{_names(obstacles)} would turn too; choose an obstacle that stays")
    moving = _corners(_carried(objects), objects)
    yield 0.0
    fixed = _corners(staying, staying)

    way = -1 if reverse else 1
    angle = yield from first_contact(moving, fixed, Axis(way * axis.direction, axis.pivot))
    if angle is None:
        raise RotationError(
            f"No contact with {_names(staying)} in a full turn; "
            f"choose an obstacle in the path of {_names(objects)}, or another axis"
        )
    return way * angle + 0.0


def _carried(objects: Sequence[Object]) -> list[Object]:
    """The objects, and the solid things that hang from them. A Boolean's cutter is none."""
    evaluation.update()
    given = set(objects)
    return [
        obj
        for obj in with_descendants(objects, list(current_context().view_layer.objects))
        if obj in given or (obj.visible_get() and obj.display_type not in {"WIRE", "BOUNDS"})
    ]


def center_of(objects: Sequence[Object]) -> Floats:
    """Roughly the middle of all that turns with the objects."""
    boxes = [
        transform_points(np.array(obj.matrix_world), np.array(obj.bound_box))
        for obj in _carried(objects)
    ]
    corners = np.concatenate(boxes)
    center: Floats = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return center


def _corners(objects: Sequence[Object], named: Sequence[Object]) -> Floats:
    """The triangles (n, 3, 3) of the objects and of their instances, in world space."""
    found, owners = [np.empty((0, 3, 3))], set(objects)
    with evaluation.evaluated(objects, geometry=True):
        depsgraph = current_context().evaluated_depsgraph_get()
        for obj in objects:
            if obj.type in WITH_MESH:
                evaluated = obj.evaluated_get(depsgraph)
                found.append(triangles_of(evaluated).corners(np.array(evaluated.matrix_world)))

        meshes: dict[int, Triangles] = {}
        for instance in depsgraph.object_instances:
            source = not_none(instance.object)
            is_mesh = instance.is_instance and source.type == "MESH"
            if is_mesh and not_none(instance.parent).original in owners:
                if (key := not_none(source.data).as_pointer()) not in meshes:
                    meshes[key] = triangles_of(source)
                found.append(meshes[key].corners(np.array(instance.matrix_world)))

    corners = np.concatenate(found)
    if not len(corners):
        raise RotationError(f"There are no faces or edges in {_names(named)}; choose a mesh")
    if not np.isfinite(corners).all():
        raise RotationError(f"The transform of {_names(named)} is NaN or infinite; repair it")
    return corners


def _names(objects: Sequence[Object]) -> str:
    others = f" and {len(objects) - 1} more" if len(objects) > 1 else ""
    return f'"{objects[0].name}"{others}'
