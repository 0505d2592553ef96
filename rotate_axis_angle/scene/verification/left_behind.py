"""What does not turn with an object's points: rigs, keys and vector attributes."""

import re
from collections.abc import Collection, Sequence

import bpy
from bpy.types import Object

from ..animation.fcurves import keyed_or_driven_paths
from ..geometry.attribute_points import TURNED_ATTRIBUTES
from ..geometry.modes import is_in_edit_mode
from ..result import Result, add_message, quoted_names
from ..stubs import untyped
from .modifiers import rigs_of

_DIRECTED = {"FLOAT_VECTOR", "QUATERNION", "FLOAT4X4"}
_POINT_PATH = re.compile(
    r"\]\.(co|co_deform|handle_left|handle_right|tilt|vector|position|location|translation|rotation"
    r"|scale)$"
)


def split_rigs(turned: Collection[Object], result: Result) -> None:
    """Warn of a skin that has turned without its rig, and of the reverse."""
    rigs = {obj for obj in turned if obj.type == "ARMATURE" and not is_in_edit_mode(obj)}
    for obj in turned:
        if behind := [rig.name for rig in rigs_of(obj) if rig not in turned]:
            remark = f"the Armature {quoted_names(behind)} stays behind, so poses will differ"
            add_message(result.warnings, obj, f"{remark}; turn both together")
    skins: dict[Object, list[str]] = {}
    for obj in bpy.data.objects if rigs else ():
        for rig in rigs.intersection(rigs_of(obj)) if obj not in turned else ():
            skins.setdefault(rig, []).append(obj.name)
    for rig, names in skins.items():
        remark = f"its skin {quoted_names(names)} stays behind, so poses will differ"
        add_message(result.warnings, rig, f"{remark}; turn both together")


def keys_and_attributes(objects: Sequence[Object], result: Result) -> None:
    """Warn of keys that will put points back, and note the vectors that point as they did."""
    for obj in objects:
        data = untyped(obj.data)
        animated = [each for each in (data, getattr(data, "shape_keys", None)) if each]
        paths = [
            path for each in animated if each.animation_data for path in keyed_or_driven_paths(each)
        ]
        if any(map(_POINT_PATH.search, paths)):
            remark = "keys or drivers on its points or layers have not turned; key them again"
            add_message(result.warnings, obj, remark)
        names = [
            each.name
            for each in getattr(data, "attributes", ())
            if each.data_type in _DIRECTED and each.name not in TURNED_ATTRIBUTES
        ]
        if names := [name for name in names if not name.startswith(".")]:
            remark = f"the vector attribute {quoted_names(names)} is left as it was"
            add_message(result.notes, obj, remark)
