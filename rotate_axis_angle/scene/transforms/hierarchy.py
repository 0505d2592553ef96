"""Objects or bones together with all that they hang from, sorted so that parents come first.

A world matrix is a *frame* times the matrix of the channels. The location may act in a frame of
its own, the *place*.
"""

from collections.abc import Callable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from ...core.vectors import Floats, Ints, transform_points
from ..result import Owner
from .channels import Channels

# A row's motion is the number of the row whose turn it makes, or one of these.
STILL, UNKNOWN = -1, -2


class Hierarchy:
    """Rows number the owners: first the `count` given ones, in order, then what they depend on."""

    noise = 1.0
    """How much rounding the frames hold, as a multiple of what computed ones do."""

    levels: list[Ints]
    channels: Channels
    parent_spaces: Floats
    location_spaces: Floats

    def __init__(self, owners: Sequence[Owner]) -> None:
        self.owners, self.given_count = list(owners), len(owners)
        self.dependencies: dict[int, list[int]] = {}
        """The rows that a row's place depends on."""
        self.rigid_parents: dict[int, int] = {}
        """The row whose rigid motion a row's frame shares."""
        self.position_parents: dict[int, int] = {}
        """The row that a row follows in position, but not in rotation."""
        self.controllers: dict[int, str] = {}
        """What may override a row's channels."""
        self.measured: set[int] = set()
        """The rows whose frame cannot be computed."""
        self.hinges: set[int] = set()
        self.coupled_hinges: set[int] = set()
        """The hinges that keep their angle, since a drive ties it to another of the rows."""
        self._rows: dict[Owner, int] = {}

    def row_of(self, owner: Owner) -> int:
        """A new row if need be."""
        if not self._rows:
            self._rows = {known: row for row, known in enumerate(self.owners)}
        if owner not in self._rows:
            self._rows[owner] = len(self.owners)
            self.owners.append(owner)
        return self._rows[owner]

    def _sort(self) -> list[Ints]:
        """The rows in levels, each depending on earlier levels only."""
        graph = {
            row: [s for s in found if s in self.dependencies]
            for row, found in self.dependencies.items()
        }
        while True:
            sorter = TopologicalSorter(graph)
            try:
                sorter.prepare()
                break
            except CycleError as error:
                # Blender cuts a cycle of constraints too. Parents never form one.
                cycle = error.args[1]
                source, row = next(
                    (source, row)
                    for source, row in pairwise(cycle)
                    if self.owners[row].parent != self.owners[source]
                )
                graph[row] = [s for s in graph[row] if s != source]

        roots = np.ones(len(self.owners), bool)
        roots[list(graph)] = False
        levels = [np.flatnonzero(roots)]
        while ready := sorter.get_ready():
            levels.append(np.array(ready))
            sorter.done(*ready)
        return levels

    def in_order(self) -> list[int]:
        rows: list[int] = np.concatenate(self.levels).tolist()
        return rows

    def parent_motion(self, motions: Ints, row: int) -> int:
        """How a row's frame moves, given the motions of the rows in earlier levels."""
        if row in self.rigid_parents:
            return int(motions[self.rigid_parents[row]])
        sources = self.dependencies.get(row)
        return UNKNOWN if sources and (motions[sources] != STILL).any() else STILL

    def origin(self, row: int) -> Floats:
        """In world space."""
        location = self.channels.location[row] + self.channels.delta_location[row]
        return transform_points(self.location_spaces[row], location)

    def pin_motions(self, row: int) -> Callable[[Floats], tuple[Floats, Floats]]:
        """From motions (t, 4, 4) of what a pinned row follows to those of its frame and place."""
        raise NotImplementedError

    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        """The frames and places that Blender evaluates now, while these rows are unchanged."""
        raise NotImplementedError

    def measure_world_matrices(self, rows: list[int]) -> Floats:
        raise NotImplementedError
