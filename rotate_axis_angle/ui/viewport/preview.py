"""What the panel's values would do. It is worked out on demand, and kept until the scene changes.

Only arrays are kept, never Blender data, so undoing, deleting and opening a file are all safe.
"""

from collections.abc import Callable
from typing import TypeVar, cast

import numpy as np

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation_batch import Rotations, rotations_of_copies
from ...core.vectors import Floats, cross, length
from ...core.view.ghost import Ghost
from ...core.view.preview_meshes import PreviewMesh
from ...operators import full_precision, modal_display, modes, resolve, selection
from ...operators.actions.align import alignment, world_axis
from ...operators.actions.copy_around import covered_angle
from ...operators.finders.tool_hover import tool_is_active
from ...operators.panel_values import settings
from ...operators.selection_ghost import ghost_of
from ...scene.actions.copy_around import MOST_OBJECTS
from ...scene.copies import kept_orientation
from ...scene.stubs import Context, untyped
from ...scene.transforms import hinges
from ..panels.base import tab_is_showing
from ..panels.subpanels import ROTATE_AXIS_ANGLE_PT_align, ROTATE_AXIS_ANGLE_PT_copies

_Value = TypeVar("_Value")
_Poses = list[tuple[PreviewMesh, Floats]]

MOST_TRIANGLES = 60_000
"""A heavier ghost is simplified, so that the viewport stays responsive."""

_MOST_TRIANGLES_IN_ALL_COPIES = 400_000

_MOST_GHOSTS = 120
"""More copies than this would be a blur, so only a sample of them is drawn."""

_PARALLEL_SINE = 1e-5
"""Two 32-bit directions are parallel if the sine of the angle between them is smaller."""

_INVISIBLE_MOTION = 1e-6
"""Radians, or scene units. A smaller alignment is only a rounding error, and gets no ghost."""

_cache: dict[str, tuple[object, object]] = {}


def forget() -> None:
    _cache.clear()


def _cached(name: str, key: object, compute: Callable[[], _Value]) -> _Value:
    """Return the last value of this name if its key was the same, and otherwise compute it."""
    if name not in _cache or _cache[name][0] != key:
        _cache[name] = (key, compute())
    return cast(_Value, _cache[name][1])


def _selection_key(context: Context) -> object:
    owners = [*selection.owners(context), selection.active(context)]
    addresses = [hash(owner) for owner in owners]
    return hash(context.view_layer), context.mode, addresses, settings(context).pivot_point


def is_wanted(context: Context) -> bool:
    """Return whether the tab or the tool is showing, and the scene stands still."""
    if not modes.SUPPORTED.include(context):
        return False
    if not (tab_is_showing(context) or tool_is_active(context)):
        return False
    # Playback and Blender's own transforms would need a new preview at every step.
    running = [operator.bl_idname for operator in context.window.modal_operators]
    is_transforming = any(name.startswith("TRANSFORM_OT") for name in running)
    return not (is_transforming or context.screen.is_animation_playing)


def axes(context: Context) -> Rotations | None:
    """Return the axis of each selected owner, with an angle of zero, or None if there is none."""
    if modal_display.display and modal_display.display.axes:
        return modal_display.display.axes
    values = settings(context)
    owners = selection.owners(context)
    key = (_selection_key(context), context.scene.cursor.location[:], values.pivot[:], values.exact)
    try:
        pivot = _cached("pivot", key, lambda: resolve.pivot(context, values, owners))
        direction = resolve.direction(context, values, owners)
    except RotationError:
        return None
    if pivot.size == 0:  # The pivot is Individual Origins, and nothing is selected.
        return None
    return Rotations.of(max(len(owners), 1), direction, pivot, 0.0)


def first_axis(rotations: Rotations) -> Axis:
    """Return the axis that is drawn, even if each owner has its own."""
    return Axis(rotations.direction[0], rotations.pivot[0])


def axis(context: Context) -> Axis | None:
    """Return the axis that is drawn, or None if the panel's values give none."""
    found = axes(context)
    if found is None:
        return None
    return first_axis(found)


