"""What is selected in an object of any kind that is in Edit Mode, in the object's own space."""

from collections.abc import Callable

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, transform_points
from .base import Geometry
from .kinds import geometry_of


def has_selection(obj: Object) -> bool:
    return any(part.has_selection() for part in geometry_of(obj))


def selected_points(obj: Object) -> Floats:
    """(n, 3): the points that a turn would move, handles included."""
    return _gathered(obj, lambda part: part.selected_points())


def selected_segments(obj: Object) -> Floats:
    """(2 n, 3): the ends of lines that outline the selection."""
    return _gathered(obj, lambda part: part.selected_segments())


def active_point(obj: Object) -> Floats | None:
    """Lattices, hair curves, point clouds and Grease Pencil have none that Python can see."""
    points = (part.active_point() for part in geometry_of(obj))
    return next((point for point in points if point is not None), None)


def _gathered(obj: Object, points_of: Callable[[Geometry], Floats]) -> Floats:
    world = np.array(obj.matrix_world, np.float64)
    found = [np.empty((0, 3))]
    for part in geometry_of(obj):
        if part.has_selection():
            points, space = points_of(part), part.space(world)
            found.append(
                points
                if space is world
                else transform_points(np.linalg.pinv(world) @ space, points)
            )
    return np.concatenate(found)
