"""The splines of a curve or a surface as one array, with a row for each point and each handle.

A row is x, y, z and tilt. A Bézier point has three rows: its left handle, itself, its right handle.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from bpy.types import Curve, ShapeKey, Spline

from ...core.vectors import Singles
from ..arrays import read_array, write_array

_TRIPLE = ("handle_left", "co", "handle_right")


def spans(curve: Curve) -> Iterator[tuple[Spline, slice]]:
    """Each spline, with its rows."""
    start = 0
    for spline in curve.splines:
        stop = start + (3 * len(spline.bezier_points) or len(spline.points))
        yield spline, slice(start, stop)
        start = stop


def _read_spline(spline: Spline) -> Singles:
    if points := spline.bezier_points:
        rows = np.empty((len(points), 3, 4), np.float32)
        for i, name in enumerate(_TRIPLE):
            rows[:, i, :3] = read_array(points, name, np.float32, 3)
        rows[..., 3] = read_array(points, "tilt", np.float32)[:, None]
        return rows.reshape(-1, 4)
    plain: Singles = read_array(spline.points, "co", np.float32, 4)
    plain[:, 3] = read_array(spline.points, "tilt", np.float32)
    return plain


def write_spline(spline: Spline, rows: Singles) -> None:
    if points := spline.bezier_points:
        for i, name in enumerate(_TRIPLE):
            write_array(points, name, rows[i::3, :3])
        write_array(points, "tilt", rows[1::3, 3])
    else:
        weights = read_array(spline.points, "co", np.float32, 4)[:, 3:]
        write_array(spline.points, "co", np.hstack([rows[:, :3], weights]))
        write_array(spline.points, "tilt", rows[:, 3])


def read_rows(curve: Curve, key: ShapeKey | None = None) -> Singles:
    """The splines' own rows, or those of a shape key."""
    if key is None:
        return np.concatenate([np.empty((0, 4), np.float32), *map(_read_spline, curve.splines)])
    # A key's points can be of both types, which rules out reading them in bulk.
    rows = [(*getattr(point, name), point.tilt) for point, name in _key_slots(key)]
    return np.array(rows, np.float32).reshape(-1, 4)


def write_rows(curve: Curve, key: ShapeKey | None, rows: Singles) -> None:
    if key is None:
        for spline, span in spans(curve):
            write_spline(spline, rows[span])
    else:
        for (point, name), (*position, tilt) in zip(_key_slots(key), rows.tolist(), strict=True):
            setattr(point, name, position)
            point.tilt = tilt
    curve.update_tag()


def _key_slots(key: ShapeKey) -> list[tuple[Any, str]]:
    return [(point, name) for point in key.data for name in _TRIPLE if hasattr(point, name)]