def rotations(context: Context, axes: Rotations) -> tuple[Rotations, int]:
    """Return the panel's rotations around these axes, and the number of copies to spread over them.

    That number is zero unless the Copies subpanel is open.
    """
    values = settings(context)
    try:
        slide = float(full_precision.recall(values, "slide"))
        if ROTATE_AXIS_ANGLE_PT_copies.is_open(context):
            return axes.with_angle(covered_angle(values)).with_slide(slide), values.count
        angle = float(full_precision.recall(values, "angle"))
        owners = selection.owners(context)
        if len(owners) == 1 and not slide:  # A hinge stops at its limits.
            angle = hinges.allowed_angle(owners[0], first_axis(axes), angle)
    except RotationError:
        return axes, 0
    return axes.with_angle(angle).with_slide(slide), 0


def align_rotations(context: Context, axes: Rotations) -> Rotations | None:
    """Return what Align would do, while its subpanel is open and set to an axis of the world."""
    values = settings(context)
    if not ROTATE_AXIS_ANGLE_PT_align.is_open(context):
        return None
    if values.onto == "SAVED" or values.pivot_point == "INDIVIDUAL":
        return None
    source = first_axis(axes)
    if _was_just_aligned_to_a_line(context, source):
        return None
    found = alignment(source, world_axis(values.onto), values, len(axes.angle))
    if max(abs(found.angle[0]), length(found.shift[0])) <= _INVISIBLE_MOTION:
        return None
    return found


def _was_just_aligned_to_a_line(context: Context, source: Axis) -> bool:
    """Return whether Pick Target has just put the part where the user wants it."""
    history = untyped(context.window_manager.operators)
    if not history or getattr(history[-1], "onto", None) != "LINE":
        return False
    target = np.array(history[-1].onto_axis)
    return bool(length(cross(source.direction, target)) < _PARALLEL_SINE)


def ghost(context: Context, copies: int = 0) -> Ghost | None:
    """Return the selection's shape, simplified enough to be drawn for this many copies."""
    values = settings(context)
    if not values.show_preview:
        return None
    # This is rounded up to a power of two. Otherwise each new count would simplify the meshes anew.
    ghost_count = 2 ** int(min(copies, _MOST_GHOSTS)).bit_length()
    triangles = min(MOST_TRIANGLES, _MOST_TRIANGLES_IN_ALL_COPIES // ghost_count)
    children = None
    if copies:
        children = values.include_children
    key = (_selection_key(context), values.target, triangles, children)
    return _cached("ghost", key, lambda: ghost_of(context, values, triangles, children=children))


def poses(context: Context, shape: Ghost, rotations: Rotations, copies: int) -> _Poses:
    """Return the meshes to draw, with their matrices: the rotated ghost, or one for each copy."""
    key = (
        shape,
        copies,
        settings(context).keep_orientation,
        rotations.angle.tobytes(),
        rotations.matrices().tobytes(),
    )
    return _cached("poses", key, lambda: _compute_poses(context, shape, rotations, copies))


def _compute_poses(context: Context, shape: Ghost, rotations: Rotations, copies: int) -> _Poses:
    """Do the work of `poses`. Of very many copies, return only a sample."""
    if not copies:
        return [shape.after(rotations)]
    owner_count = len(rotations.angle)
    if copies * owner_count > MOST_OBJECTS:  # Make Copies would refuse this.
        return []
    all_rotations = rotations_of_copies(rotations, copies)
    if settings(context).keep_orientation:
        objects = selection.objects(context)
        tops = kept_orientation.top_indices(objects)
        origins = selection.points(context, objects)
        all_rotations = kept_orientation.shifts_of_copies(all_rotations, tops, origins)
    rows_of_copies = np.arange(copies * owner_count, dtype=np.int64).reshape(copies, owner_count)
    # The sample starts from the end, so that the last copy is always drawn.
    step = copies // _MOST_GHOSTS + 1
    return [shape.after(all_rotations[rows]) for rows in rows_of_copies[::-step]]
