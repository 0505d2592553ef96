"""The angle that rotates a vertex of the selection onto the vertex under the pointer."""

import numpy as np
from bpy.types import Event

from ...core.axis import Axis
from ...core.vectors import Floats, length, perpendicular_part, wrap_angles
from ...scene.finders.snapping import Pick, PickKind
from ...scene.stubs import Context
from ..finders.viewports import Viewports
from ..properties import TargetProperties
from ..selection_ghost import ghost_of

_MOST_TRIANGLES = 500_000
"""A heavier selection is simplified, and so only some of its vertices can snap."""

_ROUNDING_ERROR = 1e-5
"""The error of 32-bit vertices, as a share of the selection's size around the pivot."""

_TIE = 10
"""Vertices whose distances from the target differ by fewer rounding errors are equally good."""


class VertexSnap:
    """Snaps the dial to vertices. It is valid for as long as the scene does not change."""

    def __init__(self, context: Context, values: TargetProperties, axis: Axis) -> None:
        self._axis = axis
        self._viewports = Viewports()
        points = np.empty((0, 3))
        ghost = ghost_of(context, values, _MOST_TRIANGLES)
        if ghost:
            points = ghost.mesh.points
        circles = self._circles_of(points)
        self._tolerance = _ROUNDING_ERROR * float(np.abs(circles).max(initial=0))
        is_off_the_axis = circles[:, 0] > self._tolerance
        self._points = points[is_off_the_axis]
        self._circles = circles[is_off_the_axis]

    def _circles_of(self, points: Floats) -> Floats:
        """Return the radius and the height of the circle that each point moves on."""
        offsets = points - self._axis.pivot
        radii = length(perpendicular_part(offsets, self._axis.direction))
        return np.stack([radii, offsets @ self._axis.direction], axis=-1)

    def snap(self, context: Context, event: Event, dragged: float) -> tuple[float, Pick] | None:
        """Return the snapped angle and the vertex under the pointer, or None if there is none.

        The selection's vertex that can come closest to it is used. If several are equally good, the
        one that needs the angle nearest to `dragged` wins.
        """
        pointer = self._viewports.pointer(context, event)
        if pointer is None or len(self._points) == 0:
            return None
        vertex = pointer.point()
        if vertex is None or vertex.kind is not PickKind.VERTEX:
            return None
        circle = self._circles_of(vertex.point)
        if circle[0] <= self._tolerance:  # A vertex on the axis gives no angle.
            return None
        distances = length(self._circles - circle)
        closest = self._points[distances <= distances.min() + _TIE * self._tolerance]
        corrections = wrap_angles(self._axis.angle_between(closest, vertex.point) - dragged)
        return dragged + float(corrections[np.abs(corrections).argmin()]), vertex
