"""Everything that differs between Blender 4.2 and 5.2."""

from typing import Any

import bpy
from bpy.types import (
    AnimData,
    Attribute,
    Mesh,
    NlaStrip,
    Object,
)

_SLOTTED_ACTIONS = bpy.app.version >= (4, 4)

PARENT_SETTINGS = tuple(
    name
    for name in (
        # Setting the parent resets its type and inverse, so the order matters.
        "parent",
        "parent_type",
        "parent_bone",
        "parent_vertices",
        "parent_bone_head_tail_factor",
        "use_parent_final_indices",
        "matrix_parent_inverse",
    )
    if name in Object.bl_rna.properties
)


def action_curves(animation: AnimData | NlaStrip | None) -> Any:
    """The collection of F-Curves that an assigned action holds for its user, or an empty tuple."""
    action: Any = animation and animation.action
    if animation is None or action is None:
        return ()
    if not _SLOTTED_ACTIONS:
        return action.fcurves
    for layer in action.layers if animation.action_slot else ():
        for strip in layer.strips:
            if bag := strip.channelbag(animation.action_slot):
                return bag.fcurves
    return ()


def shares_curves(animation: AnimData) -> bool:
    """Whether something else plays the curves that the active action holds for this user."""
    action = animation.action
    if action.users - action.use_fake_user < 2:
        return False
    if not _SLOTTED_ACTIONS:
        return True
    strips = [strip for track in animation.nla_tracks for strip in track.strips]
    slot = animation.action_slot
    return bool(slot) and (len(slot.users()) > 1 or any(strip.action == action for strip in strips))


def swap_action(animation: AnimData, twin: Any) -> None:
    """Assign a copy of the active action, and keep to the same slot."""
    slot = animation.action_slot if _SLOTTED_ACTIONS else None
    animation.action = twin
    if slot:
        animation.action_slot = twin.slots[slot.identifier]


def free_normals(mesh: Mesh) -> Attribute | None:
    """Custom normals stored as plain vectors (from 4.5), which do not follow the faces."""
    attribute = mesh.attributes.get("custom_normal") if bpy.app.version >= (4, 5) else None
    return attribute if attribute and attribute.data_type == "FLOAT_VECTOR" else None
