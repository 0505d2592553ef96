"""One property of many objects or bones as an array, by whichever way is faster."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix
from numpy.typing import NDArray

from ...core.vectors import Bools, Floats, Ints
from ..result import Owner
from ..stubs import untyped

_BULK_FROM = 64
"""Below this many objects, even counting the file's objects is not worth it."""

_BULK_GAIN = 20
"""How much cheaper, per object, it is to read the whole file at once."""


class BulkProperties:
    def __init__(self, objects: Sequence[Owner]) -> None:
        self._objects = objects
        self._rows: Ints | None = None
        many = len(objects) >= _BULK_FROM and isinstance(objects[0], Object)
        self._total = len(bpy.data.objects) if many else 0
        if 0 < self._total <= _BULK_GAIN * len(objects):
            everyone = self._of_everyone("session_uid", 1, np.int32)[:, 0]
            order = np.argsort(everyone)
            wanted = np.array([obj.session_uid for obj in untyped(objects)]).astype(np.int32)
            self._rows = order[np.searchsorted(everyone, wanted, sorter=order)]

    def vectors(self, name: str, size: int) -> Floats:
        return self._read(name, size, np.float32).astype(np.float64)

    def flags(self, name: str, size: int) -> Bools:
        return self._read(name, size, np.bool_)

    def matrices(self, name: str) -> Floats:
        matrices = self.vectors(name, 16).reshape(-1, 4, 4)
        # In bulk they come as stored, column by column.
        return matrices if self._rows is None else matrices.swapaxes(1, 2)

    def choices(self, name: str) -> Ints:
        """An enum, as its items' numbers."""
        if self._rows is None:
            items = enum_numbers(name)
            return np.array([items[getattr(obj, name)] for obj in self._objects], np.intp)
        return self._read(name, 1, np.int32)[:, 0].astype(np.intp)

    def write(self, rows: Ints, changes: dict[str, tuple[Bools, Floats]]) -> None:
        """For each property: which of the rows get a new vector, and those vectors."""
        if self._rows is None or _BULK_GAIN * len(rows) < self._total or bpy.data.libraries:
            for name, (mask, vectors) in changes.items():
                for row, vector in zip(rows[mask].tolist(), vectors.tolist(), strict=True):
                    setattr(self._objects[row], name, vector)
            return

        # Telling Blender of a change costs more than making it, so each object tells it once.
        touched = np.zeros(len(rows), bool)
        for name, (mask, vectors) in changes.items():
            everyone = self._of_everyone(name, vectors.shape[1], np.float32)
            everyone[self._rows[rows[mask]]] = vectors
            bpy.data.objects.foreach_set(name, everyone.ravel())
            touched |= mask
        for row in rows[touched].tolist():
            untyped(self._objects[row]).update_tag(refresh={"OBJECT"})
        for row in rows[touched][:1]:
            self._objects[row].location = self._objects[row].location  # Only this redraws editors.

    def _read(self, name: str, size: int, dtype: type) -> NDArray[Any]:
        if self._rows is None:
            return np.array([getattr(obj, name) for obj in self._objects], dtype).reshape(-1, size)
        return self._of_everyone(name, size, dtype)[self._rows]

    def _of_everyone(self, name: str, size: int, dtype: type) -> NDArray[Any]:
        values: NDArray[Any] = np.empty(self._total * size, dtype)
        bpy.data.objects.foreach_get(name, values)
        return values.reshape(-1, size)


@cache
def enum_numbers(name: str) -> dict[str, int]:
    items = untyped(Object.bl_rna.properties[name]).enum_items
    return {item.identifier: item.value for item in items}


def to_mathutils(matrix: Floats) -> Matrix:
    return Matrix(matrix.tolist())
