"""Read and write one property of many objects or bones as an array.

Python takes about a microsecond to visit each object. `foreach_get` is far faster, but works only
on all objects of the file at once. `BulkProperties` chooses whichever is quicker for its objects.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix
from numpy.typing import NDArray

from ...core.vectors import Bools, Floats, Ints
from ..result import Owner
from ..stubs import untyped

_FEWEST_FOR_BULK = 64
"""For fewer objects, even counting the file's objects takes longer than visiting each one."""

_BULK_SPEEDUP = 20
"""How many times faster `foreach_get` is than Python, for each object."""


class NewValues(NamedTuple):
    """New values of one property, for some of the owners."""

    rows: Ints
    vectors: Floats


class BulkProperties:
    """Each array that this reads has one row for each of the owners."""

    def __init__(self, owners: Sequence[Owner]) -> None:
        self._owners = owners
        self._file_indices: Ints | None = None
        """Each owner's index in `bpy.data.objects`, or None to visit the owners one by one."""
        self._file_count = 0
        if len(owners) >= _FEWEST_FOR_BULK and isinstance(owners[0], Object):
            self._file_count = len(bpy.data.objects)
            if self._is_bulk_faster(len(owners)):
                self._file_indices = self._find_file_indices()

    def vectors(self, name: str, size: int) -> Floats:
        """Return a float property as an array (n, size)."""
        return self._read(name, size, np.float32).astype(np.float64)

    def flags(self, name: str, size: int) -> Bools:
        """Return a boolean property as an array (n, size)."""
        return self._read(name, size, np.bool_)

    def matrices(self, name: str) -> Floats:
        """Return a matrix property as an array (n, 4, 4)."""
        matrices = self.vectors(name, 16).reshape(-1, 4, 4)
        if self._file_indices is None:
            return matrices
        return matrices.swapaxes(1, 2)  # `foreach_get` gives a matrix column by column.

    def choices(self, name: str) -> Ints:
        """Return an enum property as an array (n,) of the numbers in `enum_numbers`."""
        if self._file_indices is None:
            numbers = enum_numbers(name)
            return np.array([numbers[getattr(owner, name)] for owner in self._owners], np.intp)
        return self._read(name, 1, np.intc)[:, 0].astype(np.intp)

    def write(self, changes: dict[str, NewValues]) -> None:
        """Set vector properties, which are given by name."""
        is_changed = np.zeros(len(self._owners), bool)
        for change in changes.values():
            is_changed[change.rows] = True
        changed_rows: list[int] = np.flatnonzero(is_changed).tolist()
        if not changed_rows:
            return

        # `foreach_set` writes to every object, which must not happen to a linked one.
        use_bulk = self._is_bulk_faster(len(changed_rows)) and not bpy.data.libraries
        if self._file_indices is None or not use_bulk:
            for name, change in changes.items():
                for row, vector in zip(change.rows.tolist(), change.vectors.tolist(), strict=True):
                    setattr(self._owners[row], name, vector)
            return

        for name, change in changes.items():
            values = self._read_whole_file(name, change.vectors.shape[1], np.float32)
            values[self._file_indices[change.rows]] = change.vectors
            bpy.data.objects.foreach_set(name, values.ravel())
        # Telling Blender of a change costs more than making it, so that is done once per object.
        for row in changed_rows:
            untyped(self._owners[row]).update_tag(refresh={"OBJECT"})
        first = self._owners[changed_rows[0]]
        first.location = first.location  # Only an ordinary assignment makes the editors redraw.

    def _is_bulk_faster(self, count: int) -> bool:
        return self._file_count <= _BULK_SPEEDUP * count

    def _find_file_indices(self) -> Ints:
        all_ids = self._read_whole_file("session_uid", 1, np.intc)[:, 0]
        own_ids = np.array([obj.session_uid for obj in untyped(self._owners)], np.int64)
        order = np.argsort(all_ids)
        indices: Ints = order[np.searchsorted(all_ids, own_ids.astype(np.intc), sorter=order)]
        return indices

    def _read(self, name: str, size: int, dtype: type) -> NDArray[Any]:
        if self._file_indices is None:
            values = [getattr(owner, name) for owner in self._owners]
            return np.array(values, dtype).reshape(-1, size)
        return self._read_whole_file(name, size, dtype)[self._file_indices]

    def _read_whole_file(self, name: str, size: int, dtype: type) -> NDArray[Any]:
        values: NDArray[Any] = np.empty(self._file_count * size, dtype)
        bpy.data.objects.foreach_get(name, values)
        return values.reshape(-1, size)


@cache
def enum_numbers(name: str) -> dict[str, int]:
    """Return the number of each item of one of `Object`'s enum properties."""
    items = untyped(Object.bl_rna.properties[name]).enum_items
    return {item.identifier: item.value for item in items}


def to_mathutils(matrix: Floats) -> Matrix:
    return Matrix(matrix.tolist())
