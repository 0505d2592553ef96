"""Rules for what belongs to rotated points, but does not show in their evaluated shape.

That is the armature that will pose them, their keyframes and their vector attributes.
"""

import re
from collections.abc import Collection, Container, Sequence

import bpy
from bpy.types import (
    Object,
)

from ..animation import fcurves
from ..geometry.attribute_points import ROTATED_ATTRIBUTES
from ..geometry.kinds import geometry_of
from ..geometry.modes import is_in_edit_mode
from ..result import Result, add_message, quoted_names
from ..stubs import untyped
from .suspects import modifiers_of

_DIRECTED_TYPES = {"FLOAT_VECTOR", "QUATERNION", "FLOAT4X4"}
"""The types of attribute that may hold a direction."""

_POINT_PATH = re.compile(
    r"\]\.(co|co_deform|handle_left|handle_right|tilt|vector|position|location|translation|rotation"
    r"|scale)$"
)
"""It matches the data path of a point's position or tilt, or of a layer's transform."""


def warn_of_split_rigs(
    rotated: Collection[Object], partly: Container[Object], result: Result
) -> None:
    """Warn of a skin whose points have all rotated without its armature, and of the reverse.

    A *skin* is an object that an armature deforms. `rotated` are the objects whose points or bones
    have rotated. In those that are also in `partly`, not all points have made the same rotation.
    """
    ending = "stays behind, so poses will differ; rotate both together"
    for obj in rotated:
        names = [rig.name for rig in _rigs_of(obj) if rig not in rotated]
        if names and obj not in partly:
            add_message(result.warnings, obj, f"the armature {quoted_names(names)} {ending}")

    rigs = {obj for obj in rotated if obj.type == "ARMATURE" and not is_in_edit_mode(obj)}
    if not rigs:
        return
    skins: dict[Object, list[str]] = {}
    for obj in bpy.data.objects:
        if obj not in rotated:
            for rig in rigs.intersection(_rigs_of(obj)):
                skins.setdefault(rig, []).append(obj.name)
    for rig, names in skins.items():
        add_message(result.warnings, rig, f"its skin {quoted_names(names)} {ending}")


def _rigs_of(obj: Object) -> list[Object]:
    """Return the armatures that deform the object."""
    rigs = []
    for modifier in modifiers_of(obj):
        if modifier.type.endswith("ARMATURE") and (modifier.show_viewport or modifier.show_render):
            rigs.append(untyped(modifier).object)
    if obj.parent and obj.parent_type == "ARMATURE":
        rigs.append(obj.parent)
    return [rig for rig in rigs if rig]


def report_keys_and_attributes(objects: Sequence[Object], result: Result) -> None:
    """Warn of keyframes that will put points back, and note the vectors that were not rotated."""
    for obj in objects:
        data = untyped(obj.data)
        animated = [each for each in (data, getattr(data, "shape_keys", None)) if each]
        paths = [path for each in animated for path in fcurves.keyed_or_driven_paths(each)]
        if any(map(_POINT_PATH.search, paths)):
            message = "the keys or drivers on its points or layers were not rotated"
            add_message(result.warnings, obj, f"{message}; key them again")

        if names := _unrotated_attributes(obj):
            message = f"the vector attribute {quoted_names(names)} is left as it was"
            add_message(result.notes, obj, message)


def _unrotated_attributes(obj: Object) -> list[str]:
    """Return the names of the attributes that may hold directions, and do not rotate."""
    attributes = list(getattr(obj.data, "attributes", ()))
    if obj.type == "GREASEPENCIL":  # Those were the layers' attributes. Each drawing has its own.
        for drawing in geometry_of(obj):
            attributes += drawing.attributes()
    names = {each.name for each in attributes if each.data_type in _DIRECTED_TYPES}
    return sorted(name for name in names - ROTATED_ATTRIBUTES if not name.startswith("."))
