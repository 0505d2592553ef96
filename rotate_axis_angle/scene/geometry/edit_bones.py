"""An armature's edit bones as arrays."""

import numpy as np
from bpy.types import Armature, Object

from ...core.checks import RotationError
from ...core.points import require_finite
from ...core.rotation import rotation_matrix
from ...core.vectors import (
    Bools,
    Floats,
    Ints,
    Singles,
    cross,
    dot,
    length,
    transform_vectors,
    unit,
)
from ..arrays import read_array, write_array
from ..journal import Journal
from . import modes

SHEARED = "its uneven scale cannot turn along, which changes its poses; apply the scale"

_SHORTEST = 2e-6
"""Blender deletes a bone of half this length on leaving Edit Mode."""


class EditBones:
    """A snapshot, taken within `modes.editing`."""

    def __init__(self, armature: Armature) -> None:
        self._armature = armature
        bones = armature.edit_bones
        self.names: list[str] = list(bones.keys())
        self._rows = {name: row for row, name in enumerate(self.names)}
        ends = [read_array(bones, name, np.float32, 3) for name in ("head", "tail")]
        self.ends: Singles = np.stack(ends, axis=1)
        """(n, 2, 3): heads and tails."""
        self.axes = _axes(armature)
        self.locked: Bools = read_array(bones, "lock", bool)
        self._rolls: Singles = read_array(bones, "roll", np.float32)
        self._connected: Bools = read_array(bones, "use_connect", bool)
        joints = [(self._rows[b.parent.name], i) for i, b in enumerate(bones) if b.parent]
        pairs = np.array(joints, np.intp).reshape(-1, 2)
        self.joints: Ints = pairs[self._connected[pairs[:, 1]]]
        """(m, 2): each connected bone's parent, and that bone."""

    def row_of(self, name: str) -> int:
        if name not in self._rows:
            raise RotationError(f'There is no bone "{name}"; choose one that the armature has')
        return self._rows[name]

    def place(self, ends: Singles, rigid: Bools, z_axes: Floats, journal: Journal) -> list[str]:
        """Move the ends, and roll the `rigid` bones to their new Z axes (n, 3).

        Other bones swing the shortest way. Returns those that had to be disconnected.
        """
        require_finite(ends)
        y_axes = (ends[:, 1] - ends[:, 0]).astype(np.float64)
        changed = rigid | (ends != self.ends).any(axis=(1, 2))
        for row in np.flatnonzero(changed & (length(y_axes) < _SHORTEST))[:1]:
            raise RotationError(
                f'The bone "{self.names[row]}" would have no length left; turn both of its ends'
            )
        swung = transform_vectors(shortest_turn(self.axes[..., 1], unit(y_axes)), self.axes[..., 2])
        z_axes = np.where(rigid[:, None], z_axes, swung)

        parents, children = self.joints.T
        torn = children[
            (ends[parents, 1] != ends[children, 0]).any(axis=1) & changed[self.joints].any(1)
        ]
        connected = self._connected.copy()
        connected[torn] = False

        journal.record(lambda: self._store(self.ends, self._rolls, self._connected))
        self._store(ends, np.zeros_like(self._rolls), connected)
        unrolled = _axes(self._armature)
        rolls = np.arctan2(dot(z_axes, unrolled[..., 0]), dot(z_axes, unrolled[..., 2]))
        write_array(self._armature.edit_bones, "roll", np.where(changed, rolls, self._rolls))
        return [self.names[row] for row in torn]

    def _store(self, ends: Singles, rolls: Singles, connected: Bools) -> None:
        # Written one by one, they would pull at their neighbors and their mirror images.
        with modes.editing(self._armature):
            bones = self._armature.edit_bones
            order = [self._rows[bone.name] for bone in bones]
            for bone, wanted in zip(bones, connected[order].tolist(), strict=True):
                if bone.use_connect != wanted:
                    bone.use_connect = wanted
            write_array(bones, "head", ends[order, 0])
            write_array(bones, "tail", ends[order, 1])
            write_array(bones, "roll", rolls[order])
            self._armature.update_tag()


def armature_of(obj: Object) -> Armature:
    if not isinstance(obj.data, Armature):
        raise RotationError(f'"{obj.name}" is not an armature; choose the rig itself')
    return obj.data


def shortest_turn(start: Floats, end: Floats) -> Floats:
    """The rotations (..., 3, 3) that take unit vectors to others."""
    normal = cross(start, end)
    angle = np.arctan2(length(normal), dot(start, end))
    sideways = cross(start, np.eye(3)[np.abs(start).argmin(axis=-1)])
    return rotation_matrix(np.where(length(normal)[..., None] > 1e-9, normal, sideways), angle)


def _axes(armature: Armature) -> Floats:
    """(n, 3, 3), with X, Y and Z as columns. In bulk, matrices come column by column."""
    matrices: Floats = read_array(armature.edit_bones, "matrix", np.float32, 16).astype(np.float64)
    return matrices.reshape(-1, 4, 4).swapaxes(1, 2)[:, :3, :3]
