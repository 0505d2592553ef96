"""The points of a lattice."""

import numpy as np
from bpy.types import Lattice

from ...core.vectors import Bools, Ints, Singles
from ..arrays import read_array, replace_array, shape_keys
from ..journal import Journal
from . import modes
from .base import PointSet
from .islands import grid_edges
from .local_rotation import LocalRotation


class LatticePoints(PointSet):
    """A lattice's deformed points, together with its shape keys."""

    data: Lattice
    noun = "lattice"

    def positions(self) -> Singles:
        points: Singles = read_array(self.data.points, "co_deform", np.float32, 3)
        return points

    def selected(self) -> Bools:
        selected: Bools = read_array(self.data.points, "select", bool)
        return selected

    def edges(self) -> Ints:
        return grid_edges(self.data.points_w, self.data.points_v, self.data.points_u)

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> None:
        lattice = self.data
        keys = shape_keys(lattice)
        if lattice.is_editmode and self.obj.active_shape_key_index != 0:
            keys = []  # The points being edited are those of the active key, which rotates alone.
        elif lattice.is_editmode and keys:
            modes.widen_undo()

        journal.record(lattice.update_tag)
        old = self.positions()
        replace_array(lattice.points, "co_deform", old, rotation.apply(old), journal)
        for key in keys:
            old = read_array(key.data, "co", np.float32, 3)
            replace_array(key.data, "co", old, rotation.apply(old), journal)
        lattice.update_tag()
