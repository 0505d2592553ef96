"""Keep the profile of a 3D curve from twisting about the curve when its points rotate.

Blender orients the profile by the object's Z axis, which does not rotate with the points. The
points' tilts can make up for that. To find out by how much, a copy of the spline is extruded into a
flat ribbon, and the direction across the ribbon is compared before and after the rotation.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
import numpy as np
from bpy.types import Curve, Object, Spline

from ...core.vectors import Floats, Singles, cross, dot, length, unit
from ..arrays import read_array, vertex_positions, write_array
from ..stubs import not_none, untyped
from ..transforms import evaluation
from .spline_arrays import TILT, write_spline

_SPLINE_SETTINGS = (
    "use_cyclic_u",
    "use_endpoint_u",
    "use_bezier_u",
    "order_u",
    "resolution_u",
    "tilt_interpolation",
)

VISIBLE_TWIST = 1e-3
"""The smallest twist, in radians, that could be seen on a profile."""

_ROUNDING_TWIST = 1e-6
"""A smaller twist, in radians, is the rounding of float32, and leaves the tilts unchanged."""

_MIN_EXTRUDE = 1e-3
"""In local units. It gives the ribbon a width even if all the points are at the origin."""


class Ribbon:
    """An extruded copy of one spline.

    Its radius rises evenly from 1 at the first control point toward 2 at the last. So the ribbon's
    width at any place tells which control points that place lies between.
    """

    def __init__(self, stand_in: Object, spline: Spline) -> None:
        self._stand_in = stand_in
        self._curve = untyped(stand_in.data)
        self._curve.splines.clear()
        self._spline = self._curve.splines.new(spline.type)
        source = spline.bezier_points or spline.points
        points = self._spline.bezier_points or self._spline.points
        self._point_count = len(source)
        points.add(self._point_count - 1)

        for name in _SPLINE_SETTINGS:
            setattr(self._spline, name, getattr(spline, name))
        self._spline.radius_interpolation = "LINEAR"
        write_array(
            points, "radius", 1 + np.arange(self._point_count, dtype=float) / self._point_count
        )
        if spline.bezier_points:
            for name in ("handle_left_type", "handle_right_type"):
                write_array(points, name, read_array(source, name, np.intc), np.intc)
        else:
            # This copies the weights, which are the points' fourth coordinates.
            write_array(points, "co", read_array(source, "co", np.float32, 4))

    def tilt_corrections(
        self, old: Singles, new: Singles, linear: Floats, near: Floats | None
    ) -> tuple[Floats, float]:
        """Return the tilt to add to each of the new rows, and the largest twist that would remain.

        `old` and `new` are the spline's rows before and after a rotation by the matrix `linear`.
        Of the corrections that differ by full turns, the one closest to `near` is chosen.
        """
        # A ribbon as wide as the coordinates are large has a direction that survives rounding.
        self._curve.extrude = float(np.abs([old[:, :3], new[:, :3]]).max(initial=_MIN_EXTRUDE))
        old_across, _ = self._cross_sections(old)
        wanted = old_across @ linear.T
        twist, widths = self._twist(new, wanted)
        if len(twist) == 0 or np.abs(twist).max() < _ROUNDING_TWIST:
            return np.zeros(len(new)), 0.0

        rows_per_point = len(new) // self._point_count
        corrections = np.repeat(self._twist_at_points(twist, widths), rows_per_point)
        if near is not None:
            full_turns = np.rint((near - corrections).mean() / (2 * np.pi))
            corrections += 2 * np.pi * full_turns
        if _is_uniform(twist):
            return corrections, 0.0

        corrected = new.copy()
        corrected[:, TILT] += corrections
        remaining, _ = self._twist(corrected, wanted)
        return corrections, float(np.abs(remaining).max(initial=0))

    def _twist_at_points(self, twist: Floats, widths: Floats) -> Floats:
        """Return the twist at each control point, given the twist and width along the ribbon."""
        first = widths.argmin()
        last = widths.argmax()
        if _is_uniform(twist) or first >= last:
            return np.full(self._point_count, twist.mean())
        rising = slice(first, last + 1)  # On the closing segment, the width falls again.
        radii = widths[rising] / (2 * self._curve.extrude)
        point_numbers = (radii - 1) * self._point_count
        return np.interp(np.arange(self._point_count, dtype=np.intp), point_numbers, twist[rising])

    def _twist(self, rows: Singles, wanted: Floats) -> tuple[Floats, Floats]:
        """Return each cross section's angle to its `wanted` direction, and its width.

        Both arrays are empty if the cross sections cannot be compared.
        """
        across, middles = self._cross_sections(rows)
        if len(across) != len(wanted) or len(across) < 2:
            return np.empty(0), np.empty(0)
        steps = unit(np.diff(middles, axis=0))
        step_after = np.concatenate([steps, steps[-1:]])
        step_before = np.concatenate([steps[:1], steps])
        tangents = step_before + step_after

        normals = cross(across, wanted)
        sines = np.copysign(length(normals), dot(normals, tangents))
        return np.unwrap(np.arctan2(sines, dot(across, wanted))), length(across)

    def _cross_sections(self, rows: Singles) -> tuple[Floats, Floats]:
        """Return the vectors from one edge of the ribbon to the other, and their middle points."""
        write_spline(self._spline, rows)
        mesh = self._stand_in.to_mesh()
        pairs = np.empty((0, 2, 3))
        if mesh:
            pairs = vertex_positions(mesh).astype(np.float64).reshape(-1, 2, 3)
        self._stand_in.to_mesh_clear()
        return pairs[:, 1] - pairs[:, 0], pairs.mean(axis=1)


def _is_uniform(twist: Floats) -> bool:
    """Return whether the twist is the same all along the ribbon."""
    return bool(np.ptp(twist) < VISIBLE_TWIST)


@contextmanager
def ribbon_object(curve: Curve) -> Iterator[Object]:
    """Yield a temporary object for ribbons. It is in no scene, so no scene has to update."""
    with evaluation.temporary_data() as temporary:
        data = not_none(bpy.data.curves.new("Rotate Axis Angle stand-in", "CURVE"))
        stand_in = bpy.data.objects.new(data.name, data)
        temporary += [stand_in, data]
        data.dimensions = "3D"
        data.twist_mode = curve.twist_mode
        data.twist_smooth = curve.twist_smooth
        yield stand_in
