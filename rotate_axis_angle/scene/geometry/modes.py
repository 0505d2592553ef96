"""Reach data that Blender offers only in Edit Mode, or only outside it."""

from collections.abc import Iterator
from contextlib import contextmanager

import bpy
from bpy.types import Armature, Object

from ..journal import Journal
from ..stubs import current_context, not_none
from ..transforms import evaluation


def is_in_edit_mode(obj: Object) -> bool:
    """Return whether the object's data is in Edit Mode, through this object or another."""
    is_editmode = getattr(obj.data, "is_editmode", None)
    if is_editmode is None:  # Not every type of data has that property.
        return obj.mode in {"EDIT", "EDIT_GPENCIL"}
    return bool(is_editmode)


@contextmanager
def editing(armature: Armature) -> Iterator[None]:
    """Give the armature edit bones for the length of this block.

    It is edited through a temporary object in a temporary scene. So the user's mode and selection
    never change, and the armature's own object can be hidden, disabled or in another scene.
    """
    if armature.is_editmode:
        yield
        return
    context = current_context()
    with evaluation.temporary_data() as temporary:
        scene = bpy.data.scenes.new("Rotate Axis Angle stand-in")
        stand_in = bpy.data.objects.new(scene.name, armature)
        temporary += [stand_in, scene]
        not_none(scene.collection).objects.link(stand_in)
        view_layer = scene.view_layers[0]
        view_layer.objects.active = stand_in
        override = {
            "scene": scene,
            "view_layer": view_layer,
            "active_object": stand_in,
            "object": stand_in,
        }
        with context.temp_override(**override, edit_object=None):
            bpy.ops.object.editmode_toggle()
        try:
            yield
        finally:
            with context.temp_override(**override, edit_object=stand_in):
                bpy.ops.object.editmode_toggle()


@contextmanager
def outside_edit_mode(journal: Journal) -> Iterator[None]:
    """Leave Edit Mode for this block, and again while the journal rolls the block back."""
    objects = not_none(current_context().view_layer.objects)
    edited_but_unselected = [obj for obj in objects if obj.mode == "EDIT" and not obj.select_get()]
    selected_but_unedited = [obj for obj in objects.selected if obj.mode != "EDIT"]

    def leave() -> None:
        bpy.ops.object.mode_set(mode="OBJECT")

    def toggle_selection() -> None:
        for obj in (*edited_but_unselected, *selected_but_unedited):
            obj.select_set(not obj.select_get())

    def enter() -> None:
        # Blender takes the selected objects into Edit Mode. They must be those that were in it.
        toggle_selection()
        bpy.ops.object.mode_set(mode="EDIT")
        toggle_selection()

    leave()
    journal.record(enter)
    yield
    enter()
    journal.record(leave)


def widen_undo() -> None:
    """Make the next undo step cover the whole file.

    In Edit Mode, a step holds only the edited points. Blender stores the rest of the file with it
    if a data-block has been added or removed since the last step, so this adds and removes one.
    """
    bpy.data.texts.remove(bpy.data.texts.new("Rotate Axis Angle stand-in"))
