"""The control points and handles of curves and surfaces."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from bpy.types import Curve, Object, ShapeKey, Spline

from ...core.vectors import Bools, Floats, Ints, Singles
from ..arrays import read_array, shape_keys, write_array
from ..journal import Journal
from ..stubs import untyped
from . import modes, spline_twist
from .base import PointSet
from .islands import chain_edges, grid_edges
from .local_rotation import LocalRotation
from .spline_arrays import TILT, read_rows, row_count, splines_with_rows, write_rows

PLANE_TILT = 1e-4
"""In radians: how far rounding can tilt an axis that was picked on the face of a 2D curve."""

PLANE_LIFT = 1e-6
"""How far float32 rounding can lift a point off that face, per unit of distance from the origin."""

_MANUAL_HANDLE_TYPES = {"AUTO": "ALIGNED", "VECTOR": "FREE"}
"""What each type of handle that Blender computes becomes when the user moves it."""


class SplinePoints(PointSet):
    """The points are the rows that `spline_arrays` describes."""

    data: Curve
    noun = "curve"

    @classmethod
    def why_cannot_rotate(cls, obj: Object, rotation: LocalRotation) -> str | None:
        if not is_2d_curve(obj):
            return None
        # The limits hold in the world. A small Z scale magnifies tilts and lifts in local space.
        scale = np.abs(np.array(obj.matrix_world.to_scale()))
        tilt = np.abs(rotation.linear[2, :2] * scale[2] / scale[:2]).max()
        if tilt > 2 * PLANE_TILT:  # A half turn doubles the tilt of its axis.
            return (
                "a 2D curve cannot tilt out of its plane; "
                "set the curve to 3D, or choose an axis that is perpendicular to it"
            )
        offset = np.abs(rotation.offset * scale)
        distance = 1 + obj.matrix_world.translation.length
        if offset[2] > 2 * PLANE_TILT * offset.max() + PLANE_LIFT * distance:
            return "a 2D curve cannot move off its plane; set the curve to 3D"
        if rotation.linear[2, 2] < 0 and has_distinct_sides(obj):
            return (
                "this 2D curve cannot be flipped over, because its front and back differ; "
                "convert it to a mesh first"
            )
        return None

    @classmethod
    def why_shear_harms(cls, obj: Object) -> str | None:
        if _has_profile(obj):
            return (
                "it has an uneven scale, which distorts its bevel or extrusion when the points "
                "rotate; apply the scale first"
            )
        return None

    def positions(self) -> Singles:
        return read_rows(self.data)[:, :3]

    def has_selection(self) -> bool:
        return any(_selected_rows(spline).any() for spline in self.data.splines)

    def selected(self) -> Bools:
        return np.concatenate([np.empty(0, bool), *map(_selected_rows, self.data.splines)])

    def edges(self) -> Ints:
        edges = [_edges(spline) + span.start for spline, span in splines_with_rows(self.data)]
        return np.concatenate([np.empty((0, 2), np.intp), *edges])

    def active_point(self) -> Floats | None:
        """Return the center of the active spline's selection. Python cannot see an active point."""
        for spline, span in splines_with_rows(self.data):
            if spline != self.data.splines.active:
                continue
            selected = _selected_rows(spline)
            if spline.bezier_points and selected[1::3].any():
                # The handles count only if no control point is selected.
                selected[0::3] = False
                selected[2::3] = False
            if selected.any():
                center: Floats = self.positions()[span][selected].mean(axis=0, dtype=np.float64)
                return center
        return None

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> str | None:
        curve = self.data
        keys = shape_keys(curve)
        if curve.is_editmode and self.obj.active_shape_key_index != 0:
            keys = []  # The points being edited are those of the active key, which rotates alone.

        if curve.is_editmode and keys:
            # In Edit Mode the keys keep the points' original order, which Python cannot see.
            modes.widen_undo()
            with modes.outside_edit_mode(journal):
                twist = self._rotate_shapes(keys, rotation, journal)
        else:
            twist = self._rotate_shapes(keys, rotation, journal)

        # A shear has its own warning, and a change of the Twist Method would not help there.
        if _has_profile(self.obj) and twist > spline_twist.VISIBLE_TWIST and not rotation.shears:
            return (
                "its bevel or extrusion has twisted between the points; "
                "undo, and set its Twist Method to Minimum"
            )
        return None

    def _rotate_shapes(
        self, keys: Sequence[ShapeKey], rotation: LocalRotation, journal: Journal
    ) -> float:
        """Rotate the splines and these shape keys. Return the largest twist that remains."""
        curve = self.data
        shapes = [None, *keys]
        old_arrays = [read_rows(curve, key) for key in shapes]
        new_arrays = [self._rotated(rows, rotation) for rows in old_arrays]
        twist = self._correct_tilts(old_arrays, new_arrays, rotation)
        for key, old, new in zip(shapes, old_arrays, new_arrays, strict=True):
            journal.record(partial(write_rows, curve, key, old))
            write_rows(curve, key, new)
        if rotation.selection is not None:
            _update_handles(curve, rotation.selection, journal)
        return twist

    def _rotated(self, rows: Singles, rotation: LocalRotation) -> Singles:
        """Return a copy of the rows with their positions rotated and their tilts unchanged."""
        new = rows.copy()
        new[:, :3] = rotation.apply(rows[:, :3])
        if is_2d_curve(self.obj):
            new[:, 2] = rows[:, 2]  # Rounding must not lift the points off their plane.
        return new

    def _correct_tilts(
        self, old_arrays: list[Singles], new_arrays: list[Singles], rotation: LocalRotation
    ) -> float:
        """Correct the tilts in `new_arrays`, for each spline that rotates as a whole.

        Return the largest twist that remains, in radians.
        """
        if self.obj.type == "SURFACE" or is_2d_curve(self.obj):
            return 0.0
        selected = rotation.mask(len(old_arrays[0]))
        largest_twist = 0.0
        with spline_twist.ribbon_object(self.data) as stand_in:
            for spline, span in splines_with_rows(self.data):
                if not selected[span].all():
                    continue
                ribbon = spline_twist.Ribbon(stand_in, spline)
                # Shape keys blend their tilts, so none may be a full turn from the first.
                first_corrections = None
                for old, new in zip(old_arrays, new_arrays, strict=True):
                    corrections, twist = ribbon.tilt_corrections(
                        old[span], new[span], rotation.linear, first_corrections
                    )
                    new[span, TILT] += corrections
                    largest_twist = max(largest_twist, twist)
                    if first_corrections is None:
                        first_corrections = corrections
        return largest_twist


