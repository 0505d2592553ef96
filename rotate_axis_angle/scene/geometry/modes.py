"""Reach data that Blender offers only in Edit Mode, or only outside it."""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
from bpy.types import Armature, Object

from ..journal import Journal
from ..stubs import current_context, not_none
from ..transforms import evaluation


def is_in_edit_mode(obj: Object) -> bool:
    """Whether the object's data is in Edit Mode, through this object or another."""
    in_edit_mode = getattr(obj.data, "is_editmode", None)
    return obj.mode in {"EDIT", "EDIT_GPENCIL"} if in_edit_mode is None else bool(in_edit_mode)


@contextmanager
def editing(armature: Armature) -> Iterator[None]:
    """Within this block the armature has edit bones.

    It is edited through a stand-in in a scene of its own. So the user's mode and selection are
    never touched, and its object can be hidden, disabled or in another scene.
    """
    if armature.is_editmode:
        yield
        return
    with evaluation.temporary_data() as temporary:
        scene = bpy.data.scenes.new("Rotate Axis Angle stand-in")
        twin = bpy.data.objects.new(scene.name, armature)
        temporary += [twin, scene]
        not_none(scene.collection).objects.link(twin)
        view_layer = scene.view_layers[0]
        view_layer.objects.active = twin
        elsewhere = {"scene": scene, "view_layer": view_layer, "active_object": twin}
        with current_context().temp_override(**elsewhere, object=twin, edit_object=None):
            bpy.ops.object.editmode_toggle()
        try:
            yield
        finally:
            with current_context().temp_override(**elsewhere, object=twin, edit_object=twin):
                bpy.ops.object.editmode_toggle()


@contextmanager
def outside_edit_mode(journal: Journal) -> Iterator[None]:
    """Leave Edit Mode for this block, and likewise while its changes are rolled back."""
    objects = not_none(current_context().view_layer.objects)
    unselected = [obj for obj in objects if obj.mode == "EDIT" and not obj.select_get()]
    bystanders = [obj for obj in objects.selected if obj.mode != "EDIT"]

    def leave() -> None:
        bpy.ops.object.mode_set(mode="OBJECT")

    def flip_selection() -> None:
        for obj in (*unselected, *bystanders):
            obj.select_set(not obj.select_get())

    def enter() -> None:
        flip_selection()  # Blender takes the selected objects into Edit Mode.
        bpy.ops.object.mode_set(mode="EDIT")
        flip_selection()

    leave()
    journal.record(enter)
    yield
    enter()
    journal.record(leave)


def widen_undo() -> None:
    """Make the coming undo step cover the whole file. In Edit Mode it holds only the edited points.

    Blender stores the file along with such a step if a data-block has come or gone since the last.
    """
    bpy.data.texts.remove(bpy.data.texts.new("Rotate Axis Angle stand-in"))
