"""Recognize the constraints that aim an object, and that do not fight an animated rotation.

A camera that tracks a point on the axis can orbit that axis, although its constraint overrides its
rotation channels.
"""

import numpy as np
from bpy.types import Constraint, Object

from ...core.rotation_batch import Rotations
from ...core.vectors import length, perpendicular_part, transform_points
from ..result import Owner
from ..stubs import untyped
from ..transforms import evaluation
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import active_constraints, is_parenting
from ..transforms.controllers import is_simulated
from . import fcurves

_AIM_TYPES = {"TRACK_TO", "DAMPED_TRACK", "LOCKED_TRACK"}

_ON_AXIS_TOLERANCE = 1e-5
"""How far 32-bit rounding may put a target off the axis, relative to the distances involved."""


def only_aims_with_rotation(owner: Owner, rotation: Rotations, rotating: set[Owner]) -> bool:
    """Return whether each of the owner's controllers aims it at the axis or at a rotating owner."""
    if not isinstance(owner, Object) or is_simulated(owner):
        return False
    if fcurves.driven_paths(owner) & TRANSFORM_PATHS:
        return False
    for constraint in active_constraints(owner):
        if is_parenting(constraint):
            continue
        if constraint.type not in _AIM_TYPES:
            return False
        target = untyped(constraint).target
        if target and target not in rotating and not _aims_at_axis(owner, constraint, rotation):
            return False
    return True


def _aims_at_axis(obj: Object, constraint: Constraint, rotation: Rotations) -> bool:
    """Return whether the object or the bone that the constraint aims at lies on the axis."""
    target: Object = untyped(constraint).target
    target_world, own_world = evaluation.world_matrices([target, obj], replay=False)
    aimed_at = target_world[:3, 3]
    if bone_name := untyped(constraint).subtarget:
        if target.pose is None or bone_name not in target.pose.bones:
            return False  # It aims at a vertex group.
        aimed_at = transform_points(target_world, np.array(target.pose.bones[bone_name].head))

    to_target = aimed_at - rotation.pivot[0]
    to_object = own_world[:3, 3] - rotation.pivot[0]
    distance = length(perpendicular_part(to_target, rotation.direction[0]))
    return bool(distance <= _ON_AXIS_TOLERANCE * (length(to_target) + length(to_object)))
