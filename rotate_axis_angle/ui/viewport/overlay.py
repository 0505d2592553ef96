"""Draws the preview, and what a running eyedropper, the dial or the tool wants shown."""

import blf
import numpy as np
from bpy.types import SpaceView3D

from ...core.axis import Axis
from ...core.rotation_batch import Rotations
from ...core.vectors import Floats
from ...operators import modal_display, units
from ...operators.base import settings
from ...operators.modal_display import Display
from ...scene.finders.snapping import Pick
from ...scene.stubs import Context, current_context, untyped
from ..panels import is_open, tab_is_showing
from ..preferences import palette
from . import painter, preview, shapes
from .painter import Painter

_handles: list[tuple[object, str]] = []
_labels: list[tuple[str, Floats]] = []
"""Left by the pass in 3D for the pass in pixels that follows it."""
_was_showing: dict[int, tuple[bool, ...]] = {}


def _draw_view() -> None:
    context, display = current_context(), modal_display.display
    _labels.clear()
    # Blender draws the dial after this. A dial that is hidden in any way gets no call of its own.
    modal_display.dial_highlights.discard(context.region.as_pointer())
    previews = settings(context).show_preview and context.space_data.overlay.show_overlays
    previews = previews and preview.is_wanted(context)
    if not (display or previews or modal_display.hover):
        return
    view = untyped(context.region.data)
    window, eye = (np.array(m, np.float64) for m in (view.window_matrix, view.view_matrix))
    size = np.array([context.region.width, context.region.height], np.float64)
    paint = Painter(window, eye, size, palette(context), modal_display.ui_scale(context))

    marked = display or modal_display.hover or Display()
    for pick in marked.picks:
        if pick.patch is not None:
            paint.tint(pick.patch)
    if display and display.turns:
        _draw_ghost(context, paint, display.turns)
    elif (not display.new_axis if display else previews) and (lines := preview.lines(context)):
        _draw_turn(context, paint, lines, display or Display())
    for pick in marked.picks:
        _draw_pick(paint, pick, as_axis=marked.new_axis)


def _draw_ghost(
    context: Context, paint: Painter, turns: Rotations, copies: int = 0
) -> Floats | None:
    """Returns the center of what turns."""
    shape = preview.ghost(context, copies)
    if shape and (poses := preview.poses(shape, turns, copies)):
        paint.ghosts(poses)
    return shape.body.center if shape else None


def _draw_turn(context: Context, paint: Painter, lines: Rotations, display: Display) -> None:
    if display.angle is None:
        turns, copies = preview.turn(context, lines)
    else:
        turns, copies = lines.with_angle(display.angle), 0
    axis, angle = Axis(lines.direction[0], lines.pivot[0]), float(turns.angle[0])
    center = None
    if (angle or turns.shift.any()) and not display.applied:
        center = _draw_ghost(context, paint, turns, copies)
    elif display.angle is None and (alignment := preview.aligned(context, len(lines.angle))):
        _draw_ghost(context, paint, alignment)

    color, pixel = paint.palette.axis, paint.pixel(axis.pivot)
    if angle:
        start = center if display.start is None else display.start
        segments, head, label = shapes.arc(axis, start, angle, pixel)
        paint.lines(segments, color)
        paint.solid(head, color)
        text = units.angle_text(context, angle)
        if slide := float(turns.shift[0] @ axis.direction):
            text += f", {units.length_text(context, slide)}"
        _labels.append((text, paint.projection.pixels(label)))
    if display.ring:
        paint.lines(shapes.ring(axis, shapes.DIAL_RADIUS * pixel), paint.palette.highlight)
    paint.axis(axis, color)


def _draw_pick(paint: Painter, pick: Pick, as_axis: bool) -> None:
    highlight = paint.palette.highlight
    if pick.edge is not None:
        paint.lines(pick.edge, highlight, width=4)
    if pick.axis and as_axis:
        paint.axis(pick.axis, paint.palette.axis if modal_display.display else highlight)
        if pick.radius:
            paint.lines(shapes.ring(pick.axis, pick.radius), highlight)
    elif pick.axis:
        paint.axis(Axis(pick.axis.direction, pick.point), highlight, long=False)
    if pick.name.endswith(("Vertex", "Vertices", "Point")):
        paint.dot(pick.point, highlight)


def _draw_pixels() -> None:
    context, display = current_context(), modal_display.display or modal_display.hover
    if not _labels and display is None:
        return
    scale = modal_display.ui_scale(context)
    blf.size(0, 13 * scale)
    blf.color(0, 1, 1, 1, 1)  # With its dark outline it reads on any part and any theme.
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 6, 0, 0, 0, 0.9)
    blf.shadow_offset(0, 0, 0)
    for text, (x, y) in _labels:
        width, height = blf.dimensions(0, text)
        blf.position(0, x - width / 2, y - height / 2, 0)
        blf.draw(0, text)
    if display:
        x, y = np.subtract(display.pointer, (context.region.x, context.region.y))
        blf.position(0, x + 18 * scale, y - 20 * scale, 0)
        blf.draw(0, display.caption)
    blf.disable(0, blf.SHADOW)


def _notice_tab_change() -> None:
    """Changing tabs or opening a subpanel redraws the sidebar alone, and not the viewport."""
    context = current_context()
    showing = (tab_is_showing(context), is_open(context, "copies"), is_open(context, "align"))
    if _was_showing.get(key := context.area.as_pointer()) != showing:
        _was_showing[key] = showing
        context.area.tag_redraw()


def register() -> None:
    for draw, region, stage in (
        (_draw_view, "WINDOW", "POST_VIEW"),
        (_draw_pixels, "WINDOW", "POST_PIXEL"),
        (_notice_tab_change, "UI", "POST_PIXEL"),
    ):
        _handles.append((SpaceView3D.draw_handler_add(draw, (), region, stage), region))


def unregister() -> None:
    while _handles:
        SpaceView3D.draw_handler_remove(*_handles.pop())
    _was_showing.clear()
    painter.release()
    modal_display.hover = None
    modal_display.show(current_context(), None)
