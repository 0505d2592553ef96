"""What Rotate, the dial and Align share: they apply rotations to the selection, in any mode."""

from collections.abc import Sequence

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
from ..declarations import HIDDEN, bool_property
from ..properties import TargetProperties


class MovingAction(AxisAction, TargetProperties):
    """Moves the selected objects, bones or geometry."""

    # In release 1.0.0, target="MESH" skipped other geometry, and scripts may rely on that.
    all_geometry: bool_property(
        name="All Geometry",
        description="Rotate curves and other kinds of geometry too, and not only meshes",
        options=HIDDEN,
    )

    def take_panel_values(self, context: Context) -> None:
        if not self.properties.is_property_set("target"):
            self.all_geometry = True
        super().take_panel_values(context)

    def move_selection(
        self,
        context: Context,
        owners: Sequence[Owner],
        rotations: Rotations,
        journal: Journal,
        *,
        final: bool,
    ) -> Result:
        """Apply one rotation to each owner.

        The steps of a drag are not `final`. They are rolled back later, so they are neither keyed
        nor checked.
        """
        editing = selection.is_editing(context)
        if editing or (self.target == "MESH" and context.mode == "OBJECT"):
            return rotate_geometry(
                list(map(object_of, owners)),
                rotations,
                journal,
                selected_only=editing,
                make_single_user=self.make_single_user,
                islands=self.pivot_point == "INDIVIDUAL",
                meshes_only=not (editing or self.all_geometry),
                last_step=final,
                auto_key=final and auto_keying.is_on(context.scene),
                verify=final,
            )
        whole_animation = context.mode == "OBJECT" and getattr(self, "whole_animation", False)
        auto_key = final and not whole_animation and auto_keying.is_on(context.scene)
        return rotate_transforms(
            owners,
            rotations,
            journal,
            whole_animation=whole_animation,
            auto_key=auto_key,
            verify=final,
        )


def draw_target(context: Context, layout: UILayout, values: TargetProperties) -> None:
    """Draw Apply To and its option. Only Object Mode has that choice."""
    if context.mode != "OBJECT":
        return
    layout.row(align=True).prop(values, "target", expand=True)
    if values.target == "MESH":
        layout.prop(values, "make_single_user")
    elif hasattr(values, "whole_animation"):
        layout.prop(values, "whole_animation")
