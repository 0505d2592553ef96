"""Metaballs: elements that each have a place and an orientation."""

import numpy as np
from bpy.types import MetaBall, Object

from ...core.motion import orientations
from ...core.vectors import Bools, Floats, Singles
from ..arrays import read_array, replace_array
from ..journal import Journal
from .base import PointSet
from .local_rotation import LocalRotation


class MetaElements(PointSet):
    data: MetaBall
    noun = "metaball"

    @classmethod
    def objection(cls, obj: Object, turn: LocalRotation) -> str | None:
        if turn.skews:
            return "its uneven scale cannot turn along, which reshapes it; make the scale even"
        return None

    def positions(self) -> Singles:
        points: Singles = read_array(self.data.elements, "co", np.float32, 3)
        return points

    def selected(self) -> Bools:
        elements = self.data.elements
        flags: Bools = read_array(elements, "select", bool) & ~read_array(elements, "hide", bool)
        return flags

    def active_point(self) -> Floats | None:
        active = self.data.elements.active
        return np.array(active.co, np.float64) if active else None

    def move(self, turn: LocalRotation, journal: Journal) -> None:
        elements = self.data.elements
        journal.record(self.data.update_tag)
        old = self.positions()
        replace_array(elements, "co", old, turn.moved(old), journal)

        old = read_array(elements, "rotation", np.float32, 4)
        new, chosen = old.copy(), turn.among(len(old))
        start = old[chosen].astype(np.float64)
        turned = turn.linear @ orientations.to_matrices("QUATERNION", start)
        new[chosen] = orientations.follow("QUATERNION", start, turned[None])[0]
        replace_array(elements, "rotation", old, new, journal)
        self.data.update_tag()
