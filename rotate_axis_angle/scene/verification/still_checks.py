"""What Origin to Axis and Bone to Axis expect: that nothing in the scene looks different."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np
from bpy.types import Object, PoseBone

from ...core.rotation import rotation_matrix
from ...core.vectors import Floats, affine
from ..geometry.local_rotation import LocalRotation
from ..journal import Journal
from ..origins import bone_poses
from ..result import Owner, Result, add_message, object_of, quoted_names
from ..stubs import not_none
from ..transforms.bone_hierarchy import hierarchy_of
from . import suspects, unevaluated
from .causes import Causes, bone_is_animated, when
from .comparison import Mismatch, Watch
from .measurement import Subject
from .references import References
from .rigid_checks import subjects_of

_BONE_NOISE = 100.0
"""Edit bones store a roll and two ends in 32 bits, which rounds every bone's matrix again."""

_TRIAL_ANGLE = 0.1
"""In radians. It is small, so that a bone whose limits allow some rotation passes."""

_USE_A_HINGE = "use Add Hinge instead"


class OriginCheck:
    def __init__(self, changes: Mapping[Object, LocalRotation]) -> None:
        """`changes` has, for each object whose origin moves, the change to its points."""
        self._changes = changes
        self._watch = Watch(_subjects_around(changes), over_time=True)

    def report(self, result: Result) -> None:
        causes = Causes(self._changes)
        others: dict[Object, list[Mismatch]] = {}
        for mismatch in self._watch.mismatches(_stays):
            obj = object_of(mismatch.owner)
            if obj in self._changes:
                cause = causes.of_edited_shape(obj, _USE_A_HINGE)
                message = f"its shape has changed{when(mismatch)} because of {cause.name}"
                add_message(result.warnings, obj, f"{message}; undo, and {cause.remedy}")
                continue
            for changed in causes.changed_objects_used_by(obj):
                others.setdefault(changed, []).append(mismatch)

        for obj, mismatches in others.items():
            message = f"{_names(mismatches)} depends on its origin, and has moved or changed shape"
            remedy = f"undo, and {_USE_A_HINGE}"
            add_message(result.warnings, obj, f"{message}{when(mismatches[0])}; {remedy}")
        for obj, change in self._changes.items():
            unevaluated.warn_of_hidden_modifiers(obj, change, result)
            unevaluated.warn_of_what_goes_by_the_origin(obj, result)
        unevaluated.report_keys_and_attributes([obj for obj in self._changes if obj.data], result)


class BoneCheck:
    """Bone to Axis also expects that the bone can rotate about its new Y axis."""

    def __init__(self, rig: Object, name: str, *, in_edit_mode: bool) -> None:
        self._rig = rig
        self._name = name
        self._in_edit_mode = in_edit_mode
        subjects = []
        if not in_edit_mode:  # Edit Mode has no pose to measure.
            subjects = subjects_of(list(not_none(rig.pose).bones), [])
            subjects += [each for each in _subjects_around([rig]) if each.owner != rig]
        self._watch = Watch(subjects, over_time=True, noise=_BONE_NOISE)

    def report(self, disconnected: Collection[str], result: Result, *, has_moved: bool) -> None:
        bone = not_none(self._rig.pose).bones.get(self._name)
        if bone is None:  # A bone that is new in Edit Mode has no pose yet.
            return
        messages = [self._what_has_changed(bone), self._why_it_cannot_rotate(bone)]
        if has_moved:
            messages += unevaluated.unplayed_actions_of(bone, disconnected, self._in_edit_mode)
        for message in filter(None, messages):
            add_message(result.warnings, self._rig, message)

    def _what_has_changed(self, bone: PoseBone) -> str | None:
        found = self._watch.mismatches(_stays)
        bones = [each for each in found if isinstance(each.owner, PoseBone)]
        remedy = "undo, and add a new bone for the hinge"
        if bones:
            change = f"the pose of {_names(bones)} has changed{when(bones[0])}"
            if bone_is_animated(bone):
                cause = f'the keys or drivers of "{bone.name}", which now act about the new axis'
            else:
                cause = _controller_of(bones[0].owner) or "keyframes, or an uneven scale"
            return f"{change} because of {cause}; {remedy}"
        if found:
            cause = f'{_names(found)} depends on where "{bone.name}" is'
            return f"{cause}, and has moved or changed shape{when(found[0])}; {remedy}"
        return None

    def _why_it_cannot_rotate(self, bone: PoseBone) -> str | None:
        if message := unevaluated.why_bone_is_held(bone, self._in_edit_mode):
            return message
        if self._in_edit_mode or not (cause := _controller_of(bone)):
            return None
        if self._rotates_about_y(bone, _TRIAL_ANGLE) or self._rotates_about_y(bone, -_TRIAL_ANGLE):
            return None
        return f'{cause} keeps "{bone.name}" from rotating about its Y axis; change or disable it'

    def _rotates_about_y(self, bone: PoseBone, angle: float) -> bool:
        """Rotate the bone's channels for a moment, and return whether the bone follows them."""
        watch = Watch([Subject(bone, check_transform=True)], noise=_BONE_NOISE)
        basis = np.array(bone.matrix_basis, np.float64)
        scale = affine(np.diag(np.array(bone.scale, np.float64)), np.zeros(3))
        step = (
            np.linalg.pinv(scale) @ affine(rotation_matrix((0, 1, 0), angle), np.zeros(3)) @ scale
        )
        rest = np.array(bone.bone.matrix_local, np.float64)
        in_rest_space = rest @ step @ np.linalg.inv(rest)

        trial = Journal()
        try:
            bone_poses.set_bases(self._rig, {bone.name: basis @ step}, trial)
            return not watch.mismatches(
                lambda _, old, new: old.matrices @ in_rest_space @ np.linalg.pinv(old.matrices)
            )
        finally:
            trial.roll_back()


def _subjects_around(changed: Collection[Object]) -> list[Subject]:
    """Return the shapes of the changed objects, and all that depends on those objects."""
    dependents = References().dependents(changed)
    objects = sorted((each for each in dependents if isinstance(each, Object)), key=_full_name)
    others = [obj for obj in objects if obj not in changed]
    controlled = [obj for obj in others if suspects.has_controller(obj)]
    shaped = [obj for obj in objects if suspects.has_generated_shape(obj)]
    return subjects_of(controlled, suspects.sample(shaped, changed))


def _full_name(obj: Object) -> str:
    return obj.name_full


def _stays(*_: object) -> Floats:
    return np.eye(4)


def _controller_of(bone: Owner) -> str | None:
    return hierarchy_of([bone]).controllers.get(0)


def _names(mismatches: Iterable[Mismatch]) -> str:
    return quoted_names([mismatch.owner.name for mismatch in mismatches])
