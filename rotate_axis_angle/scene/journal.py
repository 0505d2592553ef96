"""Record how to undo each change, so that an action that fails leaves the scene as it was."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Self

from bpy.types import bpy_prop_array
from mathutils import Euler, Matrix, Quaternion, Vector


class Journal:
    """A list of the steps that undo an action's changes. It is separate from Blender's own undo.

    In a `with` statement, it rolls back if the block raises an exception.
    """

    def __init__(self) -> None:
        self._undos: list[Callable[[], object]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is not None:
            self.roll_back()

    def record(self, undo: Callable[[], object]) -> None:
        """Add a function that undoes one change."""
        self._undos.append(undo)

    def keep(self, owner: object, name: str) -> None:
        """Record the value that a property has now, before the caller changes it."""
        old = getattr(owner, name)
        # Matrices and arrays are views of the property and would change with it, so copy them.
        if isinstance(old, Matrix):
            old = old.copy()
        elif isinstance(old, Vector | Euler | Quaternion | bpy_prop_array):
            old = tuple(getattr(owner, name))
        self.record(lambda: setattr(owner, name, old))

    def set(self, owner: object, name: str, value: object) -> None:
        """Set a property, and record its old value."""
        self.keep(owner, name)
        setattr(owner, name, value)

    def roll_back(self) -> None:
        """Undo all recorded changes, the last one first."""
        while self._undos:
            undo = self._undos.pop()
            undo()


@contextmanager
def temporary_changes() -> Iterator[Journal]:
    """Provide a journal that is rolled back after the block, however that ends."""
    journal = Journal()
    try:
        yield journal
    finally:
        journal.roll_back()
