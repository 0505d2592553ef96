"""Copies of an assembly, spread about an axis."""

from collections.abc import Callable, Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import ID, Object

from ...core.checks import RotationError
from ...core.turns import Turns, step_angles
from .. import compat, object_pointers
from ..collection_links import collections_of, link
from ..journal import Journal
from ..result import Result, describe
from ..transforms import parents
from .rotate_objects import turn_objects

MOST_OBJECTS = 100_000


def copy_objects(
    objects: Sequence[Object],
    turns: Turns,
    count: int,
    linked: bool,
    journal: Journal,
    progress: Callable[[float], object] = lambda _: None,
) -> Result:
    """`count` copies of each object, spread over its turn. They are the result's `rotated`."""
    if count < 1:
        raise RotationError(f"The count is {count}; ask for at least one copy")
    if count * len(objects) > MOST_OBJECTS:
        raise RotationError(
            f"That would make {count * len(objects):,} objects, and the limit is {MOST_OBJECTS:,}; "
            "lower the count, or instance them with Geometry Nodes"
        )
    if not turns.angle.all():
        raise RotationError("The angle is zero, so the copies would coincide; set an angle")
    angles = step_angles(float(turns.angle[0]), count)

    homes = collections_of(objects)
    routes = {obj: object_pointers.find(obj, homes, in_data=not linked) for obj in objects}
    for obj in objects:
        if obj.mode == "EDIT" and not linked:
            obj.update_from_editmode()
    created: list[ID] = []
    journal.record(lambda: bpy.data.batch_remove(created))
    copies: list[Object] = []
    for step in range(count):
        twins = _duplicate(objects, linked, created)
        for source, twin in twins.items():
            if source.parent in twins:
                parents.copy_parent(source, twin, twins[source.parent])
            for route, target in routes[source]:
                object_pointers.redirect(twin, route, twins[target])
            link(twin, homes[source])
        copies += twins.values()
        progress(0.8 * (step + 1) / count)

    each = turns[np.tile(np.arange(len(objects)), count)]
    spread = Turns.of(len(copies), each.direction, each.pivot, np.repeat(angles, len(objects)))
    result = turn_objects(copies, spread, journal, as_copies=True)
    if result.skipped:
        sources = {
            objects[i % len(objects)]: result.skipped[c]
            for i, c in enumerate(copies)
            if c in result.skipped
        }
        raise RotationError(describe(sources))
    return result


def _duplicate(objects: Sequence[Object], linked: bool, created: list[ID]) -> dict[Object, Object]:
    """One copy of each. What the objects share, their full copies share among themselves."""
    made: dict[ID, Any] = {}

    def copy_of(data: Any) -> Any:
        if data not in made:
            made[data] = data.copy()
            created.append(made[data])
            if made[data].override_library:  # A stray override would be gone after a reload.
                made[data].make_local(clear_liboverride=True)
        return made[data]

    for obj in objects:
        twin = copy_of(obj)
        if not linked and obj.data:
            twin.data = copy_of(obj.data)
        if not linked and obj.animation_data and obj.animation_data.action:
            compat.swap_action(twin.animation_data, copy_of(obj.animation_data.action))
    return {obj: made[obj] for obj in objects}
