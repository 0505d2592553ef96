"""All or nothing: every write is recorded with the way to take it back."""

from collections.abc import Callable
from typing import Self

from bpy.types import bpy_prop_array
from mathutils import Euler, Matrix, Quaternion, Vector


class Journal:
    """As a context manager, it puts the scene back if its block is left by an exception."""

    def __init__(self) -> None:
        self._undos: list[Callable[[], object]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is not None:
            self.roll_back()

    def record(self, undo: Callable[[], object]) -> None:
        self._undos.append(undo)

    def keep(self, owner: object, name: str) -> None:
        """Record a property's present value."""
        old = getattr(owner, name)
        if isinstance(old, Matrix):
            old = old.copy()
        elif isinstance(old, Vector | Euler | Quaternion | bpy_prop_array):
            old = tuple(getattr(owner, name))  # These too are live views of the property.
        self.record(lambda: setattr(owner, name, old))

    def set(self, owner: object, name: str, value: object) -> None:
        self.keep(owner, name)
        setattr(owner, name, value)

    def roll_back(self) -> None:
        while self._undos:
            self._undos.pop()()
