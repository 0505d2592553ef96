"""Draw the preview, and whatever a running eyedropper, the dial or the tool shows."""

import blf
import numpy as np
from bpy.types import SpaceView3D

from ...core.axis import Axis
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats
from ...operators import modal_display, regions, units
from ...operators.modal_display import Display
from ...operators.panel_values import settings
from ...scene.finders.snapping import Pick, PickKind
from ...scene.stubs import Context, current_context, untyped
from ..panels.base import tab_is_showing
from ..panels.subpanels import ROTATE_AXIS_ANGLE_PT_align, ROTATE_AXIS_ANGLE_PT_copies
from . import dial_axes, painter, preview, shapes
from .colors import palette
from .painter import Painter

_FONT = 0
"""Blender's default font."""

_FONT_SIZE = 13
_OUTLINE = 6
"""The level of `blf.shadow` that outlines the letters."""

_CAPTION_OFFSET = (18, -20)
"""Pixels from the pointer, at a UI scale of 1."""

_KINDS_WITH_A_DOT = {PickKind.POINT, PickKind.VERTEX, PickKind.TWO_VERTICES}

_handles: list[tuple[object, str]] = []

_labels: list[tuple[str, Floats]] = []
"""Texts and their pixels. Drawing in 3D collects them, and drawing in pixels follows it."""

_sidebar_states: dict[int, tuple[bool, ...]] = {}
"""By the address of each area: whether the tab, Copies and Align were showing."""


def _draw_view() -> None:
    """Draw all that lies in the scene: the ghost, the axis, the angle and the picks."""
    context = current_context()
    _labels.clear()
    # Blender draws the dial after this. A dial that is hidden in any way gets no call of its own.
    modal_display.dial_highlights.discard(context.region.as_pointer())
    running = modal_display.display
    shows_preview = _shows_preview(context)
    if not (running or shows_preview or modal_display.hover):
        return

    paint = _painter_for(context)
    highlighted = running or modal_display.hover or Display()
    for pick in highlighted.picks:
        if pick.patch is not None:
            paint.tint(pick.patch)
    if running is None:
        if shows_preview:
            _draw_preview(context, paint)
    elif running.ghost_rotations:
        _draw_ghost(context, paint, running.ghost_rotations)
    elif running.angle is not None:
        _draw_running_angle(context, paint, running, running.angle)
    for pick in highlighted.picks:
        _draw_pick(paint, pick, as_axis=highlighted.new_axis)


def _shows_preview(context: Context) -> bool:
    if not (settings(context).show_preview and context.space_data.overlay.show_overlays):
        return False
    return preview.is_wanted(context)


def _painter_for(context: Context) -> Painter:
    view = untyped(context.region.data)
    return Painter(
        np.array(view.window_matrix, np.float64),
        np.array(view.view_matrix, np.float64),
        np.array([context.region.width, context.region.height], np.float64),
        palette(context),
        regions.ui_scale(context),
    )


def _draw_preview(context: Context, paint: Painter) -> None:
    """Draw what the panel's values would do."""
    axes = preview.axes(context)
    if axes is None:
        return
    rotations, copies = preview.rotations(context, axes)
    if rotations.angle[0] or rotations.shift.any():
        center = _draw_ghost(context, paint, rotations, copies)
        _draw_axis_and_arc(context, paint, rotations, center)
        return
    alignment = preview.align_rotations(context, axes)
    if alignment:
        _draw_ghost(context, paint, alignment)
    if alignment or not dial_axes.is_only_posing(context):
        paint.axis(preview.first_axis(axes), paint.palette.axis)


def _draw_running_angle(context: Context, paint: Painter, display: Display, angle: float) -> None:
    """Draw the angle that the dial or an eyedropper is at."""
    axes = preview.axes(context)
    if axes is None:
        return
    rotations = axes.with_angle(angle)
    arc_start = display.arc_start
    if angle and not display.is_applied:
        center = _draw_ghost(context, paint, rotations)
        if arc_start is None:
            arc_start = center
    if display.show_ring:
        axis = preview.first_axis(axes)
        radius = shapes.DIAL_RADIUS * paint.pixel(axis.pivot)
        paint.lines(shapes.ring(axis, radius), paint.palette.highlight)
    _draw_axis_and_arc(context, paint, rotations, arc_start)


