"""What Rotate, the dial and Align share: applying turns to the selection, in any mode."""

from collections.abc import Sequence

from bpy.props import BoolProperty
from bpy.types import UILayout

from ...core.rotation_batch import Rotations
from ...scene.actions.rotate_data import rotate_geometry
from ...scene.actions.rotate_transforms import rotate_transforms
from ...scene.animation import auto_keying
from ...scene.journal import Journal
from ...scene.result import Owner, Result, object_of
from ...scene.stubs import Context
from .. import selection
from ..base import AxisAction
from ..properties import HIDDEN, TargetProperties


class Moving(AxisAction, TargetProperties):
    all_geometry: BoolProperty(
        name="All Geometry",
        description="Turn curves and other kinds of geometry too, and not only meshes",
        options=HIDDEN,
    )

    def take_panel_values(self, context: Context) -> None:
        if not self.properties.is_property_set("target"):
            self.all_geometry = True
        super().take_panel_values(context)

    def turn(
        self,
        context: Context,
        owners: Sequence[Owner],
        turns: Rotations,
        journal: Journal,
        *,
        final: bool,
    ) -> Result:
        """A `final` turn is keyed, and will not be rolled back after a success."""
        editing = selection.is_editing(context)
        if editing or (self.target == "MESH" and context.mode == "OBJECT"):
            return rotate_geometry(
                list(map(object_of, owners)),
                turns,
                journal,
                selected_only=editing,
                make_single_user=self.make_single_user,
                islands=self.pivot_point == "INDIVIDUAL",
                meshes_only=not (editing or self.all_geometry),
                last_step=final,
            )
        whole_animation = context.mode == "OBJECT" and getattr(self, "whole_animation", False)
        auto_key = final and not whole_animation and auto_keying.is_on(context.scene)
        return rotate_transforms(
            owners, turns, journal, whole_animation=whole_animation, auto_key=auto_key
        )


def draw_target(context: Context, layout: UILayout, values: TargetProperties) -> None:
    if context.mode != "OBJECT":
        return
    layout.row(align=True).prop(values, "target", expand=True)
    if values.target == "MESH":
        layout.prop(values, "make_single_user")
    elif hasattr(values, "whole_animation"):
        layout.prop(values, "whole_animation")
