"""The geometry of some objects, with the place in the world where it was seen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import Floats, inverse
from ..journal import Journal
from ..result import Result, add_message
from .base import Scope
from .kinds import geometry_of
from .local_rotation import LocalRotation, local_rotations

_FLAT_LAYER = "a layer of zero scale cannot turn; give it a size"


class GeometrySnapshot:
    def __init__(self, objects: Sequence[Object], worlds: Floats) -> None:
        found = [(row, part) for row, obj in enumerate(objects) for part in geometry_of(obj)]
        self._rows, self._parts = [row for row, _ in found], [part for _, part in found]
        self._before = self._spaces(worlds)

    def local_turns(self, turns: Rotations, worlds: Floats) -> Sequence[LocalRotation | None]:
        """What takes each part where its object's turn does, wherever the object has gone since.

        So with turns of zero, the geometry stays behind while its objects move.
        """
        now = self._spaces(worlds)
        found = local_rotations(turns[self._rows], self._before, now)
        has_size = inverse(now[:, :3, :3])[1]
        return [turn if sized else None for turn, sized in zip(found, has_size, strict=True)]

    def turn(
        self, turns: Sequence[LocalRotation | None], scope: Scope, journal: Journal, result: Result
    ) -> None:
        earlier = replace(scope, last_step=False)
        for part, turn in zip(self._parts, turns, strict=True):
            own_scope = scope if part is self._parts[-1] else earlier
            warning = part.turn(turn, own_scope, journal) if turn else _FLAT_LAYER
            if warning and warning not in result.warnings.get(part.obj, ""):
                add_message(result.warnings, part.obj, warning)

    def _spaces(self, worlds: Floats) -> Floats:
        pairs = zip(self._parts, worlds[self._rows], strict=True)
        return np.array([part.space(world) for part, world in pairs]).reshape(-1, 4, 4)
