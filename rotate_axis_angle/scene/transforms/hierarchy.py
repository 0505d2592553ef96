"""Some objects together with all that they hang from, sorted so that parents come first.

An object's world matrix is its *frame* times the matrix of its channels. Under ordinary parents
the frame is computed here, in float64 and with no scene update. Any other frame is measured.
"""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, Ints
from . import evaluation, parents
from .channels import Channels
from .constraints import constraint_targets
from .overriders import overrider

# A row's motion is the number of the row whose turn it makes, or one of these.
STILL, UNKNOWN = -1, -2


class Hierarchy:
    """Rows number the objects: first the given ones, in order, then what they depend on."""

    def __init__(self, objects: Sequence[Object]) -> None:
        self.objects = list(objects)
        self.sources: dict[int, list[int]] = {}
        """The rows that a row's place depends on."""
        self.carriers: dict[int, int] = {}
        """The row whose rigid motion a row's frame shares."""
        self.overriders: dict[int, str] = {}
        """What may override a row's channels."""
        self.measured: set[int] = set()
        """The rows whose frame cannot be computed."""

        if restless := self._trace():
            evaluation.catch_up(restless)
        self.levels = self._sort()
        self.channels = Channels(self.objects)
        self.frames, self.places = self._find_frames()

    def _trace(self) -> list[Object]:
        """Find every link. Returns the objects that Blender may yet have to evaluate."""
        rows: dict[Object, int] = {}

        def row_of(obj: Object) -> int:
            if not rows:
                rows.update((known, row) for row, known in enumerate(self.objects))
            if obj not in rows:
                rows[obj] = len(self.objects)
                self.objects.append(obj)
            return rows[obj]

        restless = []
        for row, obj in enumerate(self.objects):  # The list grows as sources are found.
            parent, constraints = obj.parent, obj.constraints
            if constraints or obj.animation_data or obj.rigid_body:
                restless.append(obj)
                if cause := overrider(obj):
                    self.overriders[row] = cause
            if parent is None and not constraints:
                continue
            if (
                parent
                and not constraints
                and obj.parent_type == "OBJECT"
                and parent.type != "CURVE"
            ):
                self.carriers[row] = row_of(parent)  # The common case, without the detours.
                self.sources[row] = [self.carriers[row]]
                continue
            sources = [parent, *constraint_targets(obj), *parents.outside_pulls(obj)]
            self.sources[row] = [row_of(source) for source in sources if source]
            if carrier := parents.carrier(obj):
                self.carriers[row] = row_of(carrier)
            if not parents.has_plain_frame(obj):
                self.measured.add(row)
        return restless + [self.objects[row] for row in self.measured]

    def _sort(self) -> list[Ints]:
        """The rows in levels, each depending on earlier levels only."""
        graph = {
            row: [s for s in found if s in self.sources] for row, found in self.sources.items()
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
                    if self.objects[row].parent != self.objects[source]
                )
                graph[row] = [s for s in graph[row] if s != source]

        roots = np.ones(len(self.objects), bool)
        roots[list(graph)] = False
        levels = [np.flatnonzero(roots)]
        while ready := sorter.get_ready():
            levels.append(np.array(ready))
            sorter.done(*ready)
        return levels

    def _find_frames(self) -> tuple[Floats, Floats]:
        frames = np.tile(np.eye(4), (len(self.objects), 1, 1))
        if not self.sources:
            return frames, frames
        measured, overridden = sorted(self.measured), sorted(self.overriders)
        frames[measured], measured_places = self.measure_frames(measured)
        worlds = np.empty_like(frames)
        worlds[overridden] = self.measure_worlds(overridden)

        parents = np.full(len(frames), -1)
        parents[list(self.carriers)] = list(self.carriers.values())
        parents[measured] = -1
        computed = np.ones(len(frames), bool)
        computed[overridden] = False
        inverses = self.channels.columns.matrices("matrix_parent_inverse")
        for level in self.levels:
            children, rest = level[parents[level] >= 0], level[computed[level]]
            frames[children] = worlds[parents[children]] @ inverses[children]
            worlds[rest] = frames[rest] @ self.channels.basis[rest]

        places = frames.copy()
        places[measured] = measured_places
        return frames, places

    def frame_motion(self, motions: Ints, row: int) -> int:
        """How a row's frame moves, given the motions of the rows in earlier levels."""
        if row in self.carriers:
            return int(motions[self.carriers[row]])
        sources = self.sources.get(row)
        return UNKNOWN if sources and (motions[sources] != STILL).any() else STILL

    def stages(self) -> Ints:
        """For each row, the most links above it that a change to geometry might move."""
        stages = np.zeros(len(self.objects), np.intp)
        for row in np.concatenate(self.levels).tolist():
            if sources := self.sources.get(row):
                loose = row in self.measured or row in self.overriders
                stages[row] = stages[sources].max() + loose
        return stages

    def measure_frames(self, rows: list[int]) -> tuple[Floats, Floats]:
        """The frames that Blender evaluates now, while these rows' own channels are unchanged."""
        if not rows:
            return np.empty((0, 4, 4)), np.empty((0, 4, 4))
        return evaluation.frames([self.objects[row] for row in rows], self.channels.basis[rows])

    def measure_worlds(self, rows: list[int]) -> Floats:
        if not rows:
            return np.empty((0, 4, 4))
        return evaluation.worlds([self.objects[row] for row in rows], replay=False)
