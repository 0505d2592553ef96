"""The sets of modes that operators work in.

An operator names its set once, as `modes`. Its poll, its menu entry and its subpanel follow that.
"""

from collections.abc import Collection
from dataclasses import dataclass

import bpy

from ..scene.stubs import Context, untyped
from .translation import iface_, n_


@dataclass(frozen=True)
class Selectable:
    """The words for the things that are selected in a mode."""

    label: str
    none_selected: str


_OBJECTS = Selectable(n_("Selected Objects"), n_("Nothing is selected; select objects to rotate"))
_BONES = Selectable(n_("Selected Bones"), n_("Nothing is selected; select bones to rotate"))
_POINTS = Selectable(n_("Selected Points"), n_("Nothing is selected; select points to rotate"))
_VERTICES = Selectable(
    n_("Selected Vertices"), n_("Nothing is selected; select vertices to rotate")
)
_ELEMENTS = Selectable(
    n_("Selected Elements"), n_("Nothing is selected; select elements to rotate")
)

SELECTABLE = {
    "OBJECT": _OBJECTS,
    "POSE": _BONES,
    "EDIT_MESH": _VERTICES,
    "EDIT_ARMATURE": _BONES,
    "EDIT_CURVE": _POINTS,
    "EDIT_SURFACE": _POINTS,
    "EDIT_LATTICE": _POINTS,
    "EDIT_METABALL": _ELEMENTS,
    "EDIT_CURVES": _POINTS,
    "EDIT_POINTCLOUD": _POINTS,
    "EDIT_GREASE_PENCIL": _POINTS,
    "EDIT_GPENCIL": _POINTS,
}
"""Each mode in which the add-on can rotate something, and what is selected there."""


@dataclass(frozen=True)
class Modes:
    """Values of `Context.mode`, and the message for a user who is in another mode."""

    names: Collection[str]
    message: str

    def include(self, context: Context) -> bool:
        return context.mode in self.names

    def why_excluded(self, context: Context) -> str | None:
        if self.include(context):
            return None
        return iface_(self.message)


ANY = Modes(untyped(bpy.types.Context).bl_rna.properties["mode"].enum_items.keys(), "")
SUPPORTED = Modes(
    SELECTABLE, n_("This works in Object Mode, Edit Mode and Pose Mode; switch to one of them")
)
OBJECT = Modes({"OBJECT"}, n_("This works on whole objects; switch to Object Mode"))
OBJECT_AND_POSE = Modes(
    {"OBJECT", "POSE"}, n_("This works on objects and poses; switch to Object Mode or Pose Mode")
)
ARMATURE = Modes(
    {"OBJECT", "POSE", "EDIT_ARMATURE"},
    n_("This works on the active bone; click an armature in Object Mode"),
)
