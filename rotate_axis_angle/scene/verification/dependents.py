"""The other objects that a change to an object may move or reshape."""

from collections.abc import Collection

import bpy
import numpy as np
from bpy.types import ID, Key, NodeTree, Object

from ...core.vectors import max_abs
from ..stubs import untyped
from ..transforms import evaluation
from . import visible_shape


class DependentWatch:
    """Made before a change that should not show, it tells afterwards where it does."""

    def __init__(self, objects: Collection[Object]) -> None:
        users = untyped(bpy.data).user_map()
        self._dependents = {obj: _users(obj, users).difference(objects) for obj in objects}
        self._watched = list(set().union(*self._dependents.values()))
        # A mesh without modifiers has the shape of its own vertices, whatever it depends on.
        self._shaped = [obj for obj in self._watched if obj.type != "MESH" or obj.modifiers]
        self._worlds = evaluation.world_matrices(self._watched)
        self._shapes = visible_shape.measure(self._shaped)

    def changed(self) -> dict[Object, list[str]]:
        """For each of the objects, the names of its dependents that look different now."""
        worlds = evaluation.world_matrices(self._watched, replay=False)
        reach = max_abs(worlds[:, :3, 3]) + np.abs(worlds[:, :3, 3]).max(initial=10)
        moved = evaluation.matrices_differ(self._worlds, worlds, reach)
        shapes = zip(self._shaped, self._shapes, visible_shape.measure(self._shaped), strict=True)
        changed = {obj for obj, old, new in shapes if visible_shape.differ(old, new)}
        changed |= {self._watched[row] for row in np.flatnonzero(moved)}
        found = {obj: others & changed for obj, others in self._dependents.items()}
        return {
            obj: sorted(each.name for each in others) for obj, others in found.items() if others
        }


def _users(obj: Object, users: dict[ID, set[ID]]) -> set[Object]:
    """The objects that point at this one, directly or from their data, shape keys or nodes."""
    found: list[ID] = [obj]
    seen: set[ID] = set()
    for data in found:  # The list grows as users are found.
        for user in users[data] - seen:
            seen.add(user)
            if isinstance(user, Key | NodeTree) or hasattr(user, "materials"):
                found.append(user)
    return {user for user in seen if isinstance(user, Object)}
