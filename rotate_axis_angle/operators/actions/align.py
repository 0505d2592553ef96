"""The operator that aligns the selection's axis to another axis."""

import numpy as np
from bpy.types import UILayout

from ...core.axis import Axis
from ...core.rotation_batch import Rotations, rotations_to_align
from ...scene.journal import Journal
from ...scene.saved_axes import axis_list, axis_store
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..action_properties import ALIGN_TARGETS, AlignProperties, onto_property
from ..declarations import vector_property
from ..panel_values import set_axis
from ..saved_axes import SavedAxisProperties
from .moving import MovingAction, draw_target

_LINE_TARGET = ("LINE", "Line", "Align to a line that you pick or type", 4)


def alignment(source: Axis, target: Axis, values: AlignProperties, count: int) -> Rotations:
    """Return `count` equal rotations that take the source to the target, with Flip and Move."""
    return rotations_to_align(count, source, _flipped(target, values.flip), values.move)


def _flipped(axis: Axis, flip: bool) -> Axis:
    if flip:
        return Axis(-axis.direction, axis.pivot)
    return axis


def world_axis(name: str) -> Axis:
    """Return the world's axis "X", "Y" or "Z"."""
    return Axis(np.eye(3)["XYZ".index(name)])


class ROTATE_AXIS_ANGLE_OT_align(MovingAction, AlignProperties, SavedAxisProperties):
    """Rotate and move the selection so that the axis lies along the target"""

    bl_idname = "rotate_axis_angle.align"
    bl_label = "Align to Axis"

    onto: onto_property((*ALIGN_TARGETS, _LINE_TARGET))
    onto_axis: vector_property(
        name="Target Direction",
        description="The direction of the target, in world space",
        default=(0, 0, 1),
        subtype="XYZ",
        precision=4,
    )
    onto_pivot: vector_property(
        name="Target Pivot",
        description="The pivot of the target, in world space",
        subtype="TRANSLATION",
        precision=4,
    )

    def take_panel_values(self, context: Context) -> None:
        super().take_panel_values(context)
        self.axis_name = self.axis_name or axis_store.active_name(context.scene)

    def apply(self, context: Context) -> Status:
        target = self._target_axis(context)
        source = resolve.single_axis(context, self)
        owners = selection.owners(context)
        rotations = alignment(source, target, self, len(owners))
        with Journal() as journal:
            result = self.move_selection(context, owners, rotations, journal, final=True)
        if result.rotated:
            # The panel's axis moves with the part, so that Rotate can set its twist next.
            direction = _flipped(target, self.flip).direction
            set_axis(context, Axis(direction, source.pivot + rotations.shift[0]))
        if not (rotations.angle.any() or rotations.shift.any()):
            self.report({"INFO"}, "The axis is on its target already; pick the part's axis first")
        return self.report_result(result)

    def _target_axis(self, context: Context) -> Axis:
        if self.onto == "LINE":
            direction = full_precision.recall(self, "onto_axis")
            return Axis(direction, full_precision.recall(self, "onto_pivot"))
        if self.onto == "SAVED":
            return axis_list.recall(context.scene, self.axis_name)
        return world_axis(self.onto)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "onto")
        if self.onto == "SAVED":
            layout.prop_search(self, "axis_name", axis_store.store_of(context.scene), "axes")
        elif self.onto == "LINE":
            layout.prop(self, "onto_axis")
            layout.prop(self, "onto_pivot")
        draw_placement(layout, self)
        draw_target(context, layout, self)


def draw_placement(layout: UILayout, values: AlignProperties) -> None:
    layout.prop(values, "move")
    layout.prop(values, "flip")
