"""Objects or pose bones, together with all that they depend on, sorted so that parents come first.

An *owner* is an object or a pose bone. Its world matrix is its *parent space* times the basis
matrix of its own channels. For an ordinary child, the parent space is the parent's world matrix
times the parent inverse.

The *location space* is the matrix that the location channels act in. It is the same as the parent
space, except under a Child Of that leaves out a location axis, and for a bone that does not inherit
everything from its parent.

A hierarchy keeps its data in arrays, so that it can handle thousands of owners at once. An owner's
*row* is its index in those arrays.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from ...core.vectors import Floats, Ints, transform_points
from ..result import Owner
from .channels import Channels
from .locks import Locks

# An action that goes down a hierarchy keeps an array called `motions`, which says how each row has
# moved. An entry is the row whose rotation it shares, which may be its own, or one of these two.
STILL = -1
UNKNOWN = -2

SpaceMotions = Callable[[Floats], tuple[Floats, Floats]]
"""A function that returns how a parent space and a location space move, as matrices (t, 4, 4)."""


class Hierarchy(ABC):
    """The first `given_count` rows are the given owners. The rest are what those depend on."""

    noise = 1.0
    """How much rounding the parent spaces hold, compared with those of objects."""

    levels: list[Ints]
    """The rows in groups, each of which depends only on the groups before it."""
    channels: Channels
    parent_spaces: Floats
    """(n, 4, 4)."""
    location_spaces: Floats
    """(n, 4, 4). This is the same array as `parent_spaces` if there is no difference."""

    def __init__(self, owners: Sequence[Owner]) -> None:
        self.owners = list(owners)
        self.given_count = len(owners)
        self.dependencies: dict[int, list[int]] = {}
        """For a row, all the rows that have a direct effect on its world matrix."""
        self.rigid_parents: dict[int, int] = {}
        """For a row, the one row that carries it rigidly."""
        self.position_parents: dict[int, int] = {}
        """For a row, the one row that it follows in position, but not in rotation."""
        self.controllers: dict[int, str] = {}
        """For a row, the words for the controller that may override its channels."""
        self.measured: set[int] = set()
        """The objects whose parent space cannot be computed, and is read from Blender instead."""
        self.hinges: set[int] = set()
        self.coupled_hinges: set[int] = set()
        """The given hinges that others here follow, and those followers. They keep their angles."""
        self._rows: dict[Owner, int] = {}

    @cached_property
    def locks(self) -> Locks:
        return Locks(self.channels)

    def row_of(self, owner: Owner) -> int:
        """Return the owner's row. An owner that has none yet is added."""
        if not self._rows:  # This is filled on first use, since most selections never need it.
            self._rows = {known: row for row, known in enumerate(self.owners)}
        if owner not in self._rows:
            self._rows[owner] = len(self.owners)
            self.owners.append(owner)
        return self._rows[owner]

    def in_order(self) -> list[int]:
        """Return all rows, each after those that it depends on."""
        rows: list[int] = np.concatenate(self.levels).tolist()
        return rows

    def parent_motion(self, motions: Ints, row: int) -> int:
        """Return how a row's parent space has moved, given the motions of the earlier levels."""
        if row in self.rigid_parents:
            return int(motions[self.rigid_parents[row]])
        dependencies = self.dependencies.get(row)
        if dependencies and (motions[dependencies] != STILL).any():
            return UNKNOWN
        return STILL

    def origin(self, row: int) -> Floats:
        """Return the row's origin in world space."""
        location = self.channels.location[row] + self.channels.delta_location[row]
        return transform_points(self.location_spaces[row], location)

    @abstractmethod
    def position_follower(self, row: int) -> SpaceMotions:
        """Return a function that takes motions (t, 4, 4) of the row's position parent."""

    @abstractmethod
    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        """Return the parent spaces and the location spaces that Blender evaluates now.

        The rows' own channels must not have changed since the hierarchy was made.
        """

    @abstractmethod
    def measure_world_matrices(self, rows: list[int]) -> Floats:
        """Return the world matrices that Blender evaluates now."""

    def _sort_into_levels(self) -> list[Ints]:
        """Return the rows in groups, each of which depends only on the groups before it."""
        # The rows without dependencies are the first level. They are usually most of the rows, so
        # they are kept out of the graph, which is slow.
        is_root = np.ones(len(self.owners), bool)
        graph = {}
        for row, dependencies in self.dependencies.items():
            is_root[row] = False
            graph[row] = [other for other in dependencies if other in self.dependencies]

        levels = [np.flatnonzero(is_root)]
        sorter = self._prepared_sorter(graph)
        while ready := sorter.get_ready():
            levels.append(np.array(ready, np.intp))
            sorter.done(*ready)
        return levels

    def _prepared_sorter(self, graph: dict[int, list[int]]) -> TopologicalSorter[int]:
        """Return a sorter for the graph, after breaking its cycles as Blender does."""
        while True:
            sorter = TopologicalSorter(graph)
            try:
                sorter.prepare()
            except CycleError as error:
                self._break_cycle(graph, error.args[1])
            else:
                return sorter

    def _break_cycle(self, graph: dict[int, list[int]], cycle: list[int]) -> None:
        """Remove one link that a constraint makes. Parents alone never form a cycle."""
        for dependency, row in pairwise(cycle):
            if self.owners[row].parent != self.owners[dependency]:
                graph[row] = [other for other in graph[row] if other != dependency]
                return
