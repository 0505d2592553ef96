"""What the panel's values would do: worked out on demand, and kept until the scene changes.

Only arrays are kept, never Blender data, so undo, deleting and opening a file are all safe.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.rotation import rotation_matrix
from ...core.turns import Turns
from ...core.vectors import Floats, times
from ...operators import modal_display, resolve, selection
from ...operators.base import settings
from ...scene.geometry import ghost_shapes
from ...scene.geometry.ghost_shapes import Outline
from ...scene.stubs import Context
from ..panels import TAB

_Value = TypeVar("_Value")

_MOST_EDGES = 40_000
_MOST_GHOST_POINTS = 200_000


@dataclass(frozen=True)
class Preview:
    turns: Turns
    """One for each selected object, at angle 0."""
    outline: Outline | None

    @property
    def axis(self) -> Axis:
        return Axis(self.turns.direction[0], self.turns.pivot[0])

    def center(self) -> Floats | None:
        return self.outline.center if self.outline else None

    def ghost(self, angles: Floats) -> Floats:
        """Segments of the selection at each of the angles."""
        outline, turns = self.outline, self.turns
        if outline is None:
            return np.empty((0, 3))
        key = (outline, angles.tobytes(), turns.direction.tobytes(), turns.pivot.tobytes())
        return _cached("ghost", key, lambda: _turned(outline, turns, angles))


def _turned(outline: Outline, turns: Turns, angles: Floats) -> Floats:
    points, owners = outline.points, outline.owners
    most = max(1, _MOST_GHOST_POINTS // max(len(points), 1))
    angles = angles[:: -(-len(angles) // most)]  # More than this would be a blur.
    pivots = turns.pivot[owners] if outline.pivots is None else outline.pivots
    linear = rotation_matrix(turns.direction[owners[::2]], angles[:, None]).repeat(2, axis=1)
    return (pivots + times(linear, points - pivots)).reshape(-1, 3)


_cache: dict[str, tuple[object, Any]] = {}
_copies_panels: dict[int, bool] = {}


def forget() -> None:
    _cache.clear()


def remembers() -> bool:
    return bool(_cache)


def _cached(name: str, key: object, compute: Callable[[], _Value]) -> _Value:
    if name not in _cache or _cache[name][0] != key:
        _cache[name] = (key, compute())
    value: _Value = _cache[name][1]
    return value


def note_copies_panel(context: Context, is_open: bool) -> None:
    _copies_panels[context.area.as_pointer()] = is_open


def shows_copies(context: Context) -> bool:
    is_open = _copies_panels.get(context.area.as_pointer(), False)
    return is_open and not selection.is_editing(context)


def tab_is_showing(context: Context) -> bool:
    if not context.space_data.show_region_ui:
        return False
    sidebar = next(region for region in context.area.regions if region.type == "UI")
    return bool(sidebar.active_panel_category == TAB)


def is_wanted(context: Context) -> bool:
    """Not during playback or Blender's own transforms, which would outdate it at every step."""
    return (
        tab_is_showing(context)
        and not selection.wrong_mode(context)
        and not context.screen.is_animation_playing
        and not any(
            op.bl_idname.startswith("TRANSFORM_OT") for op in context.window.modal_operators
        )
    )


def shown(context: Context) -> Preview | None:
    """None if the values make no axis."""
    if modal_display.display and modal_display.display.applied and "turns" in _cache:
        return Preview(_cache["turns"][1], None)  # The dial's axis stays where the drag began.
    values, objects = settings(context), selection.objects(context)
    chosen = (context.mode, [obj.session_uid for obj in objects], values.pivot_point)
    try:
        active = context.active_object and context.active_object.session_uid
        cursor = context.scene.cursor.location[:]
        pivot = _cached(
            "pivot",
            (chosen, active, cursor, tuple(values.pivot), values.exact),
            lambda: resolve.pivot(context, values, objects),
        )
        if not pivot.size:
            return None
        turns = Turns.of(len(objects) or 1, resolve.direction(context, values, objects), pivot, 0.0)
    except RotationError:
        return None
    _cache["turns"] = (None, turns)
    if not objects or not values.show_preview:
        return Preview(turns, None)
    copies = values.count if shows_copies(context) else 0
    outline = _cached(
        "outline", (chosen, values.target, copies), lambda: _outline(context, objects, copies)
    )
    return Preview(turns, outline)


def _outline(context: Context, objects: list[Object], copies: int) -> Outline | None:
    values = settings(context)
    if selection.is_editing(context):
        return ghost_shapes.of_selected_vertices(objects, values.pivot_point == "INDIVIDUAL")
    if copies or values.target == "MESH":
        leaders = {obj: i for i, obj in enumerate(objects) if copies or obj.type == "MESH"}
    else:
        leaders = ghost_shapes.followers(objects, context.visible_objects)
    edges = _MOST_EDGES // max(copies, 1)
    return (
        ghost_shapes.of_objects(leaders, context.view_layer.depsgraph, edges) if leaders else None
    )
