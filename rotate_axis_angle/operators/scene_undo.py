"""Undo for a change to the scene in Edit Mode, whose own undo steps hold the geometry alone."""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
from bpy.types import Operator

from ..scene.geometry.modes import widen_undo
from ..scene.stubs import Context
from . import selection


@contextmanager
def undoable(context: Context, operator: Operator) -> Iterator[None]:
    """Have Blender store the whole file before and after the block.

    Without the first, undoing would also take back all else since Edit Mode was entered.
    """
    if not selection.is_editing(context):
        yield
        return
    if not operator.options.is_repeat:
        widen_undo()
        bpy.ops.ed.undo_push(message=f"Before {operator.bl_label}")
    yield
    widen_undo()
