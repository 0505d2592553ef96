"""Keep an armature's pose as it looks, while one bone gets a new head and new axes.

The change to that bone is a rigid 4x4 `step`, by which its matrix is multiplied from the right, at
rest and in the pose alike. A bone's *basis* is its location, rotation and scale as one matrix.
"""

import numpy as np
from bpy.types import Object, PoseBone

from ...core.vectors import Floats
from ..journal import Journal
from ..stubs import not_none, untyped
from ..transforms import evaluation
from ..transforms.bulk_properties import to_mathutils
from ..transforms.channels import set_basis

_ROUNDING = 1e-5
"""How far float32 rounding can change a basis: in radians, or as a share of the bone's length."""


def posed_matrix(armature: Object, name: str) -> Floats | None:
    """Return a bone's evaluated matrix in the armature's space, or None if it does not exist."""
    with evaluation.evaluated([armature], replay=False):
        bone = not_none(armature.pose).bones.get(name)
        if bone is None:
            return None
        return np.array(bone.matrix, np.float64)


def bases_after(bone: PoseBone, step: Floats) -> dict[str, Floats]:
    """Return the bases, by bone name, that the bone and its children will need after the step."""
    no_step = np.eye(4)
    bases = {bone.name: _basis_after(bone, step, parent_step=no_step)}
    for child in bone.children:
        bases[child.name] = _basis_after(child, no_step, parent_step=step)
    return bases


def set_bases(armature: Object, bases: dict[str, Floats], journal: Journal) -> None:
    """Give the named bones these bases. Channels that would change only by rounding are kept."""
    for name, basis in bases.items():
        bone = not_none(armature.pose).bones[name]
        rotation_change = np.array(bone.matrix_basis)[:3, :3] - basis[:3, :3]
        # The basis of a connected bone leaves out its location, which counts once it is set free.
        location_change = np.array(bone.location) - basis[:3, 3]
        if np.abs(rotation_change).max() > _ROUNDING:
            set_basis(bone, basis, journal)
        elif np.abs(location_change).max() > _ROUNDING * bone.length:
            journal.set(bone, "location", basis[:3, 3])


def _basis_after(bone: PoseBone, step: Floats, parent_step: Floats) -> Floats:
    """Return the basis that keeps the bone's pose, after these steps of it and of its parent."""
    no_step = np.eye(4)
    pose = _convert(bone, np.array(bone.matrix_basis), no_step, no_step, to_basis=False)
    return _convert(bone, pose @ step, step, parent_step, to_basis=True)


def _convert(
    bone: PoseBone, matrix: Floats, step: Floats, parent_step: Floats, *, to_basis: bool
) -> Floats:
    """Convert a basis to a pose matrix or back, as if the steps had been made already.

    Blender's own conversion is used, because it knows all the ways to inherit from a parent.
    """
    parent_matrices = {}
    if bone.parent:
        parent_pose = np.array(bone.parent.matrix, np.float64)
        parent_matrices = {
            "parent_matrix": to_mathutils(parent_pose @ parent_step),
            "parent_matrix_local": to_mathutils(_rest_matrix(bone.parent) @ parent_step),
        }
    rest = to_mathutils(_rest_matrix(bone) @ step)
    converted = untyped(bone.bone).convert_local_to_pose(
        to_mathutils(matrix), rest, **parent_matrices, invert=to_basis
    )
    return np.array(converted, np.float64)


def _rest_matrix(bone: PoseBone) -> Floats:
    return np.array(not_none(bone.bone).matrix_local, np.float64)
