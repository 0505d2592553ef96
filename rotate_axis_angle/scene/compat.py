"""Everything that differs between Blender 4.2 and 5.2."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import bpy
from bpy.types import (
    Action,
    AnimData,
    Attribute,
    FCurve,
    Mesh,
    NlaStrip,
    NodesModifier,
    Object,
)

from .journal import Journal
from .stubs import not_none, untyped

_SLOTTED_ACTIONS = bpy.app.version >= (4, 4)
"""From 4.4, an action has a slot for each of its users, and a channelbag of F-Curves per slot."""

_PARENT_SETTINGS_OF_ANY_RELEASE = (
    "parent",
    "parent_type",
    "parent_bone",
    "parent_vertices",
    "parent_bone_head_tail_factor",
    "use_parent_final_indices",
    "matrix_parent_inverse",
)

PARENT_SETTINGS = tuple(
    name for name in _PARENT_SETTINGS_OF_ANY_RELEASE if name in Object.bl_rna.properties
)
"""The properties that say how an object is parented. Set them in this order, because setting the
parent resets the parent type and the parent inverse."""


@contextmanager
def evaluated_control_mesh(evaluated: Object) -> Iterator[Mesh]:
    """Give a `with` block an evaluated object's mesh, if possible without a last Subdivision.

    Blender leaves that modifier to the graphics card. Reading `data` makes the processor do it,
    which can take a hundred times as long as all the other modifiers.
    """
    if hasattr(evaluated, "evaluated_geometry"):
        geometry = evaluated.evaluated_geometry()  # The mesh is valid only as long as this is.
        yield geometry.mesh_base or untyped(evaluated.data)
    else:
        yield untyped(evaluated.data)


def node_input(modifier: NodesModifier, identifier: str) -> object:
    """Return the value that a Geometry Nodes modifier gives to an input of its node group."""
    if hasattr(modifier, "properties"):
        return getattr(untyped(modifier).properties.inputs, identifier).value
    return modifier.get(identifier)  # Older releases keep the inputs as custom properties.


def action_curves(animation: AnimData | NlaStrip | None) -> Sequence[FCurve]:
    """Return the F-Curves that the assigned action has for this user."""
    if animation is None or animation.action is None:
        return ()
    holder = _curve_holder(animation)
    if holder is None:
        return ()
    curves: Sequence[FCurve] = untyped(holder).fcurves
    return curves


def _curve_holder(animation: AnimData | NlaStrip) -> object:
    """Return what has this user's `fcurves`: the action before 4.4, then a channelbag or None."""
    action = not_none(animation.action)
    if not _SLOTTED_ACTIONS:
        return action
    if animation.action_slot is None:
        return None
    for layer in action.layers:
        for strip in layer.strips:
            channelbag = untyped(strip).channelbag(animation.action_slot)
            if channelbag is not None:
                return channelbag
    return None


def add_curve(obj: Object, path: str, index: int, group: str, journal: Journal) -> FCurve:
    """Return a new, empty F-Curve in the object's action. The action is made if there is none.

    This is not left to `keyframe_insert`, which from 4.4 may use the action of the object's data.
    """
    if obj.animation_data is None:
        journal.record(obj.animation_data_clear)
    animation = not_none(obj.animation_data_create())
    if animation.action is None:
        new_action = bpy.data.actions.new(f"{obj.name}Action")
        animation.action = new_action
        journal.record(lambda: bpy.data.actions.remove(new_action))
    if _SLOTTED_ACTIONS:
        _ensure_channelbag(animation, obj.name, journal)

    holder = untyped(_curve_holder(animation))
    curve: FCurve = holder.fcurves.new(path, index=index)
    journal.record(lambda: holder.fcurves.remove(holder.fcurves.find(path, index=index)))
    curve.group = holder.groups.get(group) or holder.groups.new(group)
    return curve


def join_action(obj: Object, action: Action, journal: Journal) -> None:
    """Assign the action, with a new slot, to an object that has animation data but no action.

    Before 4.4 this does nothing, because all users of an action would play the same F-Curves.
    """
    if not _SLOTTED_ACTIONS:
        return
    animation = not_none(obj.animation_data)
    slot = action.slots.new("OBJECT", obj.name)
    journal.record(lambda: action.slots.remove(slot))
    journal.set(animation, "action", action)
    animation.action_slot = slot


def _ensure_channelbag(animation: AnimData, slot_name: str, journal: Journal) -> None:
    """Add whichever of the slot, layer, strip and channelbag the assigned action lacks."""
    action = untyped(animation.action)
    if animation.action_slot is None:
        slot = action.slots.new("OBJECT", slot_name)
        animation.action_slot = slot
        journal.record(lambda: action.slots.remove(slot))
    if not action.layers:
        action.layers.new("Layer")
    layer = action.layers[0]
    if not layer.strips:
        layer.strips.new(type="KEYFRAME")
    layer.strips[0].channelbag(animation.action_slot, ensure=True)


def shares_curves(animation: AnimData) -> bool:
    """Return whether another user, or an NLA strip, plays the same F-Curves as this user."""
    action = not_none(animation.action)
    real_users = action.users
    if action.use_fake_user:
        real_users -= 1
    if real_users <= 1:
        return False
    if not _SLOTTED_ACTIONS:
        return True

    # Users of one action share its F-Curves only if they also use the same slot.
    slot = animation.action_slot
    if slot is None:
        return False
    for track in animation.nla_tracks:
        if any(strip.action == action for strip in track.strips):
            return True
    return len(untyped(slot).users()) > 1


def swap_action(animation: AnimData, copy: Action) -> None:
    """Replace the assigned action by a copy of it, and use the same slot of that copy."""
    slot = None
    if _SLOTTED_ACTIONS:
        slot = animation.action_slot
    animation.action = copy
    if slot is not None:
        animation.action_slot = copy.slots[slot.identifier]


def free_normals(mesh: Mesh) -> Attribute | None:
    """Return the attribute of custom normals, if they are stored as plain vectors.

    Blender can store them so from 4.5. Such normals do not rotate with the faces by themselves.
    """
    if bpy.app.version < (4, 5):
        return None
    attribute = mesh.attributes.get("custom_normal")
    if attribute is None or attribute.data_type != "FLOAT_VECTOR":
        return None
    return attribute
