"""The operator that rotates the selection around the panel's axis while the dial is dragged."""

import time

import bmesh
from bpy.types import Event

from ...core.axis import Axis
from ...scene.finders.snapping import Pick
from ...scene.geometry.edit_mesh import BULK_FROM
from ...scene.journal import Journal
from ...scene.stubs import Context, Status, mesh_of
from .. import full_precision, resolve, selection
from ..actions.rotate import RotateAction
from ..modal_display import Display
from ..panel_values import settings
from .drag import DialDrag
from .pointer_angle import PointerAngle
from .vertex_snap import VertexSnap

_SLOW_STEP = 1.0
"""Seconds. After a step that takes longer, the rest of the drag moves only the ghost."""


class ROTATE_AXIS_ANGLE_OT_dial(DialDrag, RotateAction):
    """Drag to rotate the selection around the axis"""

    bl_idname = "rotate_axis_angle.dial"
    bl_label = "Rotate Axis Angle"

    def prepare(self, context: Context) -> Axis:
        self.take_panel_values(context)
        self.slide = 0.0
        self._owners = selection.owners(context)
        self._axes = resolve.rotations(context, self, self._owners, 0.0)
        axis = Axis(self._axes.direction[0], self._axes.pivot[0])

        self._snap: VertexSnap | None = None
        self._snapped_vertex: Pick | None = None
        if context.scene.tool_settings.use_snap:
            self._snap = VertexSnap(context, self, axis)
        # The vertices to snap to must stay where they are.
        self._moves_only_ghost = self._snap is not None or _is_editing_a_heavy_mesh(context)
        return axis

    def dragged_angle(self, context: Context, event: Event, pointer: PointerAngle) -> float:
        self._snapped_vertex = None
        if self._snap and pointer.has_moved and not event.ctrl:
            snapped = self._snap.snap(context, event, pointer.angle)
            if snapped:
                angle, self._snapped_vertex = snapped
                return angle
        return super().dragged_angle(context, event, pointer)

    def try_angle(self, context: Context, angle: float, journal: Journal) -> None:
        if self._moves_only_ghost:
            return
        start = time.perf_counter()
        rotations = self._axes.with_angle(angle)
        self.move_selection(context, self._owners, rotations, journal, final=False)
        if time.perf_counter() - start > _SLOW_STEP:
            journal.roll_back()
            self._moves_only_ghost = True

    def display_for(self, angle: float) -> Display:
        display = Display(
            angle=angle, axes=self._axes, is_applied=not self._moves_only_ghost, show_ring=True
        )
        if self._snapped_vertex:
            display.picks = [self._snapped_vertex]
        return display

    def apply(self, context: Context) -> Status:
        status = super().apply(context)
        # With the angle in the panel, the user can rotate back or animate what was found by eye.
        for name in ("angle", "slide"):
            full_precision.store(settings(context), name, full_precision.recall(self, name))
        return status


def _is_editing_a_heavy_mesh(context: Context) -> bool:
    """Return whether a mesh is rotated in bulk, in 32 bits, which Esc could not undo exactly."""
    if context.mode != "EDIT_MESH":
        return False
    meshes = [bmesh.from_edit_mesh(mesh_of(obj)) for obj in selection.objects(context)]
    return any(len(mesh.verts) >= BULK_FROM for mesh in meshes)
