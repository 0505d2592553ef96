"""Copies: duplicate some objects, and spread the duplicates around an axis.

The objects that are duplicated are the *sources*. A *step* is one copy of each source.
"""

from collections.abc import Callable, Container, Mapping, Sequence

import bpy
import numpy as np
from bpy.types import Object

from ...core.checks import RotationError
from ...core.rotation_batch import Rotations, rotations_of_copies
from ...core.vectors import Floats, Ints
from ..collection_links import objects_in_collections
from ..copies import kept_orientation
from ..copies.duplication import Duplicator
from ..journal import Journal
from ..result import Owner, Result, add_message, describe, object_of
from ..stubs import current_context
from ..transforms import evaluation, hinge_empties, hinges
from ..verification import shear
from ..verification.comparison import Copies
from ..verification.copy_check import CopyCheck, KeptOrientationCheck
from .rotate_transforms import rotate_copies

MOST_OBJECTS = 100_000
"""One action makes at most this many objects. Blender becomes too slow to work with beyond that."""

_DUPLICATION_SHARE = 0.8
"""Duplicating takes about this fraction of the action's time, which the progress shows."""

_ORIGIN_ON_AXIS = (
    "its origin is on the axis, so with Keep Orientation its copies coincide; "
    "move the origin with Object > Set Origin > Origin to Geometry"
)


def copy_objects(
    objects: Sequence[Object],
    rotations: Rotations,
    count: int,
    journal: Journal,
    *,
    linked: bool = True,
    include_children: bool = False,
    keep_orientation: bool = False,
    progress: Callable[[float], object] = lambda _: None,
) -> Result:
    """Make `count` copies of each object, in equal steps up to its rotation.

    The result's `rotated` lists the copies, step by step. Raises `RotationError` if any copy cannot
    be made. `progress` is called with the fraction of the work that is done.
    """
    # Each source has the index of its rotation.
    index_of = {obj: index for index, obj in enumerate(objects)}
    if include_children:
        index_of = _with_children(index_of)
    count_without_helpers = len(index_of)
    index_of = _with_helper_empties(index_of)
    sources = list(index_of)
    rotations = rotations[list(index_of.values())]
    _require_possible(len(sources), rotations, count)

    check: CopyCheck | KeptOrientationCheck
    if keep_orientation:
        tops = kept_orientation.top_indices(sources)
        check = KeptOrientationCheck(sources, tops)
    else:
        check = CopyCheck(sources, rotations.matrices())

    duplicator = Duplicator(sources, linked, journal)
    steps = []
    for step in range(count):
        steps.append(duplicator.duplicate())
        progress(_DUPLICATION_SHARE * (step + 1) / count)
    copies = [copy for step_copies in steps for copy in step_copies]
    source_of = dict(zip(copies, sources * count, strict=True))
    watched = {copy for copy in copies if source_of[copy] in duplicator.watched}

    copy_rotations = rotations_of_copies(rotations, count)
    if keep_orientation:
        result = _move_without_rotating(source_of, copy_rotations, tops, watched, journal)
    else:
        result = rotate_copies(copies, copy_rotations, journal, watched)
    if result.skipped:
        reasons = {source_of[object_of(copy)]: why for copy, why in result.skipped.items()}
        raise RotationError(describe(reasons))

    _hide_copies_of_hidden(sources[len(objects) :], source_of)
    _warn_of_shear(source_of, result)
    copies_by_step: Copies = [dict(zip(sources, step, strict=True)) for step in steps]
    matrix_of: dict[Owner, Floats] = dict(zip(copies, copy_rotations.matrices(), strict=True))
    check.report(copies_by_step, matrix_of, result)
    result.rotated = [copy for step_copies in steps for copy in step_copies[:count_without_helpers]]
    return result


def _with_children(index_of: Mapping[Object, int]) -> dict[Object, int]:
    """Return the objects and then their descendants, each with its nearest ancestor's index."""
    children: dict[Object | None, list[Object]] = {}
    in_use = objects_in_collections()
    for obj in bpy.data.objects:  # `Object.children` would search the file for each object.
        if obj in in_use:
            children.setdefault(obj.parent, []).append(obj)

    found = dict(index_of)
    waiting = list(index_of)
    for parent in waiting:  # The list grows as children are found.
        for child in children.get(parent, ()):
            if child not in found:
                found[child] = found[parent]
                waiting.append(child)
    return found


def _with_helper_empties(index_of: Mapping[Object, int]) -> dict[Object, int]:
    """Return the objects and then the mounts and the scale Empties that those need."""
    found = dict(index_of)
    for obj, index in index_of.items():
        if obj.parent and hinges.is_mount(obj.parent):
            found.setdefault(obj.parent, index)
    for empty, child in hinge_empties.scale_empties_between(list(found)).items():
        found[empty] = found[child]
    return found


def _require_possible(source_count: int, rotations: Rotations, count: int) -> None:
    """Raise `RotationError` if there would be no copies, too many, or all in one position."""
    if count < 1:
        raise RotationError(f"The count is {count}; ask for at least one copy")
    if count * source_count > MOST_OBJECTS:
        raise RotationError(
            f"That would make {count * source_count:,} objects, and the limit is {MOST_OBJECTS:,}; "
            "lower the count, or instance them with Geometry Nodes"
        )
    if not (rotations.angle.all() or rotations.shift.any()):
        raise RotationError("The angle is zero, so the copies would coincide; set an angle")


def _move_without_rotating(
    source_of: Mapping[Object, Object],
    rotations: Rotations,
    tops: Ints,
    watched: Container[Object],
    journal: Journal,
) -> Result:
    """Move the copies as Keep Orientation does. The module `kept_orientation` explains `tops`."""
    copies = list(source_of)
    first_step = copies[: len(tops)]
    origins = evaluation.world_matrices(first_step)[:, :3, 3]

    top_indices = np.unique(tops).tolist()
    on_axis = []
    for index in top_indices:
        source = source_of[first_step[index]]
        if kept_orientation.stays_in_place(source, origins[index], rotations[[index]]):
            on_axis.append(source)
    if len(on_axis) == len(top_indices):
        raise RotationError(describe(dict.fromkeys(on_axis, _ORIGIN_ON_AXIS)))

    rows = np.arange(len(copies), dtype=np.intp).reshape(-1, len(tops))[:, top_indices].ravel()
    kept_orientation.rotate_paths([copies[row] for row in rows], rotations[rows], watched, journal)
    shifts = kept_orientation.shifts_of_copies(rotations, tops, origins)
    result = rotate_copies(copies, shifts, journal, watched)
    for source in on_axis:
        add_message(result.warnings, source, _ORIGIN_ON_AXIS)
    return result


def _hide_copies_of_hidden(children: Sequence[Object], source_of: Mapping[Object, Object]) -> None:
    """Hide the copies of those children that are hidden, such as the cutter of a Boolean."""
    in_view_layer = current_context().view_layer.objects
    hidden = {obj for obj in children if obj.name in in_view_layer and obj.hide_get()}
    for copy, source in source_of.items():
        if source in hidden:
            copy.hide_set(True)


def _warn_of_shear(source_of: Mapping[Object, Object], result: Result) -> None:
    """Warn of the copies that are sheared, unless they just came along with a copied parent."""
    rotated = [
        copy
        for copy, source in source_of.items()
        if copy.parent not in source_of
        or copy.matrix_parent_inverse != source.matrix_parent_inverse
    ]
    shear.warn_of_shear(rotated, result)
