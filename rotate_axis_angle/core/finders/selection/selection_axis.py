"""The evident axis of a selection of vertices and faces."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from ... import fitting
from ...axis import Axis
from ...checks import RotationError
from ...progress import finish
from ...vectors import Floats, Ints, area_vectors, length
from ..symmetry.search import symmetry_of
from .round_faces import center_line
from .selected_faces import Faces

_CIRCLE_TOLERANCE = 3e-3
"""As a share of the radius. It is strict, because nobody has said that the points are a circle."""

_MIN_CIRCLE_FACE_CORNERS = 5
"""Any triangle or rectangle has a circle around it, so only a face with more corners is round."""


def evident_axis(
    points: Floats,
    polygons: Sequence[Sequence[int]],
    *,
    ordered: bool = False,
    by_face: bool = False,
    noun: str = "vertices",
    triangulate: Callable[[], Ints] | None = None,
) -> tuple[Axis, str]:
    """Return the axis of the selected points (n, 3) and polygons, and a description for the user.

    If `ordered`, the first two points were selected in that order. With `by_face`, the polygons
    were selected as faces, and not merely along with their vertices. `noun` is what messages call
    the points. `triangulate` returns the polygons as triangles. If it is given, their symmetry is
    tried when they fit nothing else.

    Raises `RotationError` if the selection has no evident axis.
    """
    if len(points) < 2:
        raise RotationError("One vertex gives no axis; select an edge, a circle or faces")
    vertices_in_polygons = set(chain.from_iterable(polygons))
    if len(vertices_in_polygons) < len(points):
        return _axis_of_points(points, ordered, noun)

    found = _axis_of_faces(Faces(points, polygons), by_face)
    if found is None and triangulate is not None:
        found = _axis_of_symmetry(points, triangulate())
    if found is None:
        raise RotationError(
            "The selected faces have no single axis; "
            "select one flat face, two at an angle, or all of a round or symmetric part"
        )
    return found


def _axis_of_points(points: Floats, ordered: bool, noun: str) -> tuple[Axis, str]:
    """Return the line or the axis of the circle that the points lie on, or raise an error."""
    if not np.ptp(points, axis=0).any():
        raise RotationError(f"The selected {noun} coincide; select some that are apart")
    line = fitting.line(points)
    if line:
        direction, center = line
        if ordered and direction @ (points[1] - points[0]) < 0:
            direction = -direction
        return Axis(direction, center), f"line through {len(points):,} {noun}"
    circle = fitting.circle(points, _CIRCLE_TOLERANCE)
    if circle:
        return Axis(*circle), f"circle through {len(points):,} {noun}"
    raise RotationError(
        f"The selected {noun} lie on no line and no circle; select some along one edge or rim"
    )


def _axis_of_faces(faces: Faces, by_face: bool) -> tuple[Axis, str] | None:
    """Return the axis of one plane, of two planes or of a round surface, or None."""
    plane = faces.plane()
    if plane:
        normal, center = plane
        count = len(faces.points)
        if not by_face or count >= _MIN_CIRCLE_FACE_CORNERS:
            circle = fitting.circle(faces.points, _CIRCLE_TOLERANCE)
            if circle:
                _, center = circle
                return Axis(normal, center), f"circle through {count:,} vertices"
        return Axis(normal, center), "normal of the flat face"

    planes = faces.two_planes()
    if planes:
        first, second = planes
        return Axis.between_planes(Axis(*first), Axis(*second)), "line where the planes meet"
    line = center_line(faces)
    if line:
        return Axis(*line), "center line of the round surface"
    return None


def _axis_of_symmetry(points: Floats, triangles: Ints) -> tuple[Axis, str] | None:
    """Return the axis about which the triangles repeat or are round, or None."""
    found = finish(symmetry_of(points, triangles, length(area_vectors(points, triangles))))
    if found is None:
        return None
    if found.order:
        return found.axis, f"{found.order}-fold symmetry"
    return found.axis, "round part"
