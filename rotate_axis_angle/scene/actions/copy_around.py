"""Copies of an assembly, spread about an axis."""

from collections.abc import Callable, Sequence

import bpy
from bpy.types import Object

from ...core.checks import RotationError
from ...core.rotation_batch import Rotations, rotations_of_copies
from ..collection_links import objects_in_collections
from ..copies.duplication import Duplicator
from ..journal import Journal
from ..result import Result, describe, object_of
from ..stubs import current_context
from ..transforms import hinges
from ..verification.comparison import Copies
from ..verification.rigid_checks import CopyCheck
from .rotate_transforms import rotate_copies

MOST_OBJECTS = 100_000


def copy_objects(
    objects: Sequence[Object],
    turns: Rotations,
    count: int,
    journal: Journal,
    *,
    linked: bool = True,
    include_children: bool = False,
    progress: Callable[[float], object] = lambda _: None,
) -> Result:
    """`count` copies of each object, spread over its turn. They are the result's `rotated`."""
    leaders = {obj: row for row, obj in enumerate(objects)}
    if include_children:
        leaders = _with_children(leaders)
    wanted = len(leaders)
    for obj, row in list(leaders.items()):
        if obj.parent and hinges.is_mount(obj.parent):  # It is part of its hinge.
            leaders.setdefault(obj.parent, row)
    sources = list(leaders)
    if count < 1:
        raise RotationError(f"The count is {count}; ask for at least one copy")
    if count * len(sources) > MOST_OBJECTS:
        raise RotationError(
            f"That would make {count * len(sources):,} objects, and the limit is {MOST_OBJECTS:,}; "
            "lower the count, or instance them with Geometry Nodes"
        )
    if not (turns.angle.all() or turns.shift.any()):
        raise RotationError("The angle is zero, so the copies would coincide; set an angle")

    own_turns = turns[list(leaders.values())]
    check = CopyCheck(sources, own_turns.matrices())
    duplicator = Duplicator(sources, linked, journal)
    steps = []
    for step in range(count):
        steps.append(duplicator.duplicate())
        progress(0.8 * (step + 1) / count)
    origins = {copy: obj for copies in steps for copy, obj in zip(copies, sources, strict=True)}
    watched = {copy for copy, obj in origins.items() if obj in duplicator.watched}
    each = rotations_of_copies(own_turns, count)
    result = rotate_copies(list(origins), each, journal, watched)
    if result.skipped:
        raise RotationError(
            describe({origins[object_of(c)]: why for c, why in result.skipped.items()})
        )

    # A hidden child, such as a Boolean's cutter, should not show in the copies.
    shown = current_context().view_layer.objects
    hidden = {obj for obj in sources[len(objects) :] if obj.name in shown and obj.hide_get()}
    for copy, obj in origins.items():
        if obj in hidden:
            copy.hide_set(True)
    copies_of: Copies = [dict(zip(sources, copies, strict=True)) for copies in steps]
    check.report(copies_of, dict(zip(origins, each.matrices(), strict=True)), result)
    result.rotated = [copy for copies in steps for copy in copies[:wanted]]
    return result


def _with_children(leaders: dict[Object, int]) -> dict[Object, int]:
    """The objects, then all below them, each with the number of the nearest one above it."""
    children: dict[Object | None, list[Object]] = {}
    used = objects_in_collections()
    for obj in bpy.data.objects:  # `Object.children` would search the file for each object.
        if obj in used:
            children.setdefault(obj.parent, []).append(obj)
    found, family = dict(leaders), list(leaders)
    for obj in family:  # The list grows as children are found.
        new = [child for child in children.get(obj, ()) if child not in found]
        found |= dict.fromkeys(new, found[obj])
        family += new
    return found
