"""Undo for a change to the scene in Edit Mode, whose own undo steps hold only the geometry."""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
from bpy.types import Operator

from ..scene.geometry.modes import widen_undo
from ..scene.stubs import Context
from . import selection


@contextmanager
def undoable(context: Context, operator: Operator) -> Iterator[None]:
    """Make Blender store the whole file in an undo step before the block, and in one after it.

    Without the first step, undoing would also take back every edit since Edit Mode was entered.
    """
    if not selection.is_editing(context):
        yield
        return
    if not operator.options.is_repeat:
        widen_undo()
        bpy.ops.ed.undo_push(message=f"Before {operator.bl_label}")
    yield
    widen_undo()
