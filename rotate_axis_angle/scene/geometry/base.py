"""What every kind of geometry offers, and what follows for a kind that is an array of points."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from bpy.types import ID, Object

from ...core.vectors import Bools, Floats, Ints, Singles
from ..journal import Journal
from ..stubs import not_none, untyped
from . import islands
from .local_rotation import LocalRotation
from .modes import is_in_edit_mode


@dataclass(frozen=True)
class Scope:
    selected_only: bool = False
    islands: bool = False
    """Each connected part of an Edit Mode selection is its own pivot."""
    last_step: bool = False
    """The journal will not be rolled back after a success, which saves a copy."""


class Geometry(ABC):
    """The points of one object that share a space. For most kinds, that is all of them."""

    noun = "data"
    """What a message calls it."""
    has_layers = False
    """Whether an object has several, in spaces of their own."""

    def __init__(self, obj: Object) -> None:
        self.obj = obj
        # Each kind declares its own type. As a Generic, the class would stay in the caches of
        # `typing`, and keep `bpy` alive so long that the 4.x modules crash or hang on exit.
        self.data = untyped(obj.data)

    @classmethod
    def of(cls, obj: Object) -> Sequence["Geometry"]:
        return [cls(obj)]

    @classmethod
    def objection(cls, obj: Object, turn: LocalRotation) -> str | None:
        """Why this kind of data cannot hold the turn."""
        return None

    @classmethod
    def shear_damage(cls, obj: Object) -> str | None:
        """What goes wrong, although the points are right, if a turn shears this data."""
        return None

    @classmethod
    def copy_data(cls, obj: Object) -> ID:
        return not_none(obj.data).copy()

    def space(self, world: Floats) -> Floats:
        """The matrix from the points' space to the world, given the object's own."""
        return world

    @abstractmethod
    def turn(self, turn: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        """Returns a warning, if the result falls short of rigid."""

    @abstractmethod
    def has_selection(self) -> bool: ...

    @abstractmethod
    def selected_points(self) -> Floats: ...

    @abstractmethod
    def selected_segments(self) -> Floats:
        """(2 n, 3): the ends of the lines between selected points."""

    def active_point(self) -> Floats | None:
        return None


class PointSet(Geometry):
    """Geometry that can list its points. Handles count as points."""

    @abstractmethod
    def positions(self) -> Singles: ...

    @abstractmethod
    def selected(self) -> Bools:
        """The points that a turn of the selection moves."""

    def edges(self) -> Ints:
        """(m, 2): the points that are connected."""
        return np.empty((0, 2), np.intp)

    @abstractmethod
    def move(self, turn: LocalRotation, journal: Journal) -> str | None:
        """Like `turn`, once the chosen points and their pivots are known."""

    def turn(self, turn: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        if scope.selected_only:
            turn = replace(turn, chosen=self.selected())
            if not np.any(turn.chosen):
                return None
        if scope.islands and is_in_edit_mode(self.obj):
            points = self.positions()
            turn = turn.about(islands.centers(points, self.edges(), turn.among(len(points))))
        return self.move(turn, journal)

    def has_selection(self) -> bool:
        return bool(self.selected().any())

    def selected_points(self) -> Floats:
        return self.positions()[self.selected()].astype(np.float64)

    def selected_segments(self) -> Floats:
        points, alone, edges = self.positions().astype(np.float64), self.selected(), self.edges()
        edges = edges[alone[edges].all(axis=1)]
        alone[edges] = False
        size = 0.02 * np.ptp(points, axis=0).max() if len(points) > 1 else 0.1
        crosses = points[alone, None] + size * np.kron(np.eye(3), [[-1], [1]])
        return np.concatenate([points[edges.ravel()], crosses.reshape(-1, 3)])


def chains(sizes: Ints, cyclic: Bools) -> Ints:
    """The edges (m, 2) along runs of consecutive points."""
    ends = np.cumsum(sizes)[sizes > 0]
    following = np.arange(1, sizes.sum() + 1)
    following[ends - 1] = np.where(cyclic[sizes > 0], ends - sizes[sizes > 0], ends - 1)
    starts = np.flatnonzero(following != np.arange(len(following)))
    return np.stack([starts, following[starts]], axis=-1)


def grid(*shape: int) -> Ints:
    """The edges (m, 2) of a grid of points, whose last dimension runs fastest."""
    numbers = np.arange(np.prod(shape)).reshape(shape)
    lines = [np.moveaxis(numbers, axis, 0) for axis in range(len(shape))]
    return np.concatenate([np.stack([each[:-1], each[1:]], -1).reshape(-1, 2) for each in lines])
