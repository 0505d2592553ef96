"""An armature's rest pose, whose points are the heads and tails of its bones."""

import numpy as np
from bpy.types import Armature, EditBone, Object

from ...core.vectors import Bools, Floats, Ints, Singles
from ..animation.fcurves import keyed_or_driven_paths
from ..arrays import read_array
from ..journal import Journal
from ..result import quoted_names
from ..stubs import not_none
from . import modes
from .base import PointSet, Scope
from .edit_bones import HEAD, TAIL, UNEVEN_SCALE, EditBones
from .local_rotation import LocalRotation


class BoneEnds(PointSet):
    """Point 2 i is the head of bone i, and point 2 i + 1 is its tail."""

    data: Armature
    noun = "armature"

    @classmethod
    def why_shear_harms(cls, obj: Object) -> str:
        return UNEVEN_SCALE

    def rotate(self, rotation: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        # The block below always runs in Edit Mode, so the user's own mode is read first.
        in_edit_mode = self.data.is_editmode
        with modes.editing(self.data):
            super().rotate(
                rotation, Scope(scope.selected_only, scope.islands and in_edit_mode), journal
            )
        if in_edit_mode or scope.selected_only:
            return None
        return self._rotate_root_locations(rotation, journal)

    def follow_shared_data(self, rotation: LocalRotation, journal: Journal) -> str | None:
        return self._rotate_root_locations(rotation, journal)

    def positions(self) -> Singles:
        return EditBones(self.data).ends.reshape(-1, 3)

    def has_selection(self) -> bool:
        return any(
            (bone.select_head or bone.select_tail) and _is_editable(bone)
            for bone in self.data.edit_bones
        )

    def selected(self) -> Bools:
        edit_bones = self.data.edit_bones
        selected = np.empty((len(edit_bones), 2), bool)
        selected[:, HEAD] = read_array(edit_bones, "select_head", bool)
        selected[:, TAIL] = read_array(edit_bones, "select_tail", bool)
        selected[read_array(edit_bones, "select", bool)] = True
        editable = np.array([_is_editable(bone) for bone in edit_bones], bool)
        selected[~editable] = False

        # A connected bone's head and its parent's tail are one joint. It moves if either is
        # selected, unless a bone that meets there is locked.
        bones = EditBones(self.data)
        parents, children = bones.joints.T
        selected[parents[selected[children, HEAD]], TAIL] = True
        selected[bones.locked] = False
        selected[parents[bones.locked[children]], TAIL] = False
        selected[children, HEAD] = selected[parents, TAIL]
        return selected.ravel()

    def edges(self) -> Ints:
        bones = EditBones(self.data)
        head_to_tail = np.arange(2 * len(bones.names), dtype=np.intp).reshape(-1, 2)
        parent_to_child = 2 * bones.joints + (TAIL, HEAD)
        return np.concatenate([head_to_tail, parent_to_child])

    def active_point(self) -> Floats | None:
        bone = self.data.edit_bones.active
        if bone is None:
            return None
        if bone.select_tail and not bone.select_head:
            return np.array(bone.tail)
        return np.array(bone.head)

    def rotate_points(self, rotation: LocalRotation, journal: Journal) -> None:
        bones = EditBones(self.data)
        points = bones.ends.reshape(-1, 3)
        ends = rotation.apply(points).reshape(-1, 2, 3)
        parents, children = bones.joints.T
        ends[children, HEAD] = ends[parents, TAIL]
        both_ends_rotate = rotation.mask(len(points)).reshape(-1, 2).all(axis=1)
        bones.move(ends, both_ends_rotate, bones.z_axes @ rotation.linear.T, journal)

    def _rotate_root_locations(self, rotation: LocalRotation, journal: Journal) -> str | None:
        """Rotate the pose locations that would stay behind. Return a warning if any is keyed.

        Without Local Location, the location of a root bone is along the armature's axes, which do
        not rotate with the rest pose.
        """
        if self.obj.pose is None:
            return None
        keyed_paths = keyed_or_driven_paths(self.obj)
        keyed_bones = []
        for bone in self.obj.pose.bones:
            if bone.parent or not_none(bone.bone).use_local_location:
                continue
            journal.set(bone, "location", rotation.linear @ np.array(bone.location))
            if bone.path_from_id("location") in keyed_paths:
                keyed_bones.append(bone.name)
        if not keyed_bones:
            return None
        return (
            f"the location keyframes of {quoted_names(keyed_bones)} were not rotated; "
            "undo, and enable Local Location in the bone's Relations"
        )


def _is_editable(bone: EditBone) -> bool:
    """Return whether the bone is visible and unlocked."""
    if bone.hide or bone.lock:
        return False
    collections = bone.collections
    return not collections or any(each.is_visible_effectively for each in collections)
