"""Insert keyframes after a rotation, by the Auto Keying rules of Blender's own Rotate."""

from collections.abc import Container, Iterable
from typing import NamedTuple

from bpy.types import ID, KeyingSet, Object, PoseBone, Scene

from ...core.checks import RotationError
from .. import compat
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Owner, Result, add_message, object_of
from ..stubs import current_context, untyped
from ..transforms import evaluation
from ..transforms.channels import rotation_path
from ..transforms.constraints import child_ofs
from . import fcurves, keyframes

_ALL_INDICES = -1

_SAME_FRAME = 0.01
"""In frames. Blender replaces a keyframe that is closer than this to the new one."""

_ROTATED_AT_ALL_FRAMES = (
    "this rotation cannot be stored in a keyframe, so it applies at all frames; "
    "to animate it, undo and use Animate, or add a hinge and key its angle"
)


class _Channel(NamedTuple):
    data: ID
    path: str
    array_index: int


def is_on(scene: Scene) -> bool:
    """Return whether Auto Keying is turned on."""
    return bool(scene.tool_settings.use_keyframe_insert_auto)


def insert_keys(
    scene: Scene,
    result: Result,
    moved: Container[Owner],
    not_keyable: Iterable[Owner],
    journal: Journal,
) -> None:
    """Key the result's rotated owners at the current frame, and add warnings to the result.

    `moved` holds the owners whose location has changed. `not_keyable` holds those whose rotation
    went somewhere that has no keyframes, such as the parent inverse.
    """
    for owner in not_keyable:
        add_message(result.warnings, owner, _ROTATED_AT_ALL_FRAMES)

    # Choosing the channels can raise an error, so it is done before any keyframe is inserted.
    options = _insert_options(scene)
    channels = {}
    for owner in result.rotated:
        if "INSERTKEY_REPLACE" in options and not _has_keyframe(owner, scene.frame_current_final):
            continue
        if reason := _why_not_keyable(owner):
            add_message(result.warnings, owner, f"it was not keyed, because {reason}")
        else:
            channels[owner] = _channels_to_key(scene, owner, owner in moved)

    use_visual_keying = current_context().preferences.edit.use_visual_keying
    if use_visual_keying:
        evaluation.update()  # Visual Keying reads the matrices that were last evaluated.
    for owner, owner_channels in channels.items():
        # Keying a linked duplicate must not move the objects that share its action.
        fcurves.make_action_single_user(object_of(owner), journal)
        owner_options = set(options)
        if use_visual_keying and _suits_visual_keying(owner):
            owner_options.add("INSERTKEY_VISUAL")
        for channel in owner_channels:
            _insert_key(scene, owner, channel, owner_options)


def _insert_options(scene: Scene) -> set[str]:
    """Return the options for `keyframe_insert` that the user's settings ask for."""
    options = set()
    if current_context().preferences.edit.use_auto_keyframe_insert_needed:
        options.add("INSERTKEY_NEEDED")
    if scene.tool_settings.use_keyframe_cycle_aware:
        options.add("INSERTKEY_CYCLE_AWARE")
    if scene.tool_settings.auto_keying_mode == "REPLACE_KEYS":
        options.add("INSERTKEY_REPLACE")
    return options


def _insert_key(scene: Scene, owner: Owner, channel: _Channel, options: set[str]) -> None:
    group = ""
    if channel.data == owner.id_data:  # A keying set can also name other data.
        group = keyframes.group_name(owner)
    untyped(channel.data).keyframe_insert(
        channel.path,
        index=channel.array_index,
        frame=scene.frame_current_final,
        group=group,
        options=options,
        keytype=scene.tool_settings.keyframe_type,
    )


def _suits_visual_keying(owner: Owner) -> bool:
    """Return False for a child: Visual Keying would key its world pose, and move it."""
    return isinstance(owner, PoseBone) or not (owner.parent or child_ofs(owner))


def _why_not_keyable(owner: Owner) -> str | None:
    """Return why the owner's location or rotation must not get a keyframe."""
    animation = object_of(owner).animation_data
    if animation and animation.action and why_read_only(animation.action):
        return "its action is linked from a library; make the action local"
    location_curves = fcurves.find(owner, "location").values()
    rotation_curves = fcurves.find(owner, rotation_path(owner.rotation_mode)).values()
    return fcurves.why_protected([*location_curves, *rotation_curves])


def _channels_to_key(scene: Scene, owner: Owner, has_moved: bool) -> list[_Channel]:
    """Return the channels that Blender's own Rotate would key with the user's settings."""
    if scene.tool_settings.use_keyframe_insert_keyingset and scene.keying_sets_all.active:
        return _keying_set_channels(scene.keying_sets_all.active, owner)

    preferences = current_context().preferences.edit
    rotation = rotation_path(owner.rotation_mode)
    if not preferences.use_auto_keyframe_insert_needed:
        names = ["location", rotation, "scale"]
    elif has_moved:
        names = ["location", rotation]
    else:
        names = [rotation]

    obj = object_of(owner)
    paths = [owner.path_from_id(name) for name in names]
    if not preferences.use_keyframe_insert_available:
        return [_Channel(obj, path, _ALL_INDICES) for path in paths]
    return [
        _Channel(obj, curve.data_path, curve.array_index)
        for curve in compat.action_curves(obj.animation_data)
        if curve.data_path in paths
    ]


def _keying_set_channels(keying_set: KeyingSet, owner: Owner) -> list[_Channel]:
    """Return the channels that the keying set has when only this owner is selected."""
    context = current_context()
    overrides: dict[str, object] = {}
    if isinstance(owner, Object):
        overrides["selected_objects"] = [owner]
    else:
        overrides["selected_pose_bones"] = [owner]
    if context.area is None and context.screen and context.screen.areas:
        overrides["area"] = context.screen.areas[0]  # In 5.2, a built-in set fails without one.
    with context.temp_override(**overrides):
        try:
            keying_set.refresh()
        except RuntimeError:
            raise RotationError(
                f'Auto Keying cannot use the keying set "{keying_set.bl_label}" here; '
                "choose another, or turn off Only Active Keying Set"
            ) from None

    channels = []
    for path in keying_set.paths:
        if path.id and path.use_entire_array:
            channels.append(_Channel(path.id, path.data_path, _ALL_INDICES))
        elif path.id:
            channels.append(_Channel(path.id, path.data_path, path.array_index))
    return channels


def _has_keyframe(owner: Owner, frame: float) -> bool:
    """Return whether any F-Curve of the owner's object has a keyframe at this frame."""
    for curve in compat.action_curves(object_of(owner).animation_data):
        if any(abs(key.co.x - frame) < _SAME_FRAME for key in curve.keyframe_points):
            return True
    return False
