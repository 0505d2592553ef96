"""What the panel's values would do: worked out on demand, and kept until the scene changes.

Only arrays are kept, never Blender data, so undo, deleting and opening a file are all safe.
"""

from collections.abc import Callable
from typing import TypeVar, cast

import numpy as np

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation_batch import Rotations, rotations_of_copies
from ...core.vectors import Floats, cross, length
from ...core.view.preview_meshes import Ghost, PreviewMesh
from ...operators import full_precision, modal_display, resolve, selection
from ...operators.actions.align import alignment, named_target
from ...operators.actions.copy_around import covered_angle
from ...operators.base import settings
from ...operators.finders.tool_hover import tool_is_active
from ...operators.selection_ghost import ghost_of
from ...scene.actions.copy_around import MOST_OBJECTS
from ...scene.stubs import Context, untyped
from ...scene.transforms import hinges
from ..panels import is_open, tab_is_showing

_Value = TypeVar("_Value")

MOST_TRIANGLES = 60_000
_MOST_TRIANGLES_IN_COPIES = 400_000
_MOST_GHOSTS = 120
"""More would be a blur."""

_cache: dict[str, tuple[object, object]] = {}


def forget() -> None:
    _cache.clear()


def _cached(name: str, key: object, compute: Callable[[], _Value]) -> _Value:
    if name not in _cache or _cache[name][0] != key:
        _cache[name] = (key, compute())
    return cast(_Value, _cache[name][1])


def is_wanted(context: Context) -> bool:
    """Not during playback or Blender's own transforms, which would outdate it at every step."""
    return (
        (tab_is_showing(context) or tool_is_active(context))
        and not selection.wrong_mode(context)
        and not context.screen.is_animation_playing
        and not any(
            op.bl_idname.startswith("TRANSFORM_OT") for op in context.window.modal_operators
        )
    )


def _chosen(context: Context) -> object:
    owners = [*selection.owners(context), selection.active(context)]
    return (
        hash(context.view_layer),
        context.mode,
        list(map(hash, owners)),
        settings(context).pivot_point,
    )


def lines(context: Context) -> Rotations | None:
    """The axis of each selected thing, at angle 0. None if the values make no axis."""
    if modal_display.display and modal_display.display.lines:
        return modal_display.display.lines
    values, owners = settings(context), selection.owners(context)
    key = (_chosen(context), context.scene.cursor.location[:], values.pivot[:], values.exact)
    try:
        pivot = _cached("pivot", key, lambda: resolve.pivot(context, values, owners))
        direction = resolve.direction(context, values, owners)
    except RotationError:
        return None
    return Rotations.of(len(owners) or 1, direction, pivot, 0.0) if pivot.size else None


def axis(context: Context) -> Axis | None:
    found = lines(context)
    return Axis(found.direction[0], found.pivot[0]) if found else None


def turn(context: Context, resting: Rotations) -> tuple[Rotations, int]:
    """The turn that the panel holds, and the number of copies if it is to be shared among some."""
    values = settings(context)
    copies = values.count if is_open(context, "copies") else 0
    try:
        angle = covered_angle(values) if copies else float(full_precision.recall(values, "angle"))
        slide = float(full_precision.recall(values, "slide"))
    except RotationError:
        return resting, 0
    if len(owners := selection.owners(context)) == 1 and not (copies or slide):
        line = Axis(resting.direction[0], resting.pivot[0])
        angle = hinges.allowed_angle(owners[0], line, angle)
    return resting.with_angle(angle).with_slide(slide), copies


def aligned(context: Context, count: int) -> Rotations | None:
    """What Align would do, while its subpanel is open and names an axis of the world."""
    values = settings(context)
    if (
        not is_open(context, "align")
        or values.onto == "SAVED"
        or values.pivot_point == "INDIVIDUAL"
    ):
        return None
    source, target = cast(Axis, axis(context)), named_target(context, values.onto)
    # What has just been aligned is where it should be.
    for last in untyped(context.window_manager.operators)[-1:]:
        picked = np.array(last.onto_axis) if getattr(last, "onto", "") == "LINE" else None
        if picked is not None and length(cross(source.direction, picked)) < 1e-5:
            return None
    turns = alignment(source, target, values, count)
    return turns if max(abs(turns.angle[0]), length(turns.shift[0])) > 1e-6 else None


def ghost(context: Context, copies: int = 0) -> Ghost | None:
    values = settings(context)
    if not values.show_preview:
        return None
    # In powers of two, or every step of the count would simplify the meshes anew.
    shown = 2 ** int(min(copies, _MOST_GHOSTS)).bit_length()
    most = min(MOST_TRIANGLES, _MOST_TRIANGLES_IN_COPIES // shown)
    children = values.include_children if copies else None
    key = (_chosen(context), values.target, most, children)
    return _cached("ghost", key, lambda: ghost_of(context, values, most, children=children))


def poses(shape: Ghost, turns: Rotations, copies: int) -> list[tuple[PreviewMesh, Floats]]:
    """The ghost after the turn, or after each step of the copies."""

    def compute() -> list[tuple[PreviewMesh, Floats]]:
        count = len(turns.angle)
        if not 0 < copies * count <= MOST_OBJECTS:
            return [] if copies else [shape.after(turns)]
        steps = rotations_of_copies(turns, copies)
        rows = np.arange(copies * count).reshape(copies, count)
        return [shape.after(steps[each]) for each in rows[:: -(copies // _MOST_GHOSTS + 1)]]

    key = (shape, copies, turns.angle.tobytes(), turns.matrices().tobytes())
    return _cached("poses", key, compute)
