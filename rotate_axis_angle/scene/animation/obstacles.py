"""What keeps the keys of a turn from playing as they should."""

import numpy as np
from bpy.types import Object

from ...core.rotation_batch import Rotations
from ...core.vectors import length, perpendicular_part
from ..result import Owner, object_of
from ..transforms import evaluation
from ..transforms.channels import TRANSFORM_PATHS, delta_rotation_path
from ..transforms.constraints import active_constraints, is_parenting
from ..transforms.controllers import is_simulated
from . import fcurves

_AIMS = {"TRACK_TO", "DAMPED_TRACK", "LOCKED_TRACK"}


def rival_animation(owner: Owner, names: set[str]) -> str | None:
    """Other animation that new keys on these properties would mix with, or would silence."""
    obj = object_of(owner)
    if obj.animation_data is None:
        return None
    if not fcurves.plays_action_unchanged(obj.animation_data):
        return "while the NLA editor blends, tweaks or leaves out its action"
    deltas = {"delta_location", delta_rotation_path(owner.rotation_mode)}
    if owner == obj and fcurves.animated_paths(obj) & deltas:
        return "with animated delta transforms"
    for name in sorted(names):
        if owner.path_from_id(name) in fcurves.strip_paths(obj):
            return f"over the NLA strips that animate {name}"
        modifiers = [each for c in fcurves.find(owner, name).values() for each in c.modifiers]
        if any(modifier.type != "CYCLES" and not modifier.mute for modifier in modifiers):
            return f"under the F-Curve modifier on {name}"
    return None


def only_aims_along(owner: Owner, turn: Rotations, turning: set[Owner]) -> bool:
    """Whether all that overrides it is an aim at the axis, or at something that turns with it."""
    if not isinstance(owner, Object) or is_simulated(owner):
        return False
    aims = [c for c in active_constraints(owner) if not is_parenting(c)]
    if fcurves.driven_paths(owner) & TRANSFORM_PATHS or any(c.type not in _AIMS for c in aims):
        return False
    for constraint in aims:
        target: Object | None = getattr(constraint, "target", None)
        if target is None or target in turning:
            continue
        worlds = evaluation.world_matrices([target, owner], replay=False)
        if getattr(constraint, "subtarget", ""):
            bone = target.pose and target.pose.bones.get(getattr(constraint, "subtarget", ""))
            if not bone:
                return False
            worlds[0] = worlds[0] @ np.array(bone.matrix)
        aim, eye = worlds[:, :3, 3] - turn.pivot[0]
        if length(perpendicular_part(aim, turn.direction[0])) > 1e-5 * (length(aim) + length(eye)):
            return False
    return True
