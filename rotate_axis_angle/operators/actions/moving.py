"""What Rotate, the dial and Align share: applying turns to the selection, in any mode."""

from collections.abc import Sequence

from bpy.props import BoolProperty
from bpy.types import UILayout

from ...core.turns import Turns
from ...scene.actions.rotate_data import turn_data
from ...scene.actions.rotate_meshes import turn_meshes
from ...scene.actions.rotate_transforms import turn_transforms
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
        turns: Turns,
        journal: Journal,
        *,
        final: bool,
    ) -> Result:
        """A `final` turn is keyed, and will not be rolled back after a success."""
        editing = selection.is_editing(context)
        if editing or (self.target == "MESH" and context.mode == "OBJECT"):
            return (turn_data if editing or self.all_geometry else turn_meshes)(
                list(map(object_of, owners)),
                turns,
                journal,
                selected_only=editing,
                make_single_user=self.make_single_user,
                islands=self.pivot_point == "INDIVIDUAL",
                last_step=final,
            )
        all_frames = context.mode == "OBJECT" and getattr(self, "whole_animation", False)
        keyed = final and not all_frames and auto_keying.is_on(context.scene)
        locations = {owner: owner.location.copy() for owner in owners} if keyed else {}
        ledger = turn_transforms(owners, turns, journal, all_frames=all_frames)
        if keyed:
            shifted = {owner for owner, old in locations.items() if owner.location != old}
            auto_keying.insert_keys(context.scene, ledger, shifted, journal)
        return ledger.result()


def draw_target(context: Context, layout: UILayout, values: TargetProperties) -> None:
    if context.mode != "OBJECT":
        return
    layout.row(align=True).prop(values, "target", expand=True)
    if values.target == "MESH":
        layout.prop(values, "make_single_user")
    elif hasattr(values, "whole_animation"):
        layout.prop(values, "whole_animation")
