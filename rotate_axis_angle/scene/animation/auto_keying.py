"""Auto Keying, by the rules of Blender's own Rotate."""

from collections.abc import Sequence
from typing import Any

from bpy.types import KeyingSet, Object, Scene

from ...core.checks import RotationError
from .. import compat
from ..libraries import read_only
from ..stubs import current
from ..transforms.channels import TRANSFORM_PATHS, rotation_path


def is_on(scene: Scene) -> bool:
    return bool(scene.tool_settings.use_keyframe_insert_auto)


def insert_keys(scene: Scene, objects: Sequence[Object], shifted: set[Object]) -> None:
    """Key the objects at the current frame. `shifted` are those whose location changed."""
    tools = scene.tool_settings
    preferences = current().preferences
    edit = preferences.edit
    options = {
        name
        for name, wanted in (
            ("INSERTKEY_NEEDED", edit.use_auto_keyframe_insert_needed),
            ("INSERTKEY_VISUAL", edit.use_visual_keying),
            ("INSERTKEY_CYCLE_AWARE", tools.use_keyframe_cycle_aware),
            ("INSERTKEY_REPLACE", tools.auto_keying_mode == "REPLACE_KEYS"),
        )
        if wanted
    }
    objects = [obj for obj in objects if not read_only(obj)]
    if "INSERTKEY_REPLACE" in options:
        objects = [obj for obj in objects if _has_key(obj, scene.frame_current_final)]

    keying_set = tools.use_keyframe_insert_keyingset and scene.keying_sets_all.active
    if keying_set:
        channels = _keying_set_channels(keying_set, objects)
    else:
        channels = []
        for obj in objects:
            paths = ["location", rotation_path(obj.rotation_mode), "scale"]
            if "INSERTKEY_NEEDED" in options:
                paths = paths[:2] if obj in shifted else paths[1:2]
            if edit.use_keyframe_insert_available:
                curves = compat.action_curves(obj.animation_data)
                channels += [
                    (obj, c.data_path, c.array_index) for c in curves if c.data_path in paths
                ]
            else:
                channels += [(obj, path, -1) for path in paths]

    for owner, path, index in channels:
        owner.keyframe_insert(
            path,
            index=index,
            frame=scene.frame_current_final,
            group="Object Transforms" if path in TRANSFORM_PATHS else "",
            options=options,
            keytype=tools.keyframe_type,
        )


def _keying_set_channels(
    keying_set: KeyingSet, objects: Sequence[Object]
) -> list[tuple[Any, str, int]]:
    if not objects:
        return []
    context = current()
    # A built-in set lists the channels of the selection, and in 5.2 fails outside any area.
    area = context.area or next(iter(context.screen.areas if context.screen else ()), None)
    with context.temp_override(area=area, selected_objects=objects):
        try:
            keying_set.refresh()
        except RuntimeError:
            raise RotationError(
                f'Auto Keying cannot use the keying set "{keying_set.bl_label}" here; '
                "choose another, or turn off Only Active Keying Set"
            ) from None
    paths = [path for path in keying_set.paths if path.id]
    return [(p.id, p.data_path, -1 if p.use_entire_array else p.array_index) for p in paths]


def _has_key(obj: Object, frame: float) -> bool:
    curves = compat.action_curves(obj.animation_data)
    return any(abs(key.co.x - frame) < 0.01 for curve in curves for key in curve.keyframe_points)
