"""The elements of a metaball, each of which has a position and an orientation."""

import numpy as np
from bpy.types import MetaBall, Object

from ...core.motion import orientations
from ...core.vectors import Bools, Floats, Singles
from ..arrays import read_array, replace_array
from ..journal import Journal
from .base import PointSet
from .local_rotation import LocalRotation


class MetaElements(PointSet):
    """The points are the centers of the elements. Their orientations rotate with them."""

    data: MetaBall
    noun = "metaball"

    @classmethod
    def why_cannot_rotate(cls, obj: Object, rotation: LocalRotation) -> str | None:
        if rotation.shears:
            return "it has an uneven scale, which would distort its elements; make the scale even"
        return None

    def positions(self) -> Singles:
        points: Singles = read_array(self.data.elements, "co", np.float32, 3)
        return points

    def selected(self) -> Bools:
        selected: Bools = read_array(self.data.elements, "select", bool)
        hidden: Bools = read_array(self.data.elements, "hide", bool)
        return selected & ~hidden

    def active_point(self) -> Floats | None:
        active = self.data.elements.active
        if active is None:
            return None
        return np.array(active.co, np.float64)

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> None:
        elements = self.data.elements
        journal.record(self.data.update_tag)
        positions = self.positions()
        replace_array(elements, "co", positions, rotation.apply(positions), journal)

        old = read_array(elements, "rotation", np.float32, 4)
        selected = rotation.mask(len(old))
        quaternions = old[selected].astype(np.float64)
        matrices = rotation.linear @ orientations.to_matrices("QUATERNION", quaternions)
        new = old.copy()
        new[selected] = orientations.follow("QUATERNION", quaternions, matrices[None])[0]
        replace_array(elements, "rotation", old, new, journal)
        self.data.update_tag()
