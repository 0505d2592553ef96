"""The evident axis of a selection of vertices and faces."""

from collections.abc import Sequence

import numpy as np

from .. import fitting
from ..axis import Axis
from ..checks import RotationError
from ..vectors import Floats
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
) -> tuple[Axis, str]:
    """The axis, and what it is in words.

    If `ordered`, the first two points were chosen in that order. With `by_face`, faces were chosen
    as such, and did not merely get selected along with their vertices.
    """
    if len(points) < 2:
        raise RotationError("One vertex gives no axis; select an edge, a circle or faces")
    if polygons and len({i for polygon in polygons for i in polygon}) == len(points):
        return _of_faces(points, Faces(points, polygons), by_face)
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


def _of_faces(points: Floats, faces: Faces, by_face: bool) -> tuple[Axis, str]:
    if flat := faces.flat():
        # Any triangle or rectangle has a circle around it, so that alone says little.
        if (not by_face or len(points) > 4) and (circle := fitting.circle(points, _ROUND)):
            return Axis(flat[0], circle[1]), f"circle through {len(points):,} vertices"
        return Axis(*flat), "normal of the flat face"
    if planes := faces.two_planes():
        return Axis.between_planes(Axis(*planes[0]), Axis(*planes[1])), "line where the planes meet"
    if line := faces.revolved():
        return Axis(*line), "center line of the round surface"
    raise RotationError(
        "The selected faces have no single axis; "
        "select one flat face, two at an angle, or those of one cylinder or cone"
    )
