"""The hierarchy of some objects.

Under an ordinary parent, the parent space is computed here. That needs no update of the scene, and
keeps 64 bits of precision. Under any other kind of parent it is read from Blender, which
is called *measuring* it. `hierarchy` explains rows, levels, parent spaces and location spaces.
"""

from collections.abc import Sequence

import numpy as np
from bpy.types import ID, Object

from ...core.vectors import Floats, Ints, affine, transform_points
from ..stubs import untyped
from . import evaluation, hinge_drives, hinges, parents
from .channels import Channels
from .constraints import active_constraints, constraint_targets
from .controllers import controller_of, driver_targets
from .hierarchy import Hierarchy, SpaceMotions

_NO_ROW = -1


class ObjectHierarchy(Hierarchy):
    """The given objects, their parents, and the targets of their constraints."""

    def __init__(self, objects: Sequence[Object]) -> None:
        super().__init__(objects)
        self.objects: list[Object] = untyped(self.owners)
        if possibly_outdated := self._find_dependencies():
            evaluation.ensure_evaluated(possibly_outdated)
        self.levels = self._sort_into_levels()
        self.channels = Channels(self.objects)
        self.hinges = hinges.indices_of_hinges(self.objects, self.channels.properties)
        self.coupled_hinges = self._find_coupled_hinges()
        self.parent_spaces, self.location_spaces = self._find_spaces()

    def position_follower(self, row: int) -> SpaceMotions:
        """Return a function from the parent's motions to those of the row's two spaces.

        Those are its parent space and its location space. Among objects, only the child of a single
        vertex follows its parent in position alone, so both spaces just move with that vertex.
        """
        parent_inverse = np.array(self.objects[row].matrix_parent_inverse)
        vertex = self.parent_spaces[row, :3, 3] - parent_inverse[:3, 3]

        def follow_vertex(parent_motions: Floats) -> tuple[Floats, Floats]:
            translations = affine(np.eye(3), transform_points(parent_motions, vertex) - vertex)
            return translations, translations

        return follow_vertex

    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        if not rows:
            return np.empty((0, 4, 4)), np.empty((0, 4, 4))
        objects = [self.objects[row] for row in rows]
        return evaluation.parent_spaces(objects, self.channels.basis[rows])

    def measure_world_matrices(self, rows: list[int]) -> Floats:
        if not rows:
            return np.empty((0, 4, 4))
        return evaluation.world_matrices([self.objects[row] for row in rows], replay=False)

    def stages(self) -> Ints:
        """Return a number for each row, which gives the order in which to change their geometry.

        Changing an object's geometry can move what follows its vertices, its bones or its path. So
        a row with such a parent, or with a controller, comes one stage after what it depends on.
        """
        stages = np.zeros(len(self.objects), np.intp)
        for row in self.in_order():
            if dependencies := self.dependencies.get(row):
                stages[row] = stages[dependencies].max()
                if row in self.measured or row in self.controllers:
                    stages[row] += 1
        return stages

    def _find_dependencies(self) -> list[Object]:
        """Add all that the objects depend on. Return those that Blender has to evaluate first."""
        possibly_outdated = []
        for row, obj in enumerate(self.objects):  # The list grows as dependencies are found.
            parent = obj.parent
            has_constraints = bool(obj.constraints)
            if has_constraints or obj.animation_data or obj.rigid_body:
                possibly_outdated.append(obj)
                if controller := controller_of(obj):
                    self.controllers[row] = controller

            if has_constraints:
                self._link_in_general(row, obj)
            elif parent and obj.parent_type == "OBJECT" and parent.type != "CURVE":
                # An ordinary child is the common case, so it has a quicker way.
                self.rigid_parents[row] = self.row_of(parent)
                self.dependencies[row] = [self.rigid_parents[row]]
            elif parent:
                self._link_in_general(row, obj)
        return possibly_outdated + [self.objects[row] for row in self.measured]

    def _link_in_general(self, row: int, obj: Object) -> None:
        """Record what an object depends on, whatever its parent type and constraints."""
        sources = [obj.parent, *constraint_targets(obj), *parents.bone_controls(obj)]
        self.dependencies[row] = [self.row_of(source) for source in sources if source]
        if rigid_parent := parents.rigid_parent(obj):
            self.rigid_parents[row] = self.row_of(rigid_parent)
        elif obj.parent and obj.parent_type == "VERTEX" and not active_constraints(obj):
            self.position_parents[row] = self.row_of(obj.parent)
        if not parents.has_simple_parent(obj):
            self.measured.add(row)

    def _find_coupled_hinges(self) -> set[int]:
        """Return the rows of the hinges that follow a given hinge, and of the ones they follow."""
        hinge_rows = {self.objects[row]: row for row in self.hinges}
        coupled = set()
        for follower, follower_row in hinge_rows.items():
            for source in hinge_drives.chain(follower):
                if source in hinge_rows and hinge_rows[source] < self.given_count:
                    coupled |= {follower_row, hinge_rows[source]}
        return coupled

    def _find_spaces(self) -> tuple[Floats, Floats]:
        """Return the parent spaces and the location spaces of all rows."""
        spaces = np.tile(np.eye(4), (len(self.objects), 1, 1))
        if not self.dependencies:
            return spaces, spaces
        measured = sorted(self.measured)
        spaces[measured], measured_location_spaces = self.measure_parent_spaces(measured)
        self._compute_other_spaces(spaces)
        if not measured:
            return spaces, spaces
        location_spaces = spaces.copy()
        location_spaces[measured] = measured_location_spaces
        return spaces, location_spaces

    def _compute_other_spaces(self, spaces: Floats) -> None:
        """Fill in the parent spaces that were not measured, from the top level down."""
        # Where a controller or a limit may override the channels, Blender gives the world matrix.
        limited_hinges = [row for row in self.hinges if self.objects[row].constraints]
        overridden = sorted({*self.controllers, *limited_hinges})
        worlds = np.empty_like(spaces)
        worlds[overridden] = self.measure_world_matrices(overridden)
        follows_channels = np.ones(len(spaces), bool)
        follows_channels[overridden] = False

        parent_rows = np.full(len(spaces), _NO_ROW, np.intp)
        parent_rows[list(self.rigid_parents)] = list(self.rigid_parents.values())
        parent_rows[list(self.measured)] = _NO_ROW
        parent_inverses = self.channels.properties.matrices("matrix_parent_inverse")
        for level in self.levels:
            children = level[parent_rows[level] != _NO_ROW]
            spaces[children] = worlds[parent_rows[children]] @ parent_inverses[children]
            computed = level[follows_channels[level]]
            worlds[computed] = spaces[computed] @ self.channels.basis[computed]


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
