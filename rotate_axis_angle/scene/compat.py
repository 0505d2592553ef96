"""Everything that differs between Blender 4.2 and 5.2."""

from collections.abc import Sequence

import bpy
from bpy.types import (
    Action,
    AnimData,
    Attribute,
    FCurve,
    Mesh,
    NlaStrip,
    Object,
)

from .journal import Journal
from .stubs import not_none, untyped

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


def action_curves(animation: AnimData | NlaStrip | None) -> Sequence[FCurve]:
    """The F-Curves that an assigned action holds for its user."""
    holder = _curve_holder(animation) if animation and animation.action else None
    curves: Sequence[FCurve] = untyped(holder).fcurves if holder else ()
    return curves


def _curve_holder(animation: AnimData | NlaStrip) -> object:
    action, slot = not_none(animation.action), _slot(animation)
    if not _SLOTTED_ACTIONS:
        return action
    strips = [untyped(strip) for layer in action.layers for strip in layer.strips] if slot else []
    return next(filter(None, (strip.channelbag(slot) for strip in strips)), None)


def _slot(animation: AnimData | NlaStrip) -> "bpy.types.ActionSlot | None":
    return animation.action_slot if _SLOTTED_ACTIONS else None


def add_curve(obj: Object, path: str, index: int, group: str, journal: Journal) -> FCurve:
    """A new curve in the object's action, and all that it needs.

    From 4.4, `keyframe_insert` might choose the action of the object's data instead.
    """
    if obj.animation_data is None:
        journal.record(obj.animation_data_clear)
    animation = not_none(obj.animation_data_create())
    if animation.action is None:
        animation.action = made = bpy.data.actions.new(f"{obj.name}Action")
        journal.record(lambda: bpy.data.actions.remove(made))
    action = untyped(animation.action)
    if _SLOTTED_ACTIONS:
        if animation.action_slot is None:
            animation.action_slot = slot = action.slots.new("OBJECT", obj.name)
            journal.record(lambda: action.slots.remove(slot))
        layer = action.layers[0] if action.layers else action.layers.new("Layer")
        strip = layer.strips[0] if layer.strips else layer.strips.new(type="KEYFRAME")
        strip.channelbag(animation.action_slot, ensure=True)

    holder = untyped(_curve_holder(animation))
    curve: FCurve = holder.fcurves.new(path, index=index)
    journal.record(lambda: holder.fcurves.remove(holder.fcurves.find(path, index=index)))
    curve.group = holder.groups.get(group) or holder.groups.new(group)
    return curve


def shares_curves(animation: AnimData) -> bool:
    """Whether something else plays the curves that the active action holds for this user."""
    action = not_none(animation.action)
    if action.users - action.use_fake_user < 2:
        return False
    if not _SLOTTED_ACTIONS:
        return True
    strips = [strip for track in animation.nla_tracks for strip in track.strips]
    slot = animation.action_slot
    return slot is not None and (
        any(strip.action == action for strip in strips) or len(untyped(slot).users()) > 1
    )


def swap_action(user: AnimData, twin: Action) -> None:
    """Assign a copy of the action, and keep to the same slot."""
    slot = _slot(user)
    user.action = twin
    if slot:
        user.action_slot = twin.slots[slot.identifier]


def free_normals(mesh: Mesh) -> Attribute | None:
    """Custom normals stored as plain vectors (from 4.5), which do not follow the faces."""
    attribute = mesh.attributes.get("custom_normal") if bpy.app.version >= (4, 5) else None
    return attribute if attribute and attribute.data_type == "FLOAT_VECTOR" else None
