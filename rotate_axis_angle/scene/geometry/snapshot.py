"""The geometry of some objects, together with where it was in the world before an action."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, inverse
from ..journal import Journal
from ..result import Result, add_message
from .base import Geometry, Scope
from .kinds import geometry_of
from .local_rotation import LocalRotation, local_rotations

_ZERO_SCALE_LAYER = "a layer with zero scale was not rotated; give the layer a size"


class GeometrySnapshot:
    """All parts of the objects' geometry, and the space that each part was in at the start."""

    def __init__(self, objects: Sequence[Object], worlds: Floats) -> None:
        self._parts: list[Geometry] = []
        self._rows: list[int] = []
        """For each part, the index of its object."""
        for row, obj in enumerate(objects):
            for part in geometry_of(obj):
                self._parts.append(part)
                self._rows.append(row)
        self._spaces_before = self._spaces(worlds)

    def local_rotations(
        self, rotations: Rotations, worlds: Floats
    ) -> Sequence[LocalRotation | None]:
        """Return the rotation of each part in its own space, or None if that space has no size.

        `rotations` has one row for each object, and `worlds` are the objects' world matrices now.
        Any move of an object since the snapshot is cancelled. So with angles of zero, the geometry
        stays in place while its object moves.
        """
        spaces = self._spaces(worlds)
        local: list[LocalRotation | None] = list(
            local_rotations(rotations[self._rows], self._spaces_before, spaces)
        )
        _, has_size = inverse(spaces[:, :3, :3])
        for index in np.flatnonzero(~has_size):
            local[index] = None
        return local

    def rotate(
        self,
        rotations: Sequence[LocalRotation | None],
        scope: Scope,
        journal: Journal,
        result: Result,
    ) -> None:
        """Apply one rotation to each part, and add any warnings to the result."""
        earlier_scope = replace(scope, last_step=False)
        for part, rotation in zip(self._parts, rotations, strict=True):
            warning: str | None
            if rotation is None:
                warning = _ZERO_SCALE_LAYER
            elif part is self._parts[-1]:
                warning = part.rotate(rotation, scope, journal)
            else:
                warning = part.rotate(rotation, earlier_scope, journal)
            if warning and warning not in result.warnings.get(part.obj, ""):
                add_message(result.warnings, part.obj, warning)

    def _spaces(self, worlds: Floats) -> Floats:
        """Return each part's matrix to the world, given the objects' world matrices."""
        pairs = zip(self._parts, worlds[self._rows], strict=True)
        return np.array([part.space(world) for part, world in pairs]).reshape(-1, 4, 4)
