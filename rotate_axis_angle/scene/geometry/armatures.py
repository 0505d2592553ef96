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
from .edit_bones import SHEARED, EditBones
from .local_rotation import LocalRotation


class BoneEnds(PointSet):
    data: Armature
    noun = "armature"

    @classmethod
    def shear_damage(cls, obj: Object) -> str:
        return SHEARED

    def turn(self, turn: LocalRotation, scope: Scope, journal: Journal) -> str | None:
        scope = Scope(scope.selected_only, scope.islands and self.data.is_editmode)
        whole_rig = not (self.data.is_editmode or scope.selected_only)
        with modes.editing(self.data):
            super().turn(turn, scope, journal)
        return self._turn_root_locations(turn, journal) if whole_rig else None

    def positions(self) -> Singles:
        return EditBones(self.data).ends.reshape(-1, 3)

    def has_selection(self) -> bool:
        return any((b.select_head or b.select_tail) and _is_free(b) for b in self.data.edit_bones)

    def selected(self) -> Bools:
        bones = self.data.edit_bones
        flags = np.stack(
            [read_array(bones, name, bool) for name in ("select_head", "select_tail")], -1
        )
        flags |= read_array(bones, "select", bool)[:, None]
        flags &= np.array([_is_free(bone) for bone in bones], bool)[:, None]
        snapshot = EditBones(self.data)
        parents, children = snapshot.joints.T
        flags[parents[flags[children, 0]], 1] = True
        flags[snapshot.locked] = False
        flags[parents[snapshot.locked[children]], 1] = False
        flags[children, 0] = flags[parents, 1]
        return flags.ravel()

    def edges(self) -> Ints:
        snapshot = EditBones(self.data)
        along = np.arange(2 * len(snapshot.names)).reshape(-1, 2)
        return np.concatenate([along, 2 * snapshot.joints + (1, 0)])

    def active_point(self) -> Floats | None:
        bone = self.data.edit_bones.active
        if bone is None:
            return None
        return np.array(bone.tail if bone.select_tail and not bone.select_head else bone.head)

    def move(self, turn: LocalRotation, journal: Journal) -> None:
        snapshot = EditBones(self.data)
        points = snapshot.ends.reshape(-1, 3)
        ends = turn.moved(points).reshape(-1, 2, 3)
        parents, children = snapshot.joints.T
        ends[children, 0] = ends[parents, 1]
        rigid = turn.among(len(points)).reshape(-1, 2).all(axis=1)
        snapshot.place(ends, rigid, snapshot.axes[..., 2] @ turn.linear.T, journal)

    def _turn_root_locations(self, turn: LocalRotation, journal: Journal) -> str | None:
        """Without Local Location, a root bone is moved along the armature's axes, not its own."""
        if self.obj.pose is None:
            return None
        paths, keyed = keyed_or_driven_paths(self.obj), []
        for bone in self.obj.pose.bones:
            if bone.parent or not_none(bone.bone).use_local_location:
                continue
            journal.set(bone, "location", turn.linear @ np.array(bone.location))
            if bone.path_from_id("location") in paths:
                keyed.append(bone.name)
        if not keyed:
            return None
        return f"the keyed location of {quoted_names(keyed)} has not turned; enable Local Location"


def _is_free(bone: EditBone) -> bool:
    groups = bone.collections
    shown = not groups or any(group.is_visible_effectively for group in groups)
    return shown and not (bone.hide or bone.lock)
