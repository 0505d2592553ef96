"""The axes that the origin of a 2D curve can go to. Its points must stay in its local XY plane."""

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.vectors import Floats, cross, dot, length, perpendicular_part, unit
from ..geometry.splines import PLANE_LIFT, PLANE_TILT, has_distinct_sides

_Z = 2

_OR_3D = "or set the curve to 3D"


def why_axis_does_not_fit(obj: Object, world: Floats, axis: Axis, spin: int) -> str | None:
    """Return why the local axis with the index `spin` cannot go along the line, or None."""
    normal = _normal(world)
    if _is_perpendicular(axis, normal):
        if spin != _Z:
            return f"a 2D curve needs its Z axis across its face; choose the local axis Z, {_OR_3D}"
        if dot(axis.direction, world[:3, _Z]) < 0 and has_distinct_sides(obj):
            return "the axis points out of the back of this 2D curve; reverse the axis with Flip"
        return None

    if abs(dot(axis.direction, normal)) > PLANE_TILT:
        return f"the axis is slanted to this 2D curve; choose an axis across its face, {_OR_3D}"
    if not _is_in_plane(axis.pivot, world):
        return (
            "the origin of a 2D curve must stay in its plane, and the axis runs beside that; "
            f"add a hinge instead, {_OR_3D}"
        )
    if spin == _Z:
        return f"a 2D curve needs its Z axis across its face; choose the local axis X, {_OR_3D}"
    return None


def fit_to_plane(world: Floats, axis: Axis) -> Axis:
    """Return the same line with its pivot in the curve's plane, and without any tilt by rounding.

    `why_axis_does_not_fit` must have accepted the axis.
    """
    normal = _normal(world)
    if _is_perpendicular(axis, normal):
        direction = normal * np.sign(dot(axis.direction, normal))
    else:
        direction = perpendicular_part(axis.direction, normal)
    return Axis(direction, axis.pivot - _height(axis.pivot, world) * normal)


def note_on_pivot(world: Floats, axis: Axis) -> str | None:
    """Return a note if `fit_to_plane` moves the pivot by more than rounding."""
    if _is_in_plane(axis.pivot, world):
        return None
    return "its origin is where the axis meets its plane, because it is a 2D curve"


def _normal(world: Floats) -> Floats:
    return unit(cross(world[:3, 0], world[:3, 1]))


def _is_perpendicular(axis: Axis, normal: Floats) -> bool:
    return bool(length(cross(axis.direction, normal)) < PLANE_TILT)


def _height(point: Floats, world: Floats) -> float:
    """Return the signed distance of a point from the curve's plane."""
    return float(dot(point - world[:3, 3], _normal(world)))


def _is_in_plane(point: Floats, world: Floats) -> bool:
    rounding = PLANE_LIFT * (1 + length(point) + length(world[:3, 3]))
    return bool(abs(_height(point, world)) <= rounding)
