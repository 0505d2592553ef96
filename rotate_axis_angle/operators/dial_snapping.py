"""The angle that swings the selection onto the vertex under the pointer."""

import numpy as np
from bpy.types import Event

from ..core.axis import Axis
from ..core.vectors import Floats, length, perpendicular_part, wrap_angles
from ..scene.finders.snapping import Pick, PickKind
from ..scene.stubs import Context
from .finders.viewports import Viewports
from .properties import TargetProperties
from .selection_ghost import ghost_of

_MOST_TRIANGLES = 500_000


class VertexSnap:
    """For as long as the scene stays as it is."""

    def __init__(self, context: Context, values: TargetProperties, axis: Axis) -> None:
        ghost = ghost_of(context, values, _MOST_TRIANGLES)
        points = ghost.body.points if ghost else np.empty((0, 3))
        self._axis, self._viewports = axis, Viewports()
        circles = self._circles(points)
        self._noise = 1e-5 * float(np.abs(circles).max(initial=0))
        off_the_axis = circles[:, 0] > self._noise
        self._points, self._own = points[off_the_axis], circles[off_the_axis]

    def _circles(self, points: Floats) -> Floats:
        """The radius and the height of the circle that each point turns on."""
        arms, way = points - self._axis.pivot, self._axis.direction
        return np.stack([length(perpendicular_part(arms, way)), arms @ way], axis=-1)

    def snap(self, context: Context, event: Event, dragged: float) -> tuple[float, Pick] | None:
        """Of the points that can come closest to the vertex, the one nearest to the drag goes."""
        pointer = self._viewports.pointer(context, event)
        vertex = pointer and pointer.point()
        if not (vertex and vertex.kind is PickKind.VERTEX and len(self._points)):
            return None
        circle = self._circles(vertex.point)
        if circle[0] <= self._noise:
            return None
        misses = length(self._own - circle)
        nearest = self._points[misses <= misses.min() + 10 * self._noise]
        angles = self._axis.angle_between(nearest, vertex.point)
        steps = wrap_angles(angles - dragged)
        return dragged + float(steps[np.abs(steps).argmin()]), vertex
