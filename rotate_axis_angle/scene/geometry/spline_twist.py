"""Keep a 3D curve's profile from twisting about the curve as it turns.

Blender sets the profile upright by the object's Z axis, which does not turn with the points. The
tilts make up for that. How much is measured on a ribbon, before the turn and after.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
import numpy as np
from bpy.types import Curve, Object, Spline

from ...core.vectors import Floats, Singles, cross, dot, length
from ..arrays import read_array, vertex_positions, write_array
from ..stubs import not_none, untyped
from ..transforms import evaluation
from .spline_arrays import write_spline

_SETTINGS = (
    "use_cyclic_u",
    "use_endpoint_u",
    "use_bezier_u",
    "order_u",
    "resolution_u",
    "tilt_interpolation",
)

TOLERANCE = 1e-3
"""Radians of twist that count as none."""


class Ribbon:
    """A copy of one spline, extruded. Its width tells which control point a place belongs to."""

    def __init__(self, probe: Object, spline: Spline) -> None:
        self._probe, self._curve = probe, untyped(probe.data)
        self._curve.splines.clear()
        self._spline = twin = self._curve.splines.new(spline.type)
        source, points = spline.bezier_points or spline.points, twin.bezier_points or twin.points
        self._count = len(source)
        points.add(self._count - 1)
        for name in _SETTINGS:
            setattr(twin, name, getattr(spline, name))
        twin.radius_interpolation = "LINEAR"
        write_array(points, "radius", 1 + np.arange(self._count) / self._count)
        if spline.bezier_points:
            for name in ("handle_left_type", "handle_right_type"):
                write_array(points, name, read_array(source, name, np.int32), np.int32)
        else:
            write_array(points, "co", read_array(source, "co", np.float32, 4))  # For the weights.

    def untwist(
        self, old: Singles, new: Singles, linear: Floats, near: Floats | None
    ) -> tuple[Floats, float]:
        """The tilt to add to each of the new rows, and the most twist that would remain.

        Of the tilts that are whole turns apart, those closest to `near` are chosen.
        """
        # As wide as the coordinates are large, its direction is not lost in their rounding.
        self._curve.extrude = size = float(np.abs([old[:, :3], new[:, :3]]).max(initial=1e-3))
        wanted = self._across(old)[0] @ linear.T
        twist, widths = self._twist(new, wanted)
        if not len(twist) or np.abs(twist).max() < 1e-6:
            return np.zeros(len(new)), 0.0
        is_even = np.ptp(twist) < TOLERANCE
        at_points = np.full(self._count, twist.mean())
        if not is_even and widths.argmin() < widths.argmax():
            rising = slice(widths.argmin(), widths.argmax() + 1)  # A closing segment falls again.
            places = (widths[rising] / (2 * size) - 1) * self._count
            at_points = np.interp(np.arange(self._count), places, twist[rising])
        tilts = np.repeat(at_points, len(new) // self._count)
        if near is not None:
            tilts += 2 * np.pi * np.rint((near - tilts).mean() / (2 * np.pi))
        if is_even:
            return tilts, 0.0
        tilted = new.copy()
        tilted[:, 3] += tilts
        return tilts, float(np.abs(self._twist(tilted, wanted)[0]).max(initial=0))

    def _twist(self, rows: Singles, wanted: Floats) -> tuple[Floats, Floats]:
        """Along the ribbon: the angle from its lie to the wanted one, and its width."""
        across, middle = self._across(rows)
        if len(across) != len(wanted) or len(across) < 2:
            return np.empty(0), np.empty(0)
        steps = np.diff(middle, axis=0)
        steps /= np.maximum(length(steps), 1e-30)[:, None]
        onward = np.concatenate([steps, steps[-1:]]) + np.concatenate([steps[:1], steps])
        normal = cross(across, wanted)
        angles = np.arctan2(np.copysign(length(normal), dot(normal, onward)), dot(across, wanted))
        return np.unwrap(angles), length(across)

    def _across(self, rows: Singles) -> tuple[Floats, Floats]:
        """The vectors from one edge of the ribbon to the other, and their middles."""
        write_spline(self._spline, rows)
        mesh = self._probe.to_mesh()
        edges = (
            (vertex_positions(mesh) if mesh else np.empty(0)).astype(np.float64).reshape(-1, 2, 3)
        )
        self._probe.to_mesh_clear()
        return edges[:, 1] - edges[:, 0], edges.mean(axis=1)


@contextmanager
def probe_for(curve: Curve) -> Iterator[Object]:
    """A temporary object for ribbons. It is in no scene, and so needs no update of one."""
    with evaluation.temporary_data() as temporary:
        twin = not_none(bpy.data.curves.new("Rotate Axis Angle stand-in", "CURVE"))
        probe = bpy.data.objects.new(twin.name, twin)
        temporary += [probe, twin]
        twin.dimensions = "3D"
        twin.twist_mode, twin.twist_smooth = curve.twist_mode, curve.twist_smooth
        yield probe
