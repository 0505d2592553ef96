"""Auto Keying, by the rules of Blender's own Rotate."""

from collections.abc import Container, Iterable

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

_Channel = tuple[ID, str, int]
"""A data path within some data, and a component or -1 for all."""


def is_on(scene: Scene) -> bool:
    return bool(scene.tool_settings.use_keyframe_insert_auto)


def insert_keys(
    scene: Scene,
    result: Result,
    shifted: Container[Owner],
    not_keyable: Iterable[Owner],
    journal: Journal,
) -> None:
    """Key what has turned at the current frame, or warn. `shifted` have a new location."""
    tools, edit = scene.tool_settings, current_context().preferences.edit
    options = {
        name
        for name, wanted in (
            ("INSERTKEY_NEEDED", edit.use_auto_keyframe_insert_needed),
            ("INSERTKEY_CYCLE_AWARE", tools.use_keyframe_cycle_aware),
            ("INSERTKEY_REPLACE", tools.auto_keying_mode == "REPLACE_KEYS"),
        )
        if wanted
    }
    for owner in not_keyable:
        remark = "a parent inverse or a hinge's line is not keyed, so every frame has turned"
        add_message(result.warnings, owner, remark)

    plans = {}
    for owner in result.rotated:
        if "INSERTKEY_REPLACE" in options and not _has_key(owner, scene.frame_current_final):
            continue
        if reason := _obstacle(owner):
            add_message(result.warnings, owner, f"not keyed, as {reason}")
        else:
            plans[owner] = _channels(scene, owner, owner in shifted)
    if edit.use_visual_keying:
        evaluation.update()  # It reads the matrices that were last evaluated.

    for owner, channels in plans.items():
        fcurves.make_action_single_user(
            object_of(owner), journal
        )  # A linked copy must not move its source.
        visual = {"INSERTKEY_VISUAL"} if edit.use_visual_keying and _is_free(owner) else set()
        for data, path, index in channels:
            untyped(data).keyframe_insert(
                path,
                index=index,
                frame=scene.frame_current_final,
                group=keyframes.group_name(owner) if data == owner.id_data else "",
                options=options | visual,
                keytype=tools.keyframe_type,
            )


def _is_free(owner: Owner) -> bool:
    """Visual Keying puts an object's world pose into its channels, which a parent then moves."""
    return isinstance(owner, PoseBone) or not (owner.parent or child_ofs(owner))


def _obstacle(owner: Owner) -> str | None:
    obj = object_of(owner)
    action = obj.animation_data and obj.animation_data.action
    if action and (reason := why_read_only(action)):
        return f"its action is {reason}"
    names = ("location", rotation_path(owner.rotation_mode))
    curves = [curve for name in names for curve in fcurves.find(owner, name).values()]
    return fcurves.why_protected(curves)


def _channels(scene: Scene, owner: Owner, is_shifted: bool) -> list[_Channel]:
    if scene.tool_settings.use_keyframe_insert_keyingset and scene.keying_sets_all.active:
        return _keying_set_channels(scene.keying_sets_all.active, owner)
    obj, edit = object_of(owner), current_context().preferences.edit
    names = ["location", rotation_path(owner.rotation_mode), "scale"]
    if edit.use_auto_keyframe_insert_needed:
        names = names[:2] if is_shifted else names[1:2]
    paths = [owner.path_from_id(name) for name in names]
    if edit.use_keyframe_insert_available:
        curves = compat.action_curves(obj.animation_data)
        return [(obj, c.data_path, c.array_index) for c in curves if c.data_path in paths]
    return [(obj, path, -1) for path in paths]


def _keying_set_channels(keying_set: KeyingSet, owner: Owner) -> list[_Channel]:
    context = current_context()
    # A built-in set lists the channels of the selection, and in 5.2 fails outside any area.
    area = context.area or next(iter(context.screen.areas if context.screen else ()), None)
    chosen = "selected_objects" if isinstance(owner, Object) else "selected_pose_bones"
    with context.temp_override(area=area, **{chosen: [owner]}):
        try:
            keying_set.refresh()
        except RuntimeError:
            raise RotationError(
                f'Auto Keying cannot use the keying set "{keying_set.bl_label}" here; '
                "choose another, or turn off Only Active Keying Set"
            ) from None
    paths = keying_set.paths
    return [(p.id, p.data_path, -1 if p.use_entire_array else p.array_index) for p in paths if p.id]


def _has_key(owner: Owner, frame: float) -> bool:
    curves = compat.action_curves(object_of(owner).animation_data)
    return any(abs(key.co.x - frame) < 0.01 for curve in curves for key in curve.keyframe_points)
