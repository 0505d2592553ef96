"""The angle by which the pointer has moved around an axis."""

import math

import numpy as np
from bpy.types import Event

from ...core.axis import Axis
from ...core.vectors import Floats, basis_from_z, cross, unit
from ...scene.stubs import Context
from .. import regions

_PRECISION_FACTOR = 0.1
"""With Shift held, the angle changes by this share of the pointer's movement."""

_EDGE_ON_COSINE = 0.25
"""With a smaller cosine between the line of sight and the axis, the dial is too thin to follow."""

_PIXELS_PER_RADIAN = 90
"""How far to push a dial that is seen edge-on. It is the dial's radius, so its rim keeps pace."""


class PointerAngle:
    """Follows the pointer around an axis, through any number of turns."""

    def __init__(self, context: Context, event: Event, axis: Axis) -> None:
        self._axis = axis
        self._first_pixel = (event.mouse_x, event.mouse_y)
        self._azimuth = self._azimuth_of(context, event)

        self.angle = 0.0
        self.has_moved = False
        """Whether the pointer has moved further than a hand shakes during a click."""

        x, y, _ = basis_from_z(axis.direction).T
        self.start = axis.pivot + math.cos(self._azimuth) * x + math.sin(self._azimuth) * y
        """A point in the direction where the dial was grabbed."""

    def follow(self, context: Context, event: Event) -> None:
        """Add the pointer's latest movement to the angle."""
        threshold = context.preferences.inputs.drag_threshold_mouse * regions.ui_scale(context)
        if math.dist(self._first_pixel, (event.mouse_x, event.mouse_y)) > threshold:
            self.has_moved = True
        if not self.has_moved:
            return
        azimuth = self._azimuth_of(context, event)
        step = math.remainder(azimuth - self._azimuth, math.tau)
        if event.shift:
            step *= _PRECISION_FACTOR
        self.angle += step
        self._azimuth = azimuth

    def _azimuth_of(self, context: Context, event: Event) -> float:
        """Return the angle of the pointer around the axis, in the plane of the dial."""
        view = regions.projection(context.region)
        direction, pivot = self._axis.direction, self._axis.pivot
        center = np.nan_to_num(view.pixels(pivot))
        offset = regions.pixel_in(context.region, event) - center

        def on_screen(vectors: Floats) -> Floats:
            """Return how unit vectors at the pivot look: at most one pixel long."""
            return np.nan_to_num(view.pixels(pivot + view.pixel_size(pivot) * vectors) - center)

        _, line_of_sight = view.ray(center)
        if abs(line_of_sight @ direction) <= _EDGE_ON_COSINE:
            # The pointer pushes the near side of the dial, like a thumbwheel.
            near_side_motion = on_screen(unit(cross(line_of_sight, direction)))
            pixels = float(offset @ near_side_motion)
            return pixels / (_PIXELS_PER_RADIAN * regions.ui_scale(context))
        dial_x_and_y = on_screen(basis_from_z(direction).T[:2])
        x, y = np.linalg.pinv(dial_x_and_y.T) @ offset
        return math.atan2(y, x)


def to_increment(context: Context, angle: float, precision: bool) -> float:
    """Return the nearest multiple of the scene's rotation increment, or of its precision one."""
    increment = context.scene.tool_settings.snap_angle_increment_3d
    if precision:
        increment = context.scene.tool_settings.snap_angle_increment_3d_precision
    # In degrees the 32-bit increment is a round number again, so 18 times 5° is exactly 90°.
    degrees = round(math.degrees(increment), 4) or 1.0
    return math.radians(degrees * round(math.degrees(angle) / degrees))
