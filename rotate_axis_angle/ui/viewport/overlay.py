"""Draws the preview, and what a running eyedropper or dial wants shown."""

from typing import Any

import bpy
import blf
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.turns import Turns, spread
from ...core.vectors import Floats, length
from ...operators import full_precision, modal_display, units
from ...operators.actions.copy_around import covered_angle
from ...operators.base import settings
from ...scene.actions.copy_around import MOST_OBJECTS
from ...scene.finders.snapping import Pick
from ...scene.stubs import Context, current, untyped
from . import preview, shapes

_handles: list[tuple[Any, str]] = []
_labels: list[tuple[str, Floats]] = []
"""Left by the pass in 3D for the pass in pixels that follows it."""
_was_showing: dict[int, tuple[bool, bool]] = {}


class Painter:
    def __init__(self, context: Context) -> None:
        self.view, self._scale = (
            modal_display.projection(context.region),
            modal_display.ui_scale(context),
        )
        theme = context.preferences.themes[0]
        self.accent = tuple(untyped(theme).user_interface.gizmo_primary)
        self.ghost = tuple(untyped(theme).user_interface.gizmo_secondary)
        self.highlight = tuple(untyped(theme).user_interface.gizmo_hi)

    def pixel(self, point: Floats) -> float:
        return self.view.pixel_size(point) * self._scale

    def lines(self, points: Floats, color: Any, width: float = 2, alpha: float = 1) -> None:
        shader: Any = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
        shader.uniform_float("viewportSize", self.view.size.tolist())
        shader.uniform_float("lineWidth", width * self._scale)
        _draw(shader, "LINES", points, (*color, alpha))

    def solid(self, points: Floats, color: Any) -> None:
        _draw(gpu.shader.from_builtin("UNIFORM_COLOR"), "TRIS", points, (*color, 1))

    def dot(self, point: Floats, color: Any) -> None:
        self.solid(shapes.ball(point, 4.5 * self.pixel(point)), color)

    def axis(self, axis: Axis, color: Any, long: bool = True) -> None:
        pixel = self.pixel(axis.pivot)
        if long:
            self.lines(shapes.long_line(axis, pixel), color, width=1, alpha=0.6)
        # An arrow that leans toward the viewer is lengthened, or its head would look like a dot.
        ends = self.view.pixels(axis.pivot + np.outer((0, pixel), axis.direction))
        seen = float(np.nan_to_num(length(ends[1] - ends[0]))) / self._scale
        shaft, head = shapes.arrow(axis, 125 if long else 40, pixel, 1 / max(seen, 0.3))
        self.lines(shaft, color)
        self.solid(head, color)
        self.dot(axis.pivot, color)


def _draw(shader: Any, kind: Any, points: Floats, color: Any) -> None:
    if len(points):
        shader.uniform_float("color", color)
        positions: Any = np.ascontiguousarray(points, np.float32)
        batch_for_shader(shader, kind, {"pos": positions}).draw(shader)


def _draw_view() -> None:
    context = current()
    display = modal_display.display
    _labels.clear()
    if display is None and not (
        settings(context).show_preview
        and context.space_data.overlay.show_overlays
        and preview.is_wanted(context)
    ):
        return
    painter = Painter(context)
    gpu.state.blend_set("ALPHA")
    gpu.state.depth_test_set("NONE")
    if display is None or not display.new_axis:
        _draw_turn(context, painter, display or modal_display.Display())
    for pick in display.picks if display else ():
        _draw_pick(painter, pick, as_axis=bool(display and display.new_axis))
    gpu.state.blend_set("NONE")


def _draw_turn(context: Context, painter: Painter, display: modal_display.Display) -> None:
    shown = preview.shown(context)
    if shown is None:
        return
    if display.angle is None:
        angle, steps = _panel_angles(context)
    else:
        angle, steps = display.angle, np.array([display.angle])
    axis = shown.axis
    if angle:
        painter.lines(shown.ghost(steps), painter.ghost, width=1, alpha=0.7)
        start = shown.center() if display.start is None else display.start
        segments, head, label = shapes.arc(axis, start, angle, painter.pixel(axis.pivot))
        painter.lines(segments, painter.accent)
        painter.solid(head, painter.accent)
        _labels.append((units.angle_text(context, angle), painter.view.pixels(label)))
    if display.ring:
        radius = shapes.DIAL_RADIUS * painter.pixel(axis.pivot)
        painter.lines(shapes.ring(axis, radius), painter.highlight)
    painter.axis(axis, painter.accent)


def _panel_angles(context: Context) -> tuple[float, Floats]:
    """The angle of the arc, and those of the ghosts."""
    values = settings(context)
    try:
        if preview.shows_copies(context):
            whole = Turns.of(1, (0, 0, 1), (0, 0, 0), covered_angle(values))
            return covered_angle(values), spread(whole, min(values.count, MOST_OBJECTS)).angle
        angle = float(full_precision.recall(values, "angle"))
    except RotationError:
        angle = 0.0
    return angle, np.array([angle])


def _draw_pick(painter: Painter, pick: Pick, as_axis: bool) -> None:
    if pick.edge is not None:
        painter.lines(pick.edge, painter.highlight, width=4)
    if pick.axis and as_axis:
        painter.axis(pick.axis, painter.accent)
        if pick.radius:
            painter.lines(shapes.ring(pick.axis, pick.radius), painter.highlight)
    elif pick.axis:
        painter.axis(Axis(pick.axis.direction, pick.point), painter.highlight, long=False)
    if pick.name.endswith(("Vertex", "Vertices", "Point")):
        painter.dot(pick.point, painter.highlight)


def _draw_pixels() -> None:
    context = current()
    if not _labels and modal_display.display is None:
        return
    scale = modal_display.ui_scale(context)
    blf.size(0, 13 * scale)
    red, green, blue = untyped(context.preferences.themes[0]).view_3d.space.text_hi
    blf.color(0, red, green, blue, 1)
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 6, 0, 0, 0, 0.9)
    blf.shadow_offset(0, 0, 0)
    for text, (x, y) in _labels:
        width, height = blf.dimensions(0, text)
        blf.position(0, x - width / 2, y - height / 2, 0)
        blf.draw(0, text)
    if modal_display.display:
        x, y = np.subtract(modal_display.display.pointer, (context.region.x, context.region.y))
        blf.position(0, x + 18 * scale, y - 20 * scale, 0)
        blf.draw(0, modal_display.display.caption)
    blf.disable(0, blf.SHADOW)


def _notice_tab_change() -> None:
    """Changing tabs or opening a subpanel redraws the sidebar alone, and not the viewport."""
    context = current()
    showing = (preview.tab_is_showing(context), preview.shows_copies(context))
    if _was_showing.get(key := context.area.as_pointer()) != showing:
        _was_showing[key] = showing
        context.area.tag_redraw()


def register() -> None:
    space: Any = bpy.types.SpaceView3D
    for draw, region, stage in (
        (_draw_view, "WINDOW", "POST_VIEW"),
        (_draw_pixels, "WINDOW", "POST_PIXEL"),
        (_notice_tab_change, "UI", "POST_PIXEL"),
    ):
        _handles.append((space.draw_handler_add(draw, (), region, stage), region))


def unregister() -> None:
    while _handles:
        bpy.types.SpaceView3D.draw_handler_remove(*_handles.pop())
    _was_showing.clear()
    modal_display.show(current(), None)
