"""The tree of some pose bones, in one armature or in several."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from bpy.types import KinematicConstraint, Object, PoseBone, SplineIKConstraint
from mathutils import Matrix

from ...core.checks import RotationError
from ...core.vectors import Floats, affine, unit
from ..result import Owner, object_of
from ..stubs import not_none, untyped
from . import evaluation
from .channels import TRANSFORM_PATHS, Channels
from .constraints import active_constraints
from .hierarchy import Hierarchy
from .object_hierarchy import ObjectHierarchy


def hierarchy_of(owners: Sequence[Owner]) -> Hierarchy:
    """The owners are all objects or all bones."""
    return (BoneHierarchy if isinstance(owners[0], PoseBone) else ObjectHierarchy)(untyped(owners))


class BoneHierarchy(Hierarchy):
    noise = 10.0  # Blender multiplies its way down the chain in float32.

    def __init__(self, bones: Sequence[PoseBone]) -> None:
        super().__init__(bones)
        self._bones: list[PoseBone] = untyped(self.owners)
        self._rigs = list(dict.fromkeys(map(object_of, bones)))
        evaluation.ensure_evaluated(self._rigs)
        for rig in self._rigs:
            if untyped(rig.data).pose_position == "REST":
                raise RotationError(f'"{rig.name}" is in Rest Position; switch to Pose Position')
        self._trace()
        self.levels = self._sort()
        self.channels = Channels(self._bones)
        self.parent_spaces, self.location_spaces = self.measure_parent_spaces(
            list(range(len(self._bones)))
        )

    def _trace(self) -> None:
        overriders = {bone: cause for rig in self._rigs for bone, cause in _overriders(rig)}
        # One armature can hang from another, by way of any objects.
        holders: dict[Object, list[int]] = {}
        for rig in self._rigs:
            above = set(ObjectHierarchy([rig]).objects[1:]) if len(self._rigs) > 1 else set()
            holders[rig] = [row for row, b in enumerate(self._bones) if object_of(b) in above]

        for row, bone in enumerate(self._bones):  # The list grows as sources are found.
            if bone in overriders:
                self.controllers[row] = overriders[bone]
            sources = [self.row_of(each) for each in _targets(bone, self._rigs)]
            outside = holders[object_of(bone)]
            if bone.parent:
                sources.append(parent := self.row_of(bone.parent))
                if bone.bone.use_inherit_rotation:
                    self.rigid_parents[row] = parent
                elif not outside:
                    self.position_parents[row] = parent
            if sources or outside:
                self.dependencies[row] = sources + outside

    def pin_motions(self, row: int) -> Callable[[Floats], tuple[Floats, Floats]]:
        return lambda motions: (np.broadcast_to(np.eye(4), motions.shape), motions)

    def measure_parent_spaces(self, rows: list[int]) -> tuple[Floats, Floats]:
        found = np.empty((2, len(rows), 4, 4))
        if rows:
            with evaluation.evaluated(self._rigs, replay=False):
                for i, row in enumerate(rows):
                    bone = self._bones[row]
                    found[:, i] = np.array(object_of(bone).matrix_world) @ _frames(bone)
        return found[0], found[1]

    def measure_world_matrices(self, rows: list[int]) -> Floats:
        if not rows:
            return np.empty((0, 4, 4))
        with evaluation.evaluated(self._rigs, replay=False):
            pairs = [(object_of(self._bones[r]).matrix_world, self._bones[r].matrix) for r in rows]
            worlds: Floats = np.matmul(*np.array(pairs, np.float64).swapaxes(0, 1))
            return worlds


def _frames(bone: PoseBone) -> Floats:
    """The frame and the place in the armature, asked of Blender, which knows what is inherited."""
    rest, parent = bone.bone, bone.parent
    above = parent and {
        "parent_matrix": parent.matrix,
        "parent_matrix_local": parent.bone.matrix_local,
    }

    def posed(location: Floats) -> Floats:
        basis = Matrix.Translation(location.tolist())
        found = rest.convert_local_to_pose(basis, rest.matrix_local, **untyped(above or {}))
        return np.array(found, np.float64)

    frame = posed(np.zeros(3))
    if rest.inherit_scale == "ALIGNED":  # The parent's scale then acts after the rotation.
        frame[:3, :3] = unit(frame[:3, :3].T).T
    head, step = frame[:3, 3], 1024.0  # A long step keeps the head's rounding out of it.
    moves = np.array([posed(step * way)[:3, 3] - head for way in np.eye(3)]) / step
    return np.array([frame, affine(moves.T, head)])


def _targets(bone: PoseBone, rigs: list[Object]) -> Iterator[PoseBone]:
    for constraint in active_constraints(bone):
        for holder in (constraint, *getattr(constraint, "targets", ())):
            rig, name = getattr(holder, "target", None), getattr(holder, "subtarget", "")
            if rig in rigs and (target := not_none(not_none(rig).pose).bones.get(name)):
                yield target


def _overriders(rig: Object) -> Iterator[tuple[PoseBone, str]]:
    drivers = rig.animation_data.drivers if rig.animation_data else ()
    driven = {driver.data_path for driver in drivers if not driver.mute}
    for bone in not_none(rig.pose).bones:
        for name in TRANSFORM_PATHS if driven else ():
            if hasattr(bone, name) and bone.path_from_id(name) in driven:
                yield bone, f"the driver on {name}"
        for constraint in active_constraints(bone):
            yield bone, f'the constraint "{constraint.name}"'
            if isinstance(constraint, KinematicConstraint | SplineIKConstraint):
                own = getattr(constraint, "use_tail", True)
                above: list[PoseBone] = untyped(bone).parent_recursive
                for link in above[
                    : constraint.chain_count - own if constraint.chain_count else None
                ]:
                    yield link, f'the constraint "{constraint.name}" of "{bone.name}"'