def is_2d_curve(obj: Object) -> bool:
    return obj.type == "CURVE" and untyped(obj.data).dimensions == "2D"


def has_distinct_sides(obj: Object) -> bool:
    """Return whether a 2D curve would look different if its local Z axis were reversed."""
    curve = untyped(obj.data)
    return bool(curve.bevel_object or curve.offset or curve.fill_mode in {"FRONT", "BACK"})


def _has_profile(obj: Object) -> bool:
    """Return whether a bevel or an extrusion gives the curve a cross section."""
    curve = untyped(obj.data)
    return obj.type == "CURVE" and bool(curve.extrude or curve.bevel_depth or curve.bevel_object)


def _selected_rows(spline: Spline) -> Bools:
    """Return which of the spline's rows move. A selected Bézier point takes its handles along."""
    points = spline.bezier_points
    if not points:
        selected: Bools = read_array(spline.points, "select", bool)
        selected[read_array(spline.points, "hide", bool)] = False
        return selected
    control = read_array(points, "select_control_point", bool)
    left = read_array(points, "select_left_handle", bool)
    right = read_array(points, "select_right_handle", bool)
    triples: Bools = np.stack([left | control, control, right | control], axis=-1)
    triples[read_array(points, "hide", bool)] = False
    return triples.ravel()


def _edges(spline: Spline) -> Ints:
    """Return the pairs of the spline's rows that are connected."""
    if spline.point_count_v > 1:
        return grid_edges(spline.point_count_v, spline.point_count_u)
    return chain_edges(np.array([row_count(spline)], np.intp), np.array([spline.use_cyclic_u]))


def _update_handles(curve: Curve, selection: Bools, journal: Journal) -> None:
    """Let Blender compute the automatic handles of each spline that has rotated only in part."""
    for spline_index, (spline, span) in enumerate(splines_with_rows(curve)):
        points = spline.bezier_points
        selected = selection[span]
        if not points or selected.all() or not selected.any():
            continue
        # As in Blender's Rotate, a handle that moves without its point is no longer computed.
        left, control, right = selected.reshape(-1, 3).T
        for index in np.flatnonzero((left | right) & ~control).tolist():
            for name, has_moved in (("handle_left_type", left), ("handle_right_type", right)):
                old_type = getattr(points[index], name)
                if old_type == "AUTO" or (old_type == "VECTOR" and has_moved[index]):
                    set_type = partial(_set_handle_type, curve, spline_index, index, name)
                    journal.record(partial(set_type, old_type))
                    set_type(_MANUAL_HANDLE_TYPES[old_type])
        points[0].co = points[0].co  # Setting any point makes Blender compute the handles.


def _set_handle_type(
    curve: Curve, spline_index: int, point_index: int, name: str, handle_type: str
) -> None:
    """Set the type of one handle through an array, because the property would also move it."""
    points = untyped(curve.splines[spline_index].bezier_points)
    types = read_array(points, name, np.intc)
    types[point_index] = points[point_index].bl_rna.properties[name].enum_items[handle_type].value
    write_array(points, name, types, np.intc)
