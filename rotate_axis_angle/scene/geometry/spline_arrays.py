"""The splines of a curve or a surface as one array, with a row for each point and each handle.

A row is x, y, z and tilt. A Bézier point has three rows: its left handle, itself, its right handle.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from bpy.types import Curve, ShapeKey, Spline

from ...core.vectors import Singles
from ..arrays import read_array, write_array

TILT = 3
"""The column that holds the tilt."""

_BEZIER_POSITIONS = ("handle_left", "co", "handle_right")


def row_count(spline: Spline) -> int:
    if spline.bezier_points:
        return 3 * len(spline.bezier_points)
    return len(spline.points)


def splines_with_rows(curve: Curve) -> Iterator[tuple[Spline, slice]]:
    """Yield each spline together with the rows that it has in the curve's array."""
    start = 0
    for spline in curve.splines:
        stop = start + row_count(spline)
        yield spline, slice(start, stop)
        start = stop


def _read_spline(spline: Spline) -> Singles:
    """Return the rows (n, 4) of one spline."""
    bezier_points = spline.bezier_points
    if bezier_points:
        triples = np.empty((len(bezier_points), 3, 4), np.float32)
        for index, name in enumerate(_BEZIER_POSITIONS):
            triples[:, index, :3] = read_array(bezier_points, name, np.float32, 3)
        triples[..., TILT] = read_array(bezier_points, "tilt", np.float32)[:, None]
        return triples.reshape(-1, 4)
    # The fourth coordinate of such a point is its weight. The tilt takes that column.
    rows: Singles = read_array(spline.points, "co", np.float32, 4)
    rows[:, TILT] = read_array(spline.points, "tilt", np.float32)
    return rows


def write_spline(spline: Spline, rows: Singles) -> None:
    """Write the rows (n, 4) of one spline. Its weights stay as they are."""
    bezier_points = spline.bezier_points
    if bezier_points:
        for index, name in enumerate(_BEZIER_POSITIONS):
            write_array(bezier_points, name, rows[index::3, :3])
        write_array(bezier_points, "tilt", rows[1::3, TILT])
    else:
        weights = read_array(spline.points, "co", np.float32, 4)[:, 3:]
        write_array(spline.points, "co", np.hstack([rows[:, :3], weights]))
        write_array(spline.points, "tilt", rows[:, TILT])


def read_rows(curve: Curve, key: ShapeKey | None = None) -> Singles:
    """Return the array (n, 4) of a shape key, or that of the splines themselves."""
    if key is None:
        return np.concatenate([np.empty((0, 4), np.float32), *map(_read_spline, curve.splines)])
    # A shape key can mix Bézier points with others, so `foreach_get` cannot read it.
    rows = [(*getattr(point, name), point.tilt) for point, name in _key_positions(key)]
    return np.array(rows, np.float32).reshape(-1, 4)


def write_rows(curve: Curve, key: ShapeKey | None, rows: Singles) -> None:
    """Write an array (n, 4) to a shape key, or to the splines themselves."""
    if key is None:
        for spline, span in splines_with_rows(curve):
            write_spline(spline, rows[span])
    else:
        for (point, name), row in zip(_key_positions(key), rows.tolist(), strict=True):
            setattr(point, name, row[:3])
            point.tilt = row[TILT]
    curve.update_tag()


def _key_positions(key: ShapeKey) -> Iterator[tuple[Any, str]]:
    """Yield the point and the name of the property that hold each row of a shape key."""
    for point in key.data:
        for name in _BEZIER_POSITIONS:
            if hasattr(point, name):
                yield point, name
