"""Rules for what Blender cannot evaluate as it stands, and what therefore cannot be measured.

That is a stashed action, a pose that nobody has made yet, a modifier that only renders, a lock,
a simulation, and a shape of which only some points rotate.
"""

import re
from collections.abc import Collection, Container, Iterator, Sequence

import bpy
import numpy as np
from bpy.types import (
    AnimData,
    FCurve,
    LimitRotationConstraint,
    MirrorModifier,
    Modifier,
    NlaTrack,
    Object,
    PoseBone,
)

from .. import compat
from ..animation import fcurves
from ..arrays import read_array
from ..geometry.attribute_points import ROTATED_ATTRIBUTES
from ..geometry.kinds import geometry_of
from ..geometry.local_rotation import LocalRotation
from ..geometry.modes import is_in_edit_mode
from ..result import Owner, Result, add_message, object_of, quoted_names
from ..stubs import not_none, untyped
from ..transforms import parents
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import active_constraints
from .causes import ignores_origin
from .references import drivers_of, pointers_of
from .shapes import MEASURABLE
from .suspects import modifiers_of

_DIRECTED_TYPES = {"FLOAT_VECTOR", "QUATERNION", "FLOAT4X4"}
"""The types of attribute that may hold a direction."""

_POINT_PATH = re.compile(
    r"\]\.(co|co_deform|handle_left|handle_right|tilt|vector|position|location|translation|rotation"
    r"|scale)$"
)
"""It matches the data path of a point's position or tilt, or of a layer's transform."""

_ZERO = 1e-6
"""A smaller change to a channel or a matrix entry is the rounding of 32-bit floats."""


def warn_of_hidden_readers(
    objects: Sequence[Object], moving: Container[Owner], result: Result
) -> None:
    """Warn of a modifier that cannot be measured, and uses an object that did not move along."""
    for obj in objects:
        for modifier in _unmeasured_modifiers(obj):
            targets = [each for each in pointers_of(modifier) if isinstance(each, Object)]
            names = [each.name for each in targets if not _moves_along(each, moving)]
            if names and obj not in result.skipped:
                message = f'the modifier "{modifier.name}" could not be checked, and uses an object'
                remedy = f"select {quoted_names(names)} too"
                add_message(result.warnings, obj, f"{message} that stays behind; {remedy}")


def _moves_along(obj: Object, moving: Container[Owner]) -> bool:
    return any(each in moving for each in parents.self_and_ancestors(obj))


def warn_of_hidden_modifiers(obj: Object, change: LocalRotation, result: Result) -> None:
    """Warn of a modifier that cannot be measured, and may not follow a change to the points."""
    names = []
    for modifier in _unmeasured_modifiers(obj):
        if not ignores_origin(modifier) and not _keeps_mirror_planes(modifier, change):
            names.append(modifier.name)
    if names:
        message = (
            f"the modifier {quoted_names(names)} could not be checked, and may change the shape"
        )
        add_message(result.warnings, obj, f"{message}; look at it in Object Mode or in a render")


def _unmeasured_modifiers(obj: Object) -> Iterator[Modifier]:
    """Yield the enabled modifiers whose effect is missing from the shape that is measured.

    Such a modifier only renders, is off in Edit Mode, or is on an object whose evaluated points
    Python cannot read.
    """
    for modifier in modifiers_of(obj):
        is_shown = modifier.show_viewport and obj.type in MEASURABLE
        if is_shown and is_in_edit_mode(obj):
            is_shown = modifier.show_in_editmode
        if not is_shown and (modifier.show_viewport or modifier.show_render):
            yield modifier


def warn_of_mirrors(obj: Object, change: LocalRotation, result: Result) -> None:
    """Warn that the mirror image of a partial selection has made another rotation."""
    mirrors = [each for each in obj.modifiers if each.type == "MIRROR" and each.show_viewport]
    names = [each.name for each in mirrors if not _keeps_mirror_planes(each, change)]
    if names:
        message = (
            f"the modifier {quoted_names(names)} rotates the other half about the mirrored axis"
        )
        add_message(
            result.warnings, obj, f"{message}; apply it first if both should share the axis"
        )


def _keeps_mirror_planes(modifier: Modifier, change: LocalRotation) -> bool:
    """Return whether it is a Mirror whose image of the changed points makes the same change.

    That holds if the change neither tilts nor shifts any of its mirror planes.
    """
    if not isinstance(modifier, MirrorModifier) or modifier.mirror_object:
        return False
    planes = np.array(modifier.use_axis)
    tilt = change.linear - np.eye(3)
    errors = np.concatenate([tilt[planes].ravel(), tilt.T[planes].ravel(), change.offset[planes]])
    return bool(np.abs(errors).max(initial=0) < _ZERO)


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
