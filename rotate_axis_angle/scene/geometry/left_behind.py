"""What does not turn with an object's points: modifiers, rigs, keys and vector attributes."""

import re
from collections.abc import Callable, Collection, Sequence

import bpy
import numpy as np
from bpy.types import Modifier, Object

from ...core.vectors import Floats, moved
from ..animation.fcurves import changing_paths
from ..result import Result, add_remark
from ..stubs import untyped
from . import visible_shape
from .attribute_points import TURNED_ATTRIBUTES
from .edit_bones import quoted
from .local_turn import LocalTurn
from .modes import is_edited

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

_DIRECTED = {"FLOAT_VECTOR", "QUATERNION", "FLOAT4X4"}
_POINT_PATH = re.compile(
    r"\]\.(co|co_deform|handle_left|handle_right|tilt|vector|position|location|translation|rotation"
    r"|scale)$"
)


class ModifierWatch:
    """Made before a turn, it tells afterwards whose modifiers did not follow."""

    def __init__(self, turns: dict[Object, LocalTurn], whole: bool) -> None:
        self._suspects = {
            obj: found for obj, turn in turns.items() if (found := _suspects(obj, turn))
        }
        measured = [
            obj
            for obj in self._suspects
            if whole and obj.type in visible_shape.MEASURABLE and not is_edited(obj)
        ]
        self._shapes = dict(zip(measured, visible_shape.measure(measured), strict=True))

    def culprits(self, motion_of: Callable[[Object], Floats]) -> dict[Object, list[str]]:
        """The modifiers' names, given the 4x4 matrix by which each object should have moved."""
        shapes = dict(zip(self._shapes, visible_shape.measure(list(self._shapes)), strict=True))
        found = {}
        for obj, suspects in self._suspects.items():
            likely = [each for each in suspects if _kind(each) in _WORK_IN_SPACE]
            if obj not in shapes:
                found[obj] = [each.name for each in likely]
            elif visible_shape.differ(moved(motion_of(obj), self._shapes[obj]), shapes[obj]):
                found[obj] = [each.name for each in likely or suspects]
        return {obj: names for obj, names in found.items() if names}


def _kind(modifier: Modifier) -> str:
    return modifier.type.removeprefix("GREASE_PENCIL_").removeprefix("GP_")


def _suspects(obj: Object, turn: LocalTurn) -> list[Modifier]:
    return [each for each in visible_shape.modifiers(obj) if not _follows(each, turn)]


def _follows(modifier: Modifier, turn: LocalTurn) -> bool:
    if modifier.type == "MIRROR" and not untyped(modifier).mirror_object:
        planes = np.array(untyped(modifier).use_axis)
        tilt, lift = (turn.linear - np.eye(3)), turn.offset[planes]
        return bool(np.abs([*tilt[planes].flat, *tilt.T[planes].flat, *lift, 0]).max() < 1e-6)
    if modifier.type in _FOLLOW_A_RIGID_TURN:
        return not turn.skews
    return modifier.type in _FOLLOW_ANY_TURN


def rigs_of(obj: Object) -> list[Object]:
    """The armatures that deform the object."""
    stack = visible_shape.modifiers(obj)
    rigs = [untyped(each).object for each in stack if _kind(each) == "ARMATURE"]
    return [rig for rig in (*rigs, obj.parent_type == "ARMATURE" and obj.parent) if rig]


def split_rigs(turned: Collection[Object], result: Result) -> None:
    """Warn of a skin that has turned without its rig, and of the reverse."""
    rigs = {obj for obj in turned if obj.type == "ARMATURE" and not is_edited(obj)}
    for obj in turned:
        if behind := [rig.name for rig in rigs_of(obj) if rig not in turned]:
            remark = f"the Armature {quoted(behind)} stays behind, so poses will differ"
            add_remark(result.warnings, obj, f"{remark}; turn both together")
    skins: dict[Object, list[str]] = {}
    for obj in bpy.data.objects if rigs else ():
        for rig in rigs.intersection(rigs_of(obj)) if obj not in turned else ():
            skins.setdefault(rig, []).append(obj.name)
    for rig, names in skins.items():
        remark = f"its skin {quoted(names)} stays behind, so poses will differ"
        add_remark(result.warnings, rig, f"{remark}; turn both together")


def keys_and_attributes(objects: Sequence[Object], result: Result) -> None:
    """Warn of keys that will put points back, and note the vectors that point as they did."""
    for obj in objects:
        data = untyped(obj.data)
        animated = [each for each in (data, getattr(data, "shape_keys", None)) if each]
        paths = [path for each in animated if each.animation_data for path in changing_paths(each)]
        if any(map(_POINT_PATH.search, paths)):
            remark = "keys or drivers on its points or layers have not turned; key them again"
            add_remark(result.warnings, obj, remark)
        names = [
            each.name
            for each in getattr(data, "attributes", ())
            if each.data_type in _DIRECTED and each.name not in TURNED_ATTRIBUTES
        ]
        if names := [name for name in names if not name.startswith(".")]:
            remark = f"the vector attribute {quoted(names)} is left as it was"
            add_remark(result.notes, obj, remark)
