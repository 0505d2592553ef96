"""The operator that makes copies around the axis."""

import math

from ...scene.actions.copy_around import copy_objects
from ...scene.journal import Journal
from ...scene.stubs import Context, Status
from .. import full_precision, modes, resolve, selection
from ..action_properties import CopyProperties
from ..base import AxisAction


def covered_angle(values: CopyProperties) -> float:
    """Return the angle over which the copies are spread."""
    if values.full_turn:
        return math.tau
    return float(full_precision.recall(values, "angle"))


class ROTATE_AXIS_ANGLE_OT_copy_around(AxisAction, CopyProperties):
    """Make copies of the selected objects around the axis, such as a circle of bolts"""

    bl_idname = "rotate_axis_angle.copy_around"
    bl_label = "Make Copies"
    modes = modes.OBJECT

    def apply(self, context: Context) -> Status:
        objects = selection.objects(context)
        manager = context.window_manager
        rotations = resolve.rotations(context, self, objects, covered_angle(self))
        manager.progress_begin(0, 1)
        try:
            with Journal() as journal:
                result = copy_objects(
                    objects,
                    rotations,
                    self.count,
                    journal,
                    linked=self.linked,
                    include_children=self.include_children,
                    keep_orientation=self.keep_orientation,
                    progress=manager.progress_update,
                )
        finally:
            manager.progress_end()
        for copy in set(context.selected_objects).difference(objects):
            copy.select_set(False)  # Some releases copy the selection with the object.
        message = f"Copies made: {self.count:,}"
        objects_per_copy = len(result.rotated) // self.count
        if objects_per_copy > 1:
            message += f", each of {objects_per_copy:,} objects"
        self.report({"INFO"}, message)
        return self.report_result(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "full_turn")
        if not self.full_turn:
            layout.prop(self, "angle")
        for name in ("slide", "count", "linked", "include_children", "keep_orientation"):
            layout.prop(self, name)
