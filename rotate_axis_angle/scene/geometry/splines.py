"""Curves and surfaces."""

from contextlib import nullcontext
from functools import partial

import numpy as np
from bpy.types import Curve, Object, Spline

from ...core.vectors import Bools, Floats, Ints, Singles
from ..arrays import read_array, shape_keys
from ..journal import Journal
from ..stubs import untyped
from . import modes, spline_twist
from .base import PointSet, chains, grid
from .local_rotation import LocalRotation
from .spline_arrays import read_rows, spans, write_rows

_FLAT = 1e-6
_LOOSENED = {"AUTO": "ALIGNED", "VECTOR": "FREE"}


class SplinePoints(PointSet):
    data: Curve
    noun = "curve"

    @classmethod
    def objection(cls, obj: Object, turn: LocalRotation) -> str | None:
        curve = untyped(obj.data)
        if not _is_flat(obj):
            return None
        reach = 1 + np.abs(turn.offset).max() + obj.matrix_world.translation.length
        one_sided = curve.bevel_object or curve.offset or curve.fill_mode in {"FRONT", "BACK"}
        if (
            np.abs(turn.linear[2, :2]).max() > _FLAT
            or abs(turn.offset[2]) > _FLAT * reach
            or (turn.linear[2, 2] < 0 and one_sided)
        ):
            return "a 2D curve cannot leave its plane; set it to 3D, or choose an axis across it"
        return None

    @classmethod
    def shear_damage(cls, obj: Object) -> str | None:
        remark = "its uneven scale cannot turn along, which reshapes its profile; apply the scale"
        return remark if _has_profile(obj) else None

    def positions(self) -> Singles:
        return read_rows(self.data)[:, :3]

    def has_selection(self) -> bool:
        return any(_selected(spline).any() for spline in self.data.splines)

    def selected(self) -> Bools:
        return np.concatenate([np.empty(0, bool), *map(_selected, self.data.splines)])

    def edges(self) -> Ints:
        parts = [_edges(spline) + span.start for spline, span in spans(self.data)]
        return np.concatenate([np.empty((0, 2), np.intp), *parts])

    def active_point(self) -> Floats | None:
        """Python is told of the active spline, but not of its active point."""
        for spline, span in spans(self.data):
            if spline == self.data.splines.active and (chosen := _selected(spline)).any():
                if spline.bezier_points and chosen[1::3].any():
                    chosen[0::3] = chosen[2::3] = False
                center: Floats = self.positions()[span][chosen].mean(axis=0, dtype=np.float64)
                return center
        return None

    def move(self, turn: LocalRotation, journal: Journal) -> str | None:
        curve = self.data
        on_other_key = curve.is_editmode and self.obj.active_shape_key_index
        keys = [] if on_other_key else shape_keys(curve)
        # In Edit Mode the keys keep the points' first order, which Python cannot see.
        leaves = curve.is_editmode and keys
        if leaves:
            modes.widen_undo()
        with modes.outside_edit_mode(journal) if leaves else nullcontext():
            olds = [read_rows(curve, key) for key in (None, *keys)]
            news = [self._turned(rows, turn) for rows in olds]
            twist = self._untwist(olds, news, turn)
            for key, old, new in zip((None, *keys), olds, news, strict=True):
                journal.record(partial(write_rows, curve, key, old))
                write_rows(curve, key, new)
            if turn.chosen is not None:
                _settle_handles(curve, turn.chosen, journal)

        if _has_profile(self.obj) and twist > spline_twist.TOLERANCE and not turn.skews:
            return "its profile twists between the points; set its Twist Method to Minimum"
        return None

    def _turned(self, rows: Singles, turn: LocalRotation) -> Singles:
        new = np.hstack([turn.moved(rows[:, :3]), rows[:, 3:]])
        if _is_flat(self.obj):
            new[:, 2] = rows[:, 2]
        return new

    def _untwist(self, olds: list[Singles], news: list[Singles], turn: LocalRotation) -> float:
        """Correct the tilts of the splines that turn whole. Returns the most twist that remains."""
        if self.obj.type == "SURFACE" or _is_flat(self.obj):
            return 0.0
        chosen, most = turn.among(len(olds[0])), 0.0
        with spline_twist.probe_for(self.data) as probe:
            for spline, span in spans(self.data):
                if not chosen[span].all():
                    continue
                ribbon, first = spline_twist.Ribbon(probe, spline), None
                for old, new in zip(olds, news, strict=True):
                    tilts, twist = ribbon.untwist(old[span], new[span], turn.linear, first)
                    new[span, 3] += tilts
                    first, most = tilts if first is None else first, max(most, twist)
        return most


def _is_flat(obj: Object) -> bool:
    return obj.type == "CURVE" and untyped(obj.data).dimensions == "2D"


def _has_profile(obj: Object) -> bool:
    curve = untyped(obj.data)
    return obj.type == "CURVE" and bool(curve.extrude or curve.bevel_depth or curve.bevel_object)


def _selected(spline: Spline) -> Bools:
    """A Bézier point takes its handles along."""
    if points := spline.bezier_points:
        names = ("select_left_handle", "select_control_point", "select_right_handle")
        flags = np.stack([read_array(points, name, bool) for name in names], axis=-1)
        triples: Bools = (flags | flags[:, 1:2]) & ~read_array(points, "hide", bool)[:, None]
        return triples.ravel()
    plain: Bools = read_array(spline.points, "select", bool) & ~read_array(
        spline.points, "hide", bool
    )
    return plain


def _edges(spline: Spline) -> Ints:
    if spline.point_count_v > 1:
        return grid(spline.point_count_v, spline.point_count_u)
    count = 3 * len(spline.bezier_points) or len(spline.points)
    return chains(np.array([count]), np.array([spline.use_cyclic_u]))


def _settle_handles(curve: Curve, chosen: Bools, journal: Journal) -> None:
    """Where part of a spline has turned, let Blender place the handles that it computes."""
    for number, (spline, span) in enumerate(spans(curve)):
        points, flags = spline.bezier_points, chosen[span]
        if not points or flags.all() or not flags.any():
            continue
        triples = flags.reshape(-1, 3)
        for i in np.flatnonzero(triples.any(axis=1) & ~triples[:, 1]).tolist():
            # As under Blender's Rotate, a handle that turns alone is no longer computed.
            for name, turned in (("handle_left_type", 0), ("handle_right_type", 2)):
                old = getattr(points[i], name)
                if old == "AUTO" or (old == "VECTOR" and triples[i, turned]):
                    journal.record(partial(_set_type, curve, number, i, name, old))
                    _set_type(curve, number, i, name, _LOOSENED[old])
        points[0].co = points[0].co  # Its update computes the spline's handles.


def _set_type(curve: Curve, spline: int, point: int, name: str, kind: str) -> None:
    """In bulk, since the property's update would move the handles."""
    points = untyped(curve.splines[spline].bezier_points)
    kinds = read_array(points, name, np.int32)
    kinds[point] = points[point].bl_rna.properties[name].enum_items[kind].value
    points.foreach_set(name, kinds)
