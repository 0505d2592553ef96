"""The evident axis of a selection of vertices and faces."""

from collections.abc import Callable, Sequence

import numpy as np

from ... import fitting
from ...axis import Axis
from ...checks import RotationError
from ...progress import finish
from ...vectors import Floats, Ints, area_vectors, length
from ..symmetry.search import symmetry_of
from .selected_faces import Faces

_ROUND = 3e-3
"""Strict, because nobody has said that the points are meant to be a circle."""


def evident_axis(
    points: Floats,
    polygons: Sequence[Sequence[int]],
    *,
    ordered: bool = False,
    by_face: bool = False,
    noun: str = "vertices",
    triangulate: Callable[[], Ints] | None = None,
) -> tuple[Axis, str]:
    """The axis, and what it is in words.

    If `ordered`, the first two points were chosen in that order. With `by_face`, faces were chosen
    as such, and did not merely get selected along with their vertices. `triangulate` gives the
    polygons as triangles, if their symmetry is to be tried when they fit nothing else.
    """
    if len(points) < 2:
        raise RotationError("One vertex gives no axis; select an edge, a circle or faces")
    if polygons and len({i for polygon in polygons for i in polygon}) == len(points):
        found = _of_faces(points, Faces(points, polygons), by_face)
        if found := found or (triangulate and _of_symmetry(points, triangulate())):
            return found
        raise RotationError(
            "The selected faces have no single axis; "
            "select one flat face, two at an angle, or all of a round or symmetric part"
        )
    if not np.ptp(points, axis=0).any():
        raise RotationError(f"The selected {noun} coincide; select some that are apart")
    if line := fitting.line(points):
        backward = ordered and line[0] @ (points[1] - points[0]) < 0
        axis = Axis(-line[0] if backward else line[0], line[1])
        return axis, f"line through {len(points):,} {noun}"
    if circle := fitting.circle(points, _ROUND):
        return Axis(*circle), f"circle through {len(points):,} {noun}"
    raise RotationError(
        f"The selected {noun} lie on no line and no circle; select some along one edge or rim"
    )


def _of_faces(points: Floats, faces: Faces, by_face: bool) -> tuple[Axis, str] | None:
    if flat := faces.flat():
        # Any triangle or rectangle has a circle around it, so that alone says little.
        if (not by_face or len(points) > 4) and (circle := fitting.circle(points, _ROUND)):
            return Axis(flat[0], circle[1]), f"circle through {len(points):,} vertices"
        return Axis(*flat), "normal of the flat face"
    if planes := faces.two_planes():
        return Axis.between_planes(Axis(*planes[0]), Axis(*planes[1])), "line where the planes meet"
    if line := faces.revolved():
        return Axis(*line), "center line of the round surface"
    return None


def _of_symmetry(points: Floats, triangles: Ints) -> tuple[Axis, str] | None:
    found = finish(symmetry_of(points, triangles, length(area_vectors(points, triangles))))
    if found is None:
        return None
    return found.axis, f"{found.order}-fold symmetry" if found.order else "round part"
