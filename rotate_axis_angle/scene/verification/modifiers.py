"""Whether the shape that an object's modifiers make has followed its points."""

from collections.abc import Callable

import numpy as np
from bpy.types import Modifier, Object

from ...core.vectors import Floats, transform_points
from ..geometry.local_rotation import LocalRotation
from ..geometry.modes import is_in_edit_mode
from ..result import quoted_names
from ..stubs import untyped
from . import visible_shape

_FOLLOW_ANY_TURN = {
    *("SUBSURF", "MULTIRES", "TRIANGULATE", "SMOOTH", "MASK", "BUILD", "EDGE_SPLIT", "COLLISION"),
    *("WEIGHTED_NORMAL", "NORMAL_EDIT", "DATA_TRANSFER", "UV_PROJECT", "UV_WARP", "DYNAMIC_PAINT"),
    *("VERTEX_WEIGHT_EDIT", "VERTEX_WEIGHT_MIX", "VERTEX_WEIGHT_PROXIMITY", "PARTICLE_SYSTEM"),
}
_FOLLOW_A_RIGID_TURN = {"BEVEL", "SOLIDIFY", "WIREFRAME", "WELD", "DECIMATE"}
_WORK_IN_SPACE = {
    *("MIRROR", "ARRAY", "SCREW", "BOOLEAN", "SIMPLE_DEFORM", "CAST", "WAVE", "WARP", "DISPLACE"),
    *("LATTICE", "CURVE", "HOOK", "SHRINKWRAP", "MESH_DEFORM", "SURFACE_DEFORM", "LAPLACIANDEFORM"),
    *("OCEAN", "MESH_CACHE", "MESH_SEQUENCE_CACHE", "OFFSET"),
}
"""Where the shape cannot be measured, these are taken to change it."""


class ModifierWatch:
    """Made before a turn, it tells afterwards whose shape did not follow, and why."""

    def __init__(self, turns: dict[Object, LocalRotation], whole: bool) -> None:
        self._suspects = {
            obj: found for obj, turn in turns.items() if (found := _suspects(obj, turn))
        }
        measured = [
            obj
            for obj in self._suspects
            if whole and obj.type in visible_shape.MEASURABLE and not is_in_edit_mode(obj)
        ]
        self._shapes = dict(zip(measured, visible_shape.measure(measured), strict=True))

    def culprits(self, motion_of: Callable[[Object], Floats]) -> dict[Object, str]:
        """Each as a noun, given the 4x4 matrix by which an object's shape should have moved."""
        shapes = dict(zip(self._shapes, visible_shape.measure(list(self._shapes)), strict=True))
        found = {}
        for obj, suspects in self._suspects.items():
            names = [name for name, kind in suspects.items() if kind in _WORK_IN_SPACE]
            if obj in shapes:
                unseen = [each.name for each in _enabled(obj) if not each.show_viewport]
                missed = visible_shape.differ(
                    transform_points(motion_of(obj), self._shapes[obj]), shapes[obj]
                )
                names = (names or list(suspects)) if missed else [n for n in names if n in unseen]
            if names:
                noun = "constraint" if obj.type == "ARMATURE" else "modifier"
                found[obj] = f"the {noun} {quoted_names(names)}"
        return found


def rigs_of(obj: Object) -> list[Object]:
    """The armatures that deform the object."""
    rigs = [untyped(each).object for each in _enabled(obj) if _kind(each) == "ARMATURE"]
    return [rig for rig in (*rigs, obj.parent_type == "ARMATURE" and obj.parent) if rig]


def _enabled(obj: Object) -> list[Modifier]:
    stack = obj.modifiers or getattr(obj, "grease_pencil_modifiers", obj.modifiers)
    return [each for each in stack if each.show_viewport or each.show_render]


def _kind(modifier: Modifier) -> str:
    return modifier.type.removeprefix("GREASE_PENCIL_").removeprefix("GP_")


def _suspects(obj: Object, turn: LocalRotation) -> dict[str, str]:
    """The names and kinds of what may not follow. For an armature, those are its constraints."""
    if obj.pose:
        return {each.name: "" for bone in obj.pose.bones for each in bone.constraints}
    found = {each.name: _kind(each) for each in _enabled(obj) if not _follows(each, turn)}
    if obj.parent and obj.parent_type == "LATTICE":
        found["Lattice parent"] = "LATTICE"
    return found


def _follows(modifier: Modifier, turn: LocalRotation) -> bool:
    if modifier.type == "MIRROR" and not untyped(modifier).mirror_object:
        planes = np.array(untyped(modifier).use_axis)
        tilt, lift = (turn.linear - np.eye(3)), turn.offset[planes]
        return bool(np.abs([*tilt[planes].flat, *tilt.T[planes].flat, *lift, 0]).max() < 1e-6)
    if modifier.type in _FOLLOW_A_RIGID_TURN:
        return not turn.skews
    return modifier.type in _FOLLOW_ANY_TURN
