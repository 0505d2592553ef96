"""The tree of some objects.

Under ordinary parents a frame is computed here, in float64 and with no scene update. Any other
frame is measured.
"""

from collections.abc import Callable, Sequence

import numpy as np
from bpy.types import ID, Object

from ...core.vectors import Floats, Ints, affine, transform_points
from ..stubs import untyped
from . import evaluation, hinge_drives, hinges, parents
from .channels import Channels
from .constraints import active_constraints, constraint_targets
from .controllers import controller_of, driver_targets
from .hierarchy import Hierarchy


class ObjectHierarchy(Hierarchy):
    def __init__(self, objects: Sequence[Object]) -> None:
        super().__init__(objects)
        self.objects: list[Object] = untyped(self.owners)
        if restless := self._trace():
            evaluation.ensure_evaluated(restless)
        self.levels = self._sort()
        self.channels = Channels(self.objects)
        self.hinges = hinges.indices_of_hinges(self.objects, self.channels.columns)
        self.coupled_hinges = self._find_geared()
        self.parent_spaces, self.location_spaces = self._find_frames()

    def _trace(self) -> list[Object]:
        """Find every link. Returns the objects that Blender may yet have to evaluate."""
        restless = []
        for row, obj in enumerate(self.objects):  # The list grows as sources are found.
            parent, constraints = obj.parent, obj.constraints
            if constraints or obj.animation_data or obj.rigid_body:
                restless.append(obj)
                if cause := controller_of(obj):
                    self.controllers[row] = cause
            if parent is None and not constraints:
                continue
            if (
                parent
                and not constraints
                and obj.parent_type == "OBJECT"
                and parent.type != "CURVE"
            ):
                self.rigid_parents[row] = self.row_of(
                    parent
                )  # The common case, without the detours.
                self.dependencies[row] = [self.rigid_parents[row]]
                continue
            sources = [parent, *constraint_targets(obj), *parents.outside_pulls(obj)]
            self.dependencies[row] = [self.row_of(source) for source in sources if source]
            if carrier := parents.rigid_parent(obj):
                self.rigid_parents[row] = self.row_of(carrier)
            elif parent and obj.parent_type == "VERTEX" and not active_constraints(obj):
                self.position_parents[row] = self.row_of(parent)
            if not parents.has_simple_parent(obj):
                self.measured.add(row)
        return restless + [self.objects[row] for row in self.measured]

    def _find_geared(self) -> set[int]:
        rows, geared = {self.objects[row]: row for row in self.hinges}, set()
        for follower, row in rows.items():
            drivers = [rows[hinge] for hinge in hinge_drives.chain(follower) if hinge in rows]
            if turning := [driver for driver in drivers if driver < self.given_count]:
                geared |= {row, *turning}
        return geared

    def _find_frames(self) -> tuple[Floats, Floats]:
        frames = np.tile(np.eye(4), (len(self.objects), 1, 1))
        if not self.dependencies:
            return frames, frames
        limited = [row for row in self.hinges if self.objects[row].constraints]
        measured, overridden = sorted(self.measured), sorted({*self.controllers, *limited})
        frames[measured], measured_places = self.measure_parent_spaces(measured)
        worlds = np.empty_like(frames)
        worlds[overridden] = self.measure_world_matrices(overridden)

        above = np.full(len(frames), -1)
        above[list(self.rigid_parents)] = list(self.rigid_parents.values())
        above[measured] = -1
        computed = np.ones(len(frames), bool)
        computed[overridden] = False
        inverses = self.channels.columns.matrices("matrix_parent_inverse")
        for level in self.levels:
            children, rest = level[above[level] >= 0], level[computed[level]]
            frames[children] = worlds[above[children]] @ inverses[children]
            worlds[rest] = frames[rest] @ self.channels.basis[rest]

        places = frames.copy() if measured else frames
        places[measured] = measured_places
        return frames, places

    def pin_motions(self, row: int) -> Callable[[Floats], tuple[Floats, Floats]]:
        inverse = np.array(self.objects[row].matrix_parent_inverse)
        vertex = self.parent_spaces[row, :3, 3] - inverse[:3, 3]
        return lambda motions: (affine(np.eye(3), transform_points(motions, vertex) - vertex),) * 2

    def stages(self) -> Ints:
        """For each row, the most links above it that a change to geometry might move."""
        stages = np.zeros(len(self.objects), np.intp)
        for row in self.in_order():
            if sources := self.dependencies.get(row):
                loose = row in self.measured or row in self.controllers
                stages[row] = stages[sources].max() + loose
        return stages

    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        if not rows:
            return np.empty((0, 4, 4)), np.empty((0, 4, 4))
        return evaluation.parent_spaces(
            [self.objects[row] for row in rows], self.channels.basis[rows]
        )

    def measure_world_matrices(self, rows: list[int]) -> Floats:
        if not rows:
            return np.empty((0, 4, 4))
        return evaluation.world_matrices([self.objects[row] for row in rows], replay=False)


def objects_evaluated_before(objects: Sequence[Object]) -> set[Object]:
    """Return the objects, and all that they depend on through parents, constraints or drivers."""
    found: set[Object] = set()
    waiting = list(objects)
    while waiting:
        new = set(ObjectHierarchy(waiting).objects) - found
        found |= new
        read_by_drivers: set[ID | None] = set()
        for obj in new:
            read_by_drivers.update(target.id for target in driver_targets(obj))
        waiting = [data for data in read_by_drivers - found if isinstance(data, Object)]
    return found
