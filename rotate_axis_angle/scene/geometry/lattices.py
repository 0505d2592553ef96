"""Lattices."""

import numpy as np
from bpy.types import Lattice

from ...core.vectors import Bools, Ints, Singles
from ..arrays import read_array, replace_array, shape_keys
from ..journal import Journal
from . import modes
from .base import PointSet, grid
from .local_rotation import LocalRotation


class LatticePoints(PointSet):
    data: Lattice
    noun = "lattice"

    def positions(self) -> Singles:
        points: Singles = read_array(self.data.points, "co_deform", np.float32, 3)
        return points

    def selected(self) -> Bools:
        flags: Bools = read_array(self.data.points, "select", bool)
        return flags

    def edges(self) -> Ints:
        return grid(self.data.points_w, self.data.points_v, self.data.points_u)

    def move(self, turn: LocalRotation, journal: Journal) -> None:
        lattice, keys = self.data, shape_keys(self.data)
        journal.record(lattice.update_tag)
        if lattice.is_editmode and self.obj.active_shape_key_index:
            keys = []  # The points being edited are the active key, which turns alone.
        elif lattice.is_editmode and keys:
            modes.widen_undo()
        for points, name in [(lattice.points, "co_deform"), *((key.data, "co") for key in keys)]:
            old = read_array(points, name, np.float32, 3)
            replace_array(points, name, old, turn.moved(old), journal)
        lattice.update_tag()
