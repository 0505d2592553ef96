"""The hierarchy of some pose bones, which may be in several armatures.

What a bone inherits depends on several of its settings. So its parent space is not computed here,
but is read from Blender. `hierarchy` explains rows, parent spaces and location spaces.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from bpy.types import Constraint, KinematicConstraint, Object, PoseBone, SplineIKConstraint
from mathutils import Matrix

from ...core.checks import RotationError
from ...core.vectors import Floats, affine, unit_columns
from ..result import Owner, object_of
from ..stubs import not_none, untyped
from . import evaluation
from .channels import TRANSFORM_PATHS, Channels
from .constraints import active_constraints, target_holders
from .controllers import drivers_of
from .hierarchy import Hierarchy, SpaceMotions
from .object_hierarchy import ObjectHierarchy

_PROBE_DISTANCE = 1024.0
"""A location this large is measured with little of the rounding of the bone's own position."""


def hierarchy_of(owners: Sequence[Owner]) -> Hierarchy:
    """Return the hierarchy of owners that are all objects or all pose bones."""
    if isinstance(owners[0], PoseBone):
        return BoneHierarchy(untyped(owners))
    return ObjectHierarchy(untyped(owners))


class BoneHierarchy(Hierarchy):
    """The given pose bones, their parents, and the bones that their constraints point at.

    Raises `RotationError` if an armature is in Rest Position, where poses have no effect.
    """

    noise = 10.0
    """Tolerances are this many times wider, because Blender multiplies the matrices down a chain of
    bones in 32 bits."""

    def __init__(self, bones: Sequence[PoseBone]) -> None:
        super().__init__(bones)
        self._bones: list[PoseBone] = untyped(self.owners)
        self._armatures = list(dict.fromkeys(map(object_of, bones)))
        evaluation.ensure_evaluated(self._armatures)
        for armature in self._armatures:
            if untyped(armature.data).pose_position == "REST":
                raise RotationError(
                    f'"{armature.name}" is in Rest Position; switch it to Pose Position'
                )
        self._find_dependencies()
        self.levels = self._sort_into_levels()
        self.channels = Channels(self._bones)
        all_rows = list(range(len(self._bones)))
        self.parent_spaces, self.location_spaces = self.measure_parent_spaces(all_rows)

    def position_follower(self, row: int) -> SpaceMotions:
        """Return a function from the parent's motions to those of the row's two spaces.

        Those are its parent space and its location space. Among bones, only one without Inherit
        Rotation follows its parent in position alone. It keeps its orientation, while its location
        moves with the parent.
        """

        def keep_orientation(parent_motions: Floats) -> tuple[Floats, Floats]:
            return np.broadcast_to(np.eye(4), parent_motions.shape), parent_motions

        return keep_orientation

    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        parent_spaces = np.empty((len(rows), 4, 4))
        location_spaces = np.empty((len(rows), 4, 4))
        if rows:
            with evaluation.evaluated(self._armatures, replay=False):
                for i, row in enumerate(rows):
                    bone = self._bones[row]
                    armature_world = np.array(object_of(bone).matrix_world)
                    parent_space, location_space = _spaces_in_armature(bone)
                    parent_spaces[i] = armature_world @ parent_space
                    location_spaces[i] = armature_world @ location_space
        return parent_spaces, location_spaces

    def measure_world_matrices(self, rows: list[int]) -> Floats:
        if not rows:
            return np.empty((0, 4, 4))
        bones = [self._bones[row] for row in rows]
        with evaluation.evaluated(self._armatures, replay=False):
            armature_worlds = np.array([object_of(bone).matrix_world for bone in bones], np.float64)
            worlds: Floats = armature_worlds @ np.array([bone.matrix for bone in bones], np.float64)
            return worlds

    def _find_dependencies(self) -> None:
        """Add all the bones that the given ones depend on."""
        controllers: dict[PoseBone, str] = {}
        for armature in self._armatures:
            controllers.update(_controlled_bones(armature))
        rows_above = {armature: self._rows_above(armature) for armature in self._armatures}

        for row, bone in enumerate(self._bones):  # The list grows as dependencies are found.
            if bone in controllers:
                self.controllers[row] = controllers[bone]
            dependencies = [self.row_of(each) for each in _target_bones(bone, self._armatures)]
            in_other_armatures = rows_above[object_of(bone)]
            if bone.parent:
                parent_row = self.row_of(bone.parent)
                dependencies.append(parent_row)
                if bone.bone.use_inherit_rotation:
                    self.rigid_parents[row] = parent_row
                elif not in_other_armatures:
                    self.position_parents[row] = parent_row
            if dependencies or in_other_armatures:
                self.dependencies[row] = dependencies + in_other_armatures

    def _rows_above(self, armature: Object) -> list[int]:
        """Return the given bones of other armatures that this armature object depends on."""
        if len(self._armatures) == 1:
            return []
        above = set(ObjectHierarchy([armature]).objects) - {armature}
        return [row for row, bone in enumerate(self._bones) if object_of(bone) in above]


