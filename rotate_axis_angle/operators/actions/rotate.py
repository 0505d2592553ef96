"""The main operator."""

from typing import Any

from bpy.types import Object

from ...core.turns import Turns
from ...scene.actions.rotate_meshes import turn_meshes
from ...scene.actions.rotate_objects import turn_objects
from ...scene.animation import auto_keying
from ...scene.journal import Journal
from ...scene.result import Result, add_remark
from ...scene.stubs import Context
from .. import full_precision, resolve, selection
from ..base import AxisAction, Status
from ..properties import RotateProperties


class Rotating(AxisAction, RotateProperties):
    """Turns the selection. Kept apart from the operator, so that others can build on it."""

    def apply(self, context: Context) -> Status:
        objects = selection.objects(context)
        turns = resolve.turns(context, self, objects, full_precision.recall(self, "angle"))
        keyed = self.turns_objects(context) and auto_keying.is_on(context.scene)
        locations = {obj: obj.location.copy() for obj in objects} if keyed else {}
        with Journal() as journal:
            result = self.turn(context, objects, turns, journal, last_step=True)
            if keyed:
                shifted = {obj for obj, old in locations.items() if obj.location != old}
                auto_keying.insert_keys(context.scene, result.rotated, shifted)
                for obj in result.notes:
                    remark = "a parent inverse is not keyed, so every frame has turned"
                    add_remark(result.warnings, obj, remark)
        if not self.angle:
            self.report({"INFO"}, "The angle is zero, so nothing turned; set an angle")
        return self.conclude(result)

    def turns_objects(self, context: Context) -> bool:
        return self.target == "OBJECTS" and not selection.is_editing(context)

    def turn(
        self,
        context: Context,
        objects: list[Object],
        turns: Turns,
        journal: Journal,
        last_step: bool,
    ) -> Result:
        if self.turns_objects(context):
            return turn_objects(objects, turns, journal)
        return turn_meshes(
            objects,
            turns,
            journal,
            selected_only=selection.is_editing(context),
            make_single_user=self.make_single_user,
            islands=self.pivot_point == "INDIVIDUAL",
            last_step=last_step,
        )

    def draw(self, context: Context) -> None:
        layout = self.draw_axis()
        layout.prop(self, "angle")
        if not selection.is_editing(context):
            layout.row().prop(self, "target", expand=True)
            if self.target == "MESH":
                layout.prop(self, "make_single_user")


class ROTATE_AXIS_ANGLE_OT_rotate(Rotating):
    """Turn the selection about any line by an exact angle"""

    bl_idname = "rotate_axis_angle.rotate"
    bl_label = "Rotate Axis Angle"

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        # Of the buttons, only the one that turns back brings its own angle.
        return "Turn the selection back by the angle" if properties.is_property_set("angle") else ""
