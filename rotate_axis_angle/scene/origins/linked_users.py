"""Find the objects that share their data, and whose origins therefore have to move together."""

from collections.abc import Sequence

import bpy
import numpy as np
from bpy.types import ID, Object

from ...core.vectors import Floats, length, transform_points

_NEAR_BOX = 0.05
"""A pivot this far outside a bounding box, as a share of its diagonal, belongs to that object."""


def group_by_data(objects: Sequence[Object]) -> list[list[Object]]:
    """Return a list for each data-block: these objects that use it, and then all its other users.

    An object without data is in a list of its own.
    """
    groups: dict[ID, list[Object]] = {}
    for obj in objects:
        groups.setdefault(obj.data or obj, []).append(obj)
    given = set(objects)
    for obj in bpy.data.objects:
        if obj.data and obj.data in groups and obj not in given:
            groups[obj.data].append(obj)
    return list(groups.values())


def is_at_pivot(obj: Object, world: Floats, pivot: Floats) -> bool:
    """Return whether the pivot lies in the object's bounding box, or close to it."""
    if not np.isfinite(world).all():
        return False
    corners = np.array(obj.bound_box, np.float64)
    low = corners.min(axis=0)
    high = corners.max(axis=0)
    local_pivot = transform_points(np.linalg.pinv(world), pivot)
    nearest = transform_points(world, np.clip(local_pivot, low, high))
    diagonal = length(world[:3, :3] @ (high - low))
    return bool(length(nearest - pivot) <= _NEAR_BOX * diagonal)
