"""An armature's pose, and how to keep it while one bone gets a new frame."""

import numpy as np
from bpy.types import Object, PoseBone

from ...core.vectors import Floats
from ..journal import Journal
from ..stubs import not_none, untyped
from ..transforms import evaluation
from ..transforms.bulk_properties import to_mathutils

_CHANNELS = ("location", "rotation_quaternion", "rotation_euler", "rotation_axis_angle", "scale")
_NOISE = 1e-5


def posed_and_rest(armature: Object) -> dict[str, tuple[Floats, Floats]]:
    """Each bone's evaluated matrix and its matrix at rest, in the armature's space."""
    with evaluation.evaluated([armature], replay=False):
        return {bone.name: _matrices(bone) for bone in not_none(armature.pose).bones}


def bases_after(bone: PoseBone, step: Floats) -> dict[str, Floats]:
    """The channels, as matrices, that keep a bone and its children deforming as they do.

    The bone's frame is about to be multiplied by a rigid `step`, at rest and in the pose alike.
    """
    bases = {bone.name: _basis(bone, step, np.eye(4))}
    return bases | {child.name: _basis(child, np.eye(4), step) for child in bone.children}


def set_bases(armature: Object, bases: dict[str, Floats], journal: Journal) -> None:
    """Change no more channels than need be."""
    for name, basis in bases.items():
        bone = not_none(armature.pose).bones[name]
        if np.abs(np.array(bone.matrix_basis)[:3, :3] - basis[:3, :3]).max() > _NOISE:
            for channel in _CHANNELS:
                journal.keep(bone, channel)
            bone.matrix_basis = to_mathutils(basis)
        elif np.abs(np.array(bone.location) - basis[:3, 3]).max() > _NOISE * bone.length:
            journal.set(bone, "location", basis[:3, 3])


def _matrices(bone: PoseBone) -> tuple[Floats, Floats]:
    return np.array(bone.matrix, np.float64), np.array(not_none(bone.bone).matrix_local, np.float64)


def _basis(bone: PoseBone, step: Floats, parent_step: Floats) -> Floats:
    """There and back through Blender's own conversion, which knows the ways of inheriting."""

    def convert(matrix: Floats, step: Floats, parent_step: Floats, invert: bool) -> Floats:
        above = (
            [to_mathutils(m @ parent_step) for m in _matrices(bone.parent)] if bone.parent else []
        )
        options = dict(zip(("parent_matrix", "parent_matrix_local"), above, strict=False))
        rest = to_mathutils(_matrices(bone)[1] @ step)
        found = untyped(bone.bone).convert_local_to_pose(
            to_mathutils(matrix), rest, **options, invert=invert
        )
        return np.array(found, np.float64)

    unconstrained = convert(np.array(bone.matrix_basis), np.eye(4), np.eye(4), invert=False)
    return convert(unconstrained @ step, step, parent_step, invert=True)