def _draw_ghost(
    context: Context, paint: Painter, rotations: Rotations, copies: int = 0
) -> Floats | None:
    """Draw the selection after the rotations, and return its center before them."""
    ghost = preview.ghost(context, copies)
    if ghost is None:
        return None
    poses = preview.poses(context, ghost, rotations, copies)
    if poses:
        paint.ghosts(poses)
    return ghost.mesh.center


def _draw_axis_and_arc(
    context: Context, paint: Painter, rotations: Rotations, arc_start: Floats | None
) -> None:
    """Draw the first axis and its angle, and leave the text for `_draw_texts`."""
    axis = preview.first_axis(rotations)
    angle = float(rotations.angle[0])
    color = paint.palette.axis
    if angle:
        arc = shapes.arc(axis, arc_start, angle, paint.pixel(axis.pivot))
        paint.lines(arc.segments, color)
        paint.solid(arc.head, color)
        text = units.angle_text(context, angle)
        slide = float(rotations.shift[0] @ axis.direction)
        if slide:
            text += f", {units.length_text(context, slide)}"
        _labels.append((text, paint.projection.pixels(arc.label_position)))
    paint.axis(axis, color)


def _draw_pick(paint: Painter, pick: Pick, as_axis: bool) -> None:
    """Highlight a pick. Unless it is drawn `as_axis`, a face shows only a short normal."""
    highlight = paint.palette.highlight
    if pick.edge is not None:
        paint.lines(pick.edge, highlight, width=4)
    if pick.axis and as_axis:
        # The tool's hover is drawn beside the panel's axis, and so it needs another color.
        paint.axis(pick.axis, paint.palette.axis if modal_display.display else highlight)
        if pick.radius:
            paint.lines(shapes.ring(pick.axis, pick.radius), highlight)
    elif pick.axis:
        paint.normal(Axis(pick.axis.direction, pick.point), highlight)
    if pick.kind in _KINDS_WITH_A_DOT:
        paint.dot(pick.point, highlight)


def _draw_texts() -> None:
    """Draw the texts of the angles, and the caption at the pointer."""
    context = current_context()
    display = modal_display.display or modal_display.hover
    if not _labels and display is None:
        return
    scale = regions.ui_scale(context)
    blf.size(_FONT, _FONT_SIZE * scale)
    # White with a dark outline can be read on any part and in any theme.
    blf.color(_FONT, 1, 1, 1, 1)
    blf.enable(_FONT, blf.SHADOW)
    blf.shadow(_FONT, _OUTLINE, 0, 0, 0, 0.9)
    blf.shadow_offset(_FONT, 0, 0)
    for text, (x, y) in _labels:
        width, height = blf.dimensions(_FONT, text)
        blf.position(_FONT, x - width / 2, y - height / 2, 0)
        blf.draw(_FONT, text)
    if display:
        x = display.pointer[0] - context.region.x + _CAPTION_OFFSET[0] * scale
        y = display.pointer[1] - context.region.y + _CAPTION_OFFSET[1] * scale
        blf.position(_FONT, x, y, 0)
        blf.draw(_FONT, display.caption)
    blf.disable(_FONT, blf.SHADOW)


def _redraw_after_sidebar_change() -> None:
    """Redraw the viewport when the tab or a subpanel changes. Blender redraws only the sidebar."""
    context = current_context()
    state = (
        tab_is_showing(context),
        ROTATE_AXIS_ANGLE_PT_copies.is_open(context),
        ROTATE_AXIS_ANGLE_PT_align.is_open(context),
    )
    address = context.area.as_pointer()
    if _sidebar_states.get(address) != state:
        _sidebar_states[address] = state
        context.area.tag_redraw()


def register() -> None:
    for draw, region, stage in (
        (_draw_view, "WINDOW", "POST_VIEW"),
        (_draw_texts, "WINDOW", "POST_PIXEL"),
        (_redraw_after_sidebar_change, "UI", "POST_PIXEL"),
    ):
        _handles.append((SpaceView3D.draw_handler_add(draw, (), region, stage), region))


def unregister() -> None:
    while _handles:
        SpaceView3D.draw_handler_remove(*_handles.pop())
    _sidebar_states.clear()
    painter.release()
    modal_display.hover = None
    modal_display.clear(current_context())
