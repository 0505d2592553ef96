"""The selection of any kind of object in Edit Mode. Positions are in the object's local space."""

from collections.abc import Callable

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, transform_points
from .base import Geometry
from .kinds import geometry_of


def has_selection(obj: Object) -> bool:
    return any(part.has_selection() for part in geometry_of(obj))


def selected_points(obj: Object) -> Floats:
    """Return the points (n, 3) that a rotation would move, including handles."""
    return _gather(obj, lambda part: part.selected_points())


def selected_segments(obj: Object) -> Floats:
    """Return the ends (2 n, 3) of the lines that outline the selection."""
    return _gather(obj, lambda part: part.selected_segments())


def active_point(obj: Object) -> Floats | None:
    """Return the position of the active element, or None.

    Lattices, hair curves, point clouds and Grease Pencil have none that Python can see.
    """
    for part in geometry_of(obj):
        point = part.active_point()
        if point is not None:
            return point
    return None


def _gather(obj: Object, points_of: Callable[[Geometry], Floats]) -> Floats:
    """Return the points of every part that has a selection, as one array."""
    world = np.array(obj.matrix_world, np.float64)
    arrays = [np.empty((0, 3))]
    for part in geometry_of(obj):
        if not part.has_selection():
            continue
        points = points_of(part)
        if part.has_layers:
            points = transform_points(np.linalg.pinv(world) @ part.space(world), points)
        arrays.append(points)
    return np.concatenate(arrays)
