"""The update callbacks of the saved axes' properties.

Blender 4.2 never releases such a callback, nor the globals of its module. If those lead to `bpy`,
the wheel crashes on exit. So this module knows a saved axis by its methods alone.
"""

from typing import Protocol


class _SavedAxis(Protocol):
    def keep_name_distinct(self) -> None: ...
    def rebind(self) -> None: ...


def on_rename(item: _SavedAxis, _context: object) -> None:
    item.keep_name_distinct()


def on_attach(item: _SavedAxis, _context: object) -> None:
    item.rebind()
