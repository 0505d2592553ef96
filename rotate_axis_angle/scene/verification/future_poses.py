"""Rules for the poses that Blender does not show yet, after an origin or a bone has moved.

They come from a stashed action, a simulation, a control that is at rest, or the user's next edit.
"""

from collections.abc import Collection, Iterator

import bpy
import numpy as np
from bpy.types import (
    AnimData,
    FCurve,
    LimitRotationConstraint,
    NlaTrack,
    Object,
    PoseBone,
)

from .. import compat
from ..animation import fcurves
from ..arrays import read_array
from ..result import Result, add_message, object_of, quoted_names
from ..stubs import not_none, untyped
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import active_constraints
from ..transforms.controllers import drivers_of

_ZERO = 1e-6
"""A smaller change to a channel is the rounding of 32-bit floats."""


def warn_of_what_goes_by_the_origin(obj: Object, result: Result) -> None:
    """Warn of a rigid body, or of actions that are not playing, after the origin has moved."""
    if obj.rigid_body:
        message = "its rigid body's center of mass and collision shape have moved with the origin"
        add_message(result.warnings, obj, f"{message}; check the simulation")
    if any(curve.data_path in TRANSFORM_PATHS for curve in _strip_curves(obj)):
        message = "its stashed or muted actions were made for the old origin"
        add_message(result.warnings, obj, f"{message}; key them again")


def unplayed_actions_of(
    bone: PoseBone, disconnected: Collection[str], in_edit_mode: bool
) -> list[str]:
    """Return warnings of the actions that are not playing, and would pose the bones differently.

    Bone to Axis has just moved `bone`. `disconnected` names the bones that it had to disconnect,
    whose location keyframes had no effect before.
    """
    rig = object_of(bone)
    curves = [*_strip_curves(rig, skip_playing=not in_edit_mode), *_curves_of_unused_actions()]
    kind = "stashed, muted or unused actions"
    if in_edit_mode:  # Nothing plays there.
        curves += compat.action_curves(rig.animation_data)
        kind = "actions"
    posed = {curve.data_path for curve in curves if _leaves_rest_pose(curve)}
    if in_edit_mode:
        posed |= fcurves.driven_paths(rig)

    messages = []
    if any(path.startswith(f"{bone.path_from_id()}.") for path in posed):
        message = f'{kind} that pose "{bone.name}" now act about the new axis'
        messages.append(f"{message}; key them again, or undo and add a new bone for the hinge")
    bones = [each for each in not_none(rig.pose).bones if each.name in disconnected]
    freed = [each.name for each in bones if each != bone and each.path_from_id("location") in posed]
    if freed:
        message = f"the location keyframes of {quoted_names(freed)} in {kind} now take effect"
        messages.append(f"{message}; delete them")
    return messages


def why_controls_act_differently(bone: PoseBone) -> str | None:
    """Return a warning of what will pose the bone once the user moves a control, or None."""
    names = [each.name for each in active_constraints(bone) if each.type == "ACTION"]
    paths = {f"{bone.path_from_id()}.{channel}" for channel in TRANSFORM_PATHS}
    if any(curve.data_path in paths for curve in drivers_of(object_of(bone))):
        cause = f'a driver of "{bone.name}"'
    elif names:
        cause = f'the constraint {quoted_names(names)} of "{bone.name}"'
    else:
        return None
    remedy = "try its control, or undo and add a new bone for the hinge"
    return f"{cause} now acts about the new axis; {remedy}"


def _strip_curves(obj: Object, *, skip_playing: bool = False) -> Iterator[FCurve]:
    """Yield the F-Curves of the object's NLA strips, or only of those that may not show."""
    animation = obj.animation_data
    if animation is None:
        return
    playing = None
    if skip_playing:
        playing = _topmost_playing_track(animation)
    for track in animation.nla_tracks:
        for strip in track.strips:
            if track != playing or strip.mute:
                yield from compat.action_curves(strip)


def _topmost_playing_track(animation: AnimData) -> NlaTrack | None:
    """Return the one NLA track that is sure to show, because nothing above it can replace it."""
    if not animation.use_nla:
        return None
    tracks = [track for track in animation.nla_tracks if track.is_solo]
    if not tracks and animation.action is None:
        tracks = [track for track in animation.nla_tracks if not track.mute]
    if not tracks:
        return None
    return tracks[-1]


def _curves_of_unused_actions() -> Iterator[FCurve]:
    """Yield the curves of actions that only a fake user keeps, as game rigs often have."""
    for action in bpy.data.actions:
        if action.use_fake_user and action.users == 1:
            strips = [strip for layer in getattr(action, "layers", ()) for strip in layer.strips]
            holders = [bag for strip in strips for bag in strip.channelbags] or [action]
            for holder in holders:
                yield from getattr(holder, "fcurves", ())


def _leaves_rest_pose(curve: FCurve) -> bool:
    """Return whether the F-Curve may give a transform channel another value than at rest."""
    channel = curve.data_path.rpartition(".")[2]
    if channel not in TRANSFORM_PATHS:
        return False
    if channel == "rotation_axis_angle" and curve.array_index > 0:
        return False  # The axis means nothing while the angle is zero.
    rest_value = 0.0
    if channel == "scale" or (channel == "rotation_quaternion" and curve.array_index == 0):
        rest_value = 1.0
    values = read_array(curve.keyframe_points, "co", np.float32, 2)[:, 1]
    return bool(curve.modifiers) or not np.allclose(values, rest_value, atol=_ZERO)


def why_bone_is_held(bone: PoseBone, in_edit_mode: bool) -> str | None:
    """Return why the user could not rotate the bone about Y, or None.

    The caller tests constraints by rotating the bone for a moment. That shows no lock, and is not
    possible in Edit Mode, so those two cases are judged here.
    """
    if untyped(bone.lock_rotation)[1]:
        return f'Rotation Y of "{bone.name}" is locked, so it cannot act as a hinge; unlock it'
    if not in_edit_mode:
        return None
    names = []
    for constraint in active_constraints(bone):
        if not isinstance(constraint, LimitRotationConstraint) or (
            constraint.use_limit_y and constraint.min_y >= constraint.max_y
        ):
            names.append(constraint.name)
    if not names:
        return None
    message = f'the constraint {quoted_names(names)} may keep "{bone.name}" from rotating about Y'
    return f"{message}; try it in Pose Mode"
