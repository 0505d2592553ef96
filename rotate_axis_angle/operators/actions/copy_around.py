"""Copies about the axis."""

import math

from ...scene.actions.copy_around import copy_objects
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..action_properties import CopyProperties
from ..base import ObjectAction


def covered_angle(values: CopyProperties) -> float:
    """The angle that the copies cover."""
    return math.tau if values.full_turn else float(full_precision.recall(values, "angle"))


class ROTATE_AXIS_ANGLE_OT_copy_around(ObjectAction, CopyProperties):
    """Make copies of the selected objects about the axis, as for a bolt circle"""

    bl_idname = "rotate_axis_angle.copy_around"
    bl_label = "Copy Around Axis"

    def apply(self, context: Context) -> Status:
        objects, manager = selection.objects(context), context.window_manager
        turns = resolve.turns(context, self, objects, covered_angle(self))
        manager.progress_begin(0, 1)
        try:
            with Journal() as journal:
                result = copy_objects(
                    objects,
                    turns,
                    self.count,
                    journal,
                    linked=self.linked,
                    include_children=self.include_children,
                    progress=manager.progress_update,
                )
        finally:
            manager.progress_end()
        for copy in set(context.selected_objects).difference(objects):
            copy.select_set(False)  # Some releases copy the selection with the object.
        each = len(result.rotated) // self.count
        self.report({"INFO"}, f"Copies: {self.count:,}" + f", of {each:,} objects" * (each > 1))
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "full_turn")
        if not self.full_turn:
            layout.prop(self, "angle")
        for name in ("slide", "count", "linked", "include_children"):
            layout.prop(self, name)
