"""Replace the drives of hinges with keyframes, because exporters leave drivers out.

By default, exporters make a separate clip of each action, and only one clip plays at a time. So the
baked hinges share one action with each other and with the hinge that they follow, where they can.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from bpy.types import Action, Object, Scene

from ...core.motion.timing import require_frame_range
from .. import compat
from ..animation import baked_keys, fcurves, splicing
from ..animation.angle_sampler import AngleSampler
from ..animation.hinge_motion import HingeMotion, motion_of
from ..animation.keyframes import Keys
from ..journal import Journal
from ..libraries import why_read_only
from ..result import Result, add_message
from ..stubs import current_context, not_none
from ..transforms import evaluation, hinge_drives
from ..transforms.hinges import ANGLE_INDEX, ANGLE_PATH, own_mounts
from .drive_hinge import BAKE_BEFORE_EXPORT, require_hinge
from .remove_shear import remove_shear

_SEVERAL_ACTIONS = (
    "the scene has several actions, which are exported as separate clips; to play them together, "
    "set the Animation Mode of glTF to Active Actions Merged, or turn off NLA Strips and "
    "All Actions for FBX"
)
_NLA_STRIPS = (
    "the scene has NLA strips, which are exported as separate clips; to play them together, "
    "set the Animation Mode of glTF to Scene and turn off Split Animation by Object, or turn off "
    "NLA Strips and All Actions for FBX"
)


def bake_drives(
    hinges: Sequence[Object], frame_start: int, frame_end: int, journal: Journal
) -> Result:
    """Key each driven hinge from `frame_start` to `frame_end`, and remove its drive.

    The result's `rotated` lists the hinges that were baked.
    """
    require_frame_range(frame_start, frame_end)
    for hinge in hinges:
        require_hinge(hinge)

    result = Result()
    new_keys = {}
    # Every motion is read before any is changed, so the order of the hinges does not matter.
    with AngleSampler() as sampler:
        for hinge in hinges:
            if _has_only_keyframes(hinge):
                result.notes[hinge] = "it plays from keyframes already, so it needs no baking"
            elif reason := _why_not_bakeable(hinge):
                result.skipped[hinge] = reason
            else:
                motion = motion_of(hinge, sampler)
                start, end = _keyframe_range(hinge, frame_start, frame_end)
                new_keys[hinge] = baked_keys.keys_for(motion, start, end)
                if _outruns_exporters(motion, start, end):
                    result.notes[hinge] = (
                        "it makes half a turn or more in one frame, and exporters keep only whole "
                        "frames; raise the frame rate before you bake, or lower the speed"
                    )

    _write_keyframes(new_keys, result, journal)
    if note := _why_several_clips(current_context().scene):
        for hinge in new_keys:
            add_message(result.notes, hinge, note)
    for hinge in _driven_neighbors(list(new_keys)):
        if hinge not in result.skipped:
            add_message(result.notes, hinge, BAKE_BEFORE_EXPORT)
    remove_shear([*new_keys, *own_mounts(list(new_keys))], result, journal)
    for hinge in new_keys:
        hinge_drives.remove(hinge, journal)
    result.rotated = list(new_keys)
    return result


def _write_keyframes(new_keys: dict[Object, Keys], result: Result, journal: Journal) -> None:
    """Insert the keyframes. A hinge without an action gets a slot in that of its leader."""
    leaders = {hinge: hinge_drives.chain(hinge) for hinge in new_keys}
    all_leaders = [leader for chain in leaders.values() for leader in chain]
    common_action = _first_local_action([*all_leaders, *new_keys])
    for hinge, keys in new_keys.items():
        animation = not_none(hinge.animation_data)
        action = _first_local_action(leaders[hinge]) or common_action
        if action and animation.action is None:
            compat.join_action(hinge, action, journal)
        fcurves.make_action_single_user(hinge, journal)
        if lost_count := splicing.splice(hinge, ANGLE_PATH, ANGLE_INDEX, keys, journal):
            result.warnings[hinge] = splicing.replaced_keyframes_warning(lost_count)
        common_action = common_action or animation.action


def _first_local_action(objects: Iterable[Object]) -> Action | None:
    """Return the first of the objects' actions that can be edited, or None."""
    for obj in objects:
        action = obj.animation_data and obj.animation_data.action
        if action and not fcurves.is_from_library(action):
            return action
    return None


def _why_several_clips(scene: Scene) -> str | None:
    """Return why a default export would split up the scene's animation, or None if it would not."""
    if any(fcurves.strip_paths(obj) for obj in scene.objects):
        return _NLA_STRIPS
    actions = {obj.animation_data.action for obj in scene.objects if obj.animation_data}
    if len(actions - {None}) > 1:
        return _SEVERAL_ACTIONS
    return None


def _has_only_keyframes(hinge: Object) -> bool:
    return hinge_drives.driver_of(hinge) is None and ANGLE_PATH in fcurves.animated_paths(hinge)


def _why_not_bakeable(hinge: Object) -> str | None:
    """Return why the hinge's drive cannot be replaced by keyframes, or None."""
    driver = hinge_drives.driver_of(hinge)
    if driver is None:
        return "it has no drive to bake; use Spin or Couple first"
    if reason := why_read_only(hinge):
        return f"it is {reason}"
    if hinge_drives.is_foreign(hinge):
        return (
            "it has a driver of your own, which baking would delete; "
            "use Object > Animation > Bake Action for that"
        )
    if hinge_drives.drive_of(hinge) is None:
        return "the hinge that it followed has been deleted; couple it to another one"
    if driver.mute:
        return "its driver is muted, so there is no motion to bake; unmute it in the Drivers editor"
    if reason := fcurves.why_keys_would_not_play(hinge, [ANGLE_PATH]):
        return reason
    if curve := fcurves.find(hinge, ANGLE_PATH).get(ANGLE_INDEX):
        return fcurves.why_protected([curve])
    return None


def _keyframe_range(hinge: Object, frame_start: int, frame_end: int) -> tuple[int, int]:
    """Return the frames whose keyframes play in this range. Time Stretching makes them differ."""
    render = evaluation.scene_of(hinge).render
    stretch = render.frame_map_old / render.frame_map_new
    start = math.floor(frame_start * stretch)
    end = math.ceil(frame_end * stretch)
    require_frame_range(start, end)
    return start, end


def _outruns_exporters(motion: HingeMotion, start: int, end: int) -> bool:
    """Return whether a player that takes the shortest way between frames would go the wrong way."""
    angles = motion.angles(np.arange(start, end + 1, dtype=np.float64))
    return bool(np.abs(np.diff(angles)).max() >= math.pi)


def _driven_neighbors(baked: list[Object]) -> list[Object]:
    """Return the hinges that keep a drive, and that follow one of these or are followed by one."""
    neighbors: list[Object] = []
    for hinge in baked:
        neighbors += hinge_drives.followers(hinge)
        if (drive := hinge_drives.drive_of(hinge)) and drive.source:
            neighbors.append(drive.source)
    already_baked = set(baked)
    return [
        hinge
        for hinge in dict.fromkeys(neighbors)
        if hinge not in already_baked and hinge_drives.drive_of(hinge)
    ]
