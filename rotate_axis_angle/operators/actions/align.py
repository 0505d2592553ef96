"""Line the selection up with another axis."""

import numpy as np
from bpy.props import EnumProperty, FloatVectorProperty, StringProperty
from bpy.types import UILayout

from ...core.axis import Axis
from ...core.rotation_batch import Rotations, rotations_to_align
from ...scene.journal import Journal
from ...scene.saved_axes import axis_list
from ...scene.saved_axes.axis_store import active_name, store_of
from ...scene.stubs import Context, Status
from .. import full_precision, resolve, selection
from ..action_properties import ALIGN_TARGETS, AlignProperties
from ..base import set_axis
from ..properties import FRESH
from .moving import Moving, draw_target


def alignment(source: Axis, target: Axis, values: AlignProperties, count: int) -> Rotations:
    aim = Axis(-target.direction, target.pivot) if values.flip else target
    return rotations_to_align(count, source, aim, values.move)


def named_target(context: Context, onto: str, axis_name: str = "") -> Axis:
    """An axis of the world, or a saved one."""
    if onto == "SAVED":
        return axis_list.recall(context.scene, axis_name)
    return Axis(np.eye(3)["XYZ".index(onto)])


class ROTATE_AXIS_ANGLE_OT_align(Moving, AlignProperties):
    """Turn and move the selection, so that the axis lies along another one"""

    bl_idname = "rotate_axis_angle.align"
    bl_label = "Align to Axis"

    onto: EnumProperty(
        name="Onto",
        description="What to point the axis along",
        items=(*ALIGN_TARGETS, ("LINE", "Line", "A picked or typed line", 4)),
        default="Z",
        options=FRESH,
    )
    axis_name: StringProperty(name="Saved Axis", options=FRESH)
    onto_axis: FloatVectorProperty(
        name="Direction",
        description="The target's direction, in world space",
        default=(0, 0, 1),
        subtype="XYZ",
        precision=4,
        options=FRESH,
    )
    onto_pivot: FloatVectorProperty(
        name="Target",
        description="The target's pivot, in world space",
        subtype="TRANSLATION",
        precision=4,
        options=FRESH,
    )

    def take_panel_values(self, context: Context) -> None:
        super().take_panel_values(context)
        self.axis_name = self.axis_name or active_name(context.scene)

    def apply(self, context: Context) -> Status:
        if self.onto == "LINE":
            target = Axis(*(full_precision.recall(self, n) for n in ("onto_axis", "onto_pivot")))
        else:
            target = named_target(context, self.onto, self.axis_name)
        owners, source = selection.owners(context), resolve.single_axis(context, self)
        turns = alignment(source, target, self, len(owners))
        with Journal() as journal:
            result = self.turn(context, owners, turns, journal, final=True)
        if result.rotated:  # So that Rotate can set the twist next.
            direction = target.direction * (-1 if self.flip else 1)
            set_axis(context, Axis(direction, source.pivot + turns.shift[0]))
        if not (turns.angle.any() or turns.shift.any()):
            self.report({"INFO"}, "The axis is on its target already; pick the part's axis first")
        return self.conclude(result)

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "onto")
        if self.onto == "SAVED":
            layout.prop_search(self, "axis_name", store_of(context.scene), "axes")
        elif self.onto == "LINE":
            layout.prop(self, "onto_axis")
            layout.prop(self, "onto_pivot")
        draw_placement(layout, self)
        draw_target(context, layout, self)


def draw_placement(layout: UILayout, values: AlignProperties) -> None:
    layout.prop(values, "move")
    layout.prop(values, "flip")
