"""What Bone to Axis expects: that nothing looks different, and the bone rotates about the axis."""

from collections.abc import Collection

import numpy as np
from bpy.types import Object, PoseBone

from ...core.rotation import rotation_matrix
from ...core.vectors import Floats, affine
from ..animation.fcurves import keyed_or_driven_paths
from ..journal import temporary_changes
from ..origins import bone_poses
from ..result import Owner, Result, add_message, object_of
from ..stubs import not_none
from ..transforms.bone_hierarchy import hierarchy_of
from . import future_poses
from .causes import names_of, when
from .comparison import Watch
from .expectations import stays
from .measurement import Measurement, Subject
from .subjects import subjects_around, subjects_of

_BONE_NOISE = 100.0
"""Edit bones store a roll and two ends in 32 bits, which rounds every bone's matrix again."""


_TRIAL_ANGLE = 0.1
"""In radians. It is small, so that a bone whose limits allow some rotation passes."""


class BoneCheck:
    """Bone to Axis also expects that the bone can rotate about its new Y axis."""

    def __init__(self, rig: Object, name: str, *, in_edit_mode: bool) -> None:
        self._rig = rig
        self._name = name
        self._in_edit_mode = in_edit_mode
        subjects = []
        if not in_edit_mode:  # Edit Mode has no pose to measure.
            subjects = subjects_of(list(not_none(rig.pose).bones), [])
            subjects += [each for each in subjects_around([rig]) if each.owner != rig]
        self._watch = Watch(subjects, over_time=True, noise=_BONE_NOISE)

    def report(self, disconnected: Collection[str], result: Result, *, has_moved: bool) -> None:
        """Add the warnings. `disconnected` names the bones that the action had to disconnect."""
        bone = not_none(self._rig.pose).bones.get(self._name)
        if bone is None:  # A bone that is new in Edit Mode has no pose yet.
            return
        change = self._what_has_changed(bone)
        messages = [change, self._why_it_cannot_rotate(bone)]
        if has_moved and change is None:  # Otherwise the user has been told to undo.
            unplayed = future_poses.unplayed_actions_of(bone, disconnected, self._in_edit_mode)
            messages += unplayed or [future_poses.why_controls_act_differently(bone)]
        for message in filter(None, messages):
            add_message(result.warnings, self._rig, message)
        self._watch.note_what_was_not_played(result)

    def _what_has_changed(self, bone: PoseBone) -> str | None:
        """Return a warning if a pose or another object looks different, and otherwise None."""
        found = self._watch.mismatches(stays)
        bones = [each for each in found if isinstance(each.owner, PoseBone)]
        remedy = "undo, and add a new bone for the hinge"
        if bones:
            change = f"the pose of {names_of(bones)} has changed{when(bones[0])}"
            if _is_animated(bone):
                cause = f'the keys or drivers of "{bone.name}", which now act about the new axis'
            else:
                cause = _controller_of(bones[0].owner) or "keyframes, or an uneven scale"
            return f"{change} because of {cause}; {remedy}"
        if found:
            cause = f'{names_of(found)} depends on where "{bone.name}" is'
            return f"{cause}, and has moved or changed shape{when(found[0])}; {remedy}"
        return None

    def _why_it_cannot_rotate(self, bone: PoseBone) -> str | None:
        """Return why the bone cannot serve as a hinge, or None if it can."""
        message = future_poses.why_bone_is_held(bone, self._in_edit_mode)
        if message or self._in_edit_mode:
            return message
        cause = _controller_of(bone)
        if cause is None:
            return None
        if self._rotates_about_y(bone, _TRIAL_ANGLE) or self._rotates_about_y(bone, -_TRIAL_ANGLE):
            return None
        return f'{cause} keeps "{bone.name}" from rotating about its Y axis; change or disable it'

    def _rotates_about_y(self, bone: PoseBone, angle: float) -> bool:
        """Rotate the bone's channels for a moment, and return whether the bone follows them."""
        watch = Watch([Subject(bone, check_transform=True)], noise=_BONE_NOISE)
        basis = np.array(bone.matrix_basis, np.float64)
        scale = affine(np.diag(np.array(bone.scale, np.float64)), np.zeros(3))
        rotation = affine(rotation_matrix((0, 1, 0), angle), np.zeros(3))
        step = np.linalg.pinv(scale) @ rotation @ scale  # A bone scales before it rotates.
        rest = np.array(bone.bone.matrix_local, np.float64)
        in_rest_space = rest @ step @ np.linalg.inv(rest)

        def expected_motion(_bone: Owner, before: Measurement, _after: Measurement) -> Floats:
            return before.matrices @ in_rest_space @ np.linalg.pinv(before.matrices)

        with temporary_changes() as trial:
            bone_poses.set_bases(self._rig, {bone.name: basis @ step}, trial)
            return not watch.mismatches(expected_motion)


def _controller_of(bone: Owner) -> str | None:
    """Return the name of the constraint or the driver that can override the bone, if any."""
    return hierarchy_of([bone]).controllers.get(0)


def _is_animated(bone: PoseBone) -> bool:
    prefix = f"{bone.path_from_id()}."
    return any(path.startswith(prefix) for path in keyed_or_driven_paths(object_of(bone)))
