"""The two base classes of the kinds of geometry."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from bpy.types import ID, Attribute, Object

from ...core.vectors import Bools, Floats, Ints, Singles
from ..journal import Journal
from ..stubs import not_none, untyped
from . import islands
from .local_rotation import LocalRotation
from .modes import is_in_edit_mode

_CROSS_ENDS = np.array([(-1, 0, 0), (1, 0, 0), (0, -1, 0), (0, 1, 0), (0, 0, -1), (0, 0, 1)])
"""The ends of the three lines that mark a selected point which has no selected neighbor."""

_CROSS_SHARE = 0.02
"""The length of an arm of that cross, as a share of the geometry's size."""

_SINGLE_CROSS_SIZE = 0.1
"""Its length in local units, where the geometry is one point and so has no size."""


@dataclass(frozen=True)
class Scope:
    """Which points rotate, and how."""

    selected_only: bool = False
    islands: bool = False
    """Each connected part of an Edit Mode selection rotates about its own median point."""
    last_step: bool = False
    """The journal will not be rolled back after a success, so no copy of the points is needed."""


class Geometry(ABC):
    """A part of an object's data whose points share one space.

    For most kinds, all the data is one part. Grease Pencil has a part for each drawing.
    """

    noun = "data"
    """The name of this kind in messages."""
    has_layers = False
    """Whether an object can have several parts, each in a space of its own."""

    def __init__(self, obj: Object) -> None:
        self.obj = obj
        # Each subclass declares the type of `data`. As a Generic, this class would stay in the
        # caches of `typing`, and keep `bpy` alive so long that Blender 4 crashes or hangs on exit.
        self.data = untyped(obj.data)

    @classmethod
    def parts_of(cls, obj: Object) -> Sequence["Geometry"]:
        """Return all parts of the object's geometry."""
        return [cls(obj)]

    @classmethod
    def why_cannot_rotate(cls, obj: Object, rotation: LocalRotation) -> str | None:
        """Return the reason why this kind of data cannot store the rotation, or None."""
        return None

    @classmethod
    def why_shear_harms(cls, obj: Object) -> str | None:
        """Return what a shear would spoil although the points land in the right place, or None."""
        return None

    @classmethod
    def copy_data(cls, obj: Object) -> ID:
        """Return a copy of the object's data that looks the same as the original."""
        return not_none(obj.data).copy()

    @classmethod
    def auto_key(cls, obj: Object, journal: Journal) -> None:
        """Add the keyframes that Auto Keying needs before the selected points are changed."""
        return

    def follow_shared_data(self, rotation: LocalRotation, journal: Journal) -> str | None:
        """Update what the object itself stores, after another user has rotated all the points.

        Return a warning, or None.
        """
        return None

    def space(self, world: Floats) -> Floats:
        """Return the matrix from the points' space to the world, given the object's matrix."""
        return world

    def attributes(self) -> Sequence[Attribute]:
        """Return the attributes that are stored with the points."""
        return getattr(self.data, "attributes", ())

    @abstractmethod
    def rotate(self, rotation: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        """Rotate the points. Return a warning if the shape has not rotated rigidly, or None."""

    @abstractmethod
    def has_selection(self) -> bool: ...

    @abstractmethod
    def selected_points(self) -> Floats:
        """Return the positions (n, 3) of the selected points."""

    @abstractmethod
    def selected_segments(self) -> Floats:
        """Return the ends (2 n, 3) of the lines that outline the selection."""

    def active_point(self) -> Floats | None:
        """Return the position of the active element, or None."""
        return None


class PointSet(Geometry):
    """Geometry that can list its points as an array. Handles count as points."""

    @abstractmethod
    def positions(self) -> Singles:
        """Return the positions (n, 3) of all points."""

    @abstractmethod
    def selected(self) -> Bools:
        """Return which points move when the selection is rotated."""

    def edges(self) -> Ints:
        """Return the pairs (m, 2) of points that are connected."""
        return np.empty((0, 2), np.intp)

    @abstractmethod
    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> str | None:
        """Do the work of `rotate`, once `rotation` holds the selection and the pivots."""

    def rotate(self, rotation: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        if scope.selected_only:
            selection = self.selected()
            if not selection.any():
                return None
            rotation = replace(rotation, selection=selection)
        if scope.islands and is_in_edit_mode(self.obj):
            points = self.positions()
            pivots = islands.centers(points, self.edges(), rotation.mask(len(points)))
            rotation = rotation.about_pivots(pivots)
        return self.rotate_points(rotation, journal)

    def has_selection(self) -> bool:
        return bool(self.selected().any())

    def selected_points(self) -> Floats:
        return self.positions()[self.selected()].astype(np.float64)

    def selected_segments(self) -> Floats:
        points = self.positions().astype(np.float64)
        selected = self.selected()
        edges = self.edges()
        selected_edges = edges[selected[edges].all(axis=1)]

        is_alone = selected.copy()
        is_alone[selected_edges] = False
        cross_size = _SINGLE_CROSS_SIZE
        if len(points) > 1:
            cross_size = _CROSS_SHARE * np.ptp(points, axis=0).max()
        crosses = points[is_alone, None] + cross_size * _CROSS_ENDS
        return np.concatenate([points[selected_edges.ravel()], crosses.reshape(-1, 3)])