def _spaces_in_armature(bone: PoseBone) -> tuple[Floats, Floats]:
    """Return the bone's parent space and location space, relative to the armature object."""
    parent_space = _pose_with_location(bone, np.zeros(3))
    if bone.bone.inherit_scale == "ALIGNED":
        # The parent's scale then acts along the bone's own axes, like the bone's own scale.
        parent_space[:3, :3] = unit_columns(parent_space[:3, :3])

    head = parent_space[:3, 3]
    location_axes = np.empty((3, 3))
    for i, direction in enumerate(np.eye(3)):
        moved_head = _pose_with_location(bone, _PROBE_DISTANCE * direction)[:3, 3]
        location_axes[:, i] = (moved_head - head) / _PROBE_DISTANCE
    return parent_space, affine(location_axes, head)


def _pose_with_location(bone: PoseBone, location: Floats) -> Floats:
    """Return the matrix that the bone would have with this location, and no rotation or scale."""
    parent_matrices = {}
    if bone.parent:
        parent_matrices["parent_matrix"] = bone.parent.matrix
        parent_matrices["parent_matrix_local"] = bone.parent.bone.matrix_local
    basis = Matrix.Translation(location.tolist())
    rest = bone.bone
    pose = rest.convert_local_to_pose(basis, rest.matrix_local, **untyped(parent_matrices))
    return np.array(pose, np.float64)


def _target_bones(bone: PoseBone, armatures: list[Object]) -> Iterator[PoseBone]:
    """Yield the bones of these armatures that the bone's constraints point at."""
    for constraint in active_constraints(bone):
        for holder in target_holders(constraint):
            target = getattr(holder, "target", None)
            if target in armatures:
                bones = not_none(not_none(target).pose).bones
                if target_bone := bones.get(getattr(holder, "subtarget", "")):
                    yield target_bone


def _controlled_bones(armature: Object) -> Iterator[tuple[PoseBone, str]]:
    """Yield each bone that has a controller, with the words for that controller."""
    driven_paths = {driver.data_path for driver in drivers_of(armature) if not driver.mute}
    for bone in not_none(armature.pose).bones:
        if driven_paths:
            for name in sorted(TRANSFORM_PATHS):
                if hasattr(bone, name) and bone.path_from_id(name) in driven_paths:
                    yield bone, f"the driver on {name}"
        for constraint in active_constraints(bone):
            yield bone, f'the constraint "{constraint.name}"'
            for ancestor in _ancestors_in_ik_chain(bone, constraint):
                yield ancestor, f'the constraint "{constraint.name}" of "{bone.name}"'


def _ancestors_in_ik_chain(bone: PoseBone, constraint: Constraint) -> list[PoseBone]:
    """Return the bones above this one that its constraint poses, if that is an IK constraint."""
    if not isinstance(constraint, KinematicConstraint | SplineIKConstraint):
        return []
    ancestors: list[PoseBone] = untyped(bone).parent_recursive
    if constraint.chain_count == 0:  # The chain then goes all the way to the root.
        return ancestors
    if getattr(constraint, "use_tail", True):  # The bone itself is then the chain's first link.
        return ancestors[: constraint.chain_count - 1]
    return ancestors[: constraint.chain_count]
