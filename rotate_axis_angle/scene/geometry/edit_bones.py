"""An armature's edit bones as arrays."""

from collections.abc import Sequence

import numpy as np
from bpy.types import Armature, Object

from ...core.checks import RotationError
from ...core.points import require_finite
from ...core.rotation import rotation_matrix
from ...core.shortest_rotation import shortest_rotation
from ...core.vectors import Bools, Floats, Ints, Singles, dot, length, transform_vectors, unit
from ..arrays import read_array, write_array
from ..journal import Journal
from ..result import quoted_names
from . import modes

HEAD = 0
TAIL = 1

UNEVEN_SCALE = (
    "it has an uneven scale, which distorts its poses when the bones rotate; apply the scale first"
)

_MIN_BONE_LENGTH = 2e-6
"""In local units. Blender deletes a bone of half this length on leaving Edit Mode."""


class EditBones:
    """A copy of the edit bones' values, with one row for each bone. Make it in `modes.editing`."""

    def __init__(self, armature: Armature) -> None:
        self._armature = armature
        bones = armature.edit_bones
        self.names: list[str] = list(bones.keys())
        self._rows = {name: row for row, name in enumerate(self.names)}
        heads = read_array(bones, "head", np.float32, 3)
        tails = read_array(bones, "tail", np.float32, 3)
        self.ends: Singles = np.stack([heads, tails], axis=1)
        """The head and the tail (n, 2, 3) of each bone."""
        self.axes = _read_axes(armature)
        """The matrices (n, 3, 3) whose columns are each bone's X, Y and Z axes."""
        self.locked: Bools = read_array(bones, "lock", bool)
        self._rolls: Singles = read_array(bones, "roll", np.float32)
        self._connected: Bools = read_array(bones, "use_connect", bool)

        joints = []
        for row, bone in enumerate(bones):
            if bone.parent and bone.use_connect:
                joints.append((self._rows[bone.parent.name], row))
        self.joints: Ints = np.array(joints, np.intp).reshape(-1, 2)
        """The rows (m, 2) of a parent and of a child that is connected to it."""

    @property
    def z_axes(self) -> Floats:
        return self.axes[..., 2]

    def row_of(self, name: str) -> int:
        """Return the row of a bone. Raises `RotationError` if there is none of that name."""
        if name not in self._rows:
            raise RotationError(f'There is no bone "{name}"; choose one that the armature has')
        return self._rows[name]

    def move(self, ends: Singles, rigid: Bools, z_axes: Floats, journal: Journal) -> list[str]:
        """Give the bones new ends. Return the names of the bones that had to be disconnected.

        The `rigid` bones are rolled to their rows of `z_axes` (n, 3). Any other bone whose end has
        moved takes the shortest rotation to its new direction.
        """
        require_finite(ends)
        changed = rigid | (ends != self.ends).any(axis=(1, 2))
        head_to_tail = (ends[:, TAIL] - ends[:, HEAD]).astype(np.float64)
        collapsed = changed & (length(head_to_tail) < _MIN_BONE_LENGTH)
        if collapsed.any():
            name = self.names[collapsed.argmax()]
            raise RotationError(
                f'The bone "{name}" would have no length left; rotate both of its ends'
            )

        old_y_axes = unit(self.axes[..., 1])
        swings = rotation_matrix(*shortest_rotation(old_y_axes, unit(head_to_tail), self.z_axes))
        z_axes = np.where(rigid[:, None], z_axes, transform_vectors(swings, self.z_axes))

        parents, children = self.joints.T
        has_gap = (ends[parents, TAIL] != ends[children, HEAD]).any(axis=1)
        disconnected = children[has_gap & (changed[parents] | changed[children])]
        connected = self._connected.copy()
        connected[disconnected] = False

        # Blender decides where a roll of zero points, so the bones are first written with that.
        journal.record(lambda: self._write(self.ends, self._rolls, self._connected))
        self._write(ends, np.zeros_like(self._rolls), connected)
        unrolled = _read_axes(self._armature)
        rolls = np.arctan2(dot(z_axes, unrolled[..., 0]), dot(z_axes, unrolled[..., 2]))
        write_array(self._armature.edit_bones, "roll", np.where(changed, rolls, self._rolls))
        return [self.names[row] for row in disconnected]

    def _write(self, ends: Singles, rolls: Singles, connected: Bools) -> None:
        """Store these values in the edit bones, entering Edit Mode if that is needed."""
        with modes.editing(self._armature):
            bones = self._armature.edit_bones
            order = [self._rows[bone.name] for bone in bones]
            for bone, use_connect in zip(bones, connected[order].tolist(), strict=True):
                if bone.use_connect != use_connect:
                    bone.use_connect = use_connect
            # Setting the ends one by one would also move connected and mirrored bones.
            write_array(bones, "head", ends[order, HEAD])
            write_array(bones, "tail", ends[order, TAIL])
            write_array(bones, "roll", rolls[order])
            self._armature.update_tag()


def armature_of(obj: Object) -> Armature:
    """Return the object's armature data. Raises `RotationError` for any other type of object."""
    if not isinstance(obj.data, Armature):
        raise RotationError(f'"{obj.name}" is not an armature; choose the rig itself')
    return obj.data


def bones_are(names: Sequence[str]) -> str:
    """Return the start of a message, such as 'the bone "Arm" is' or 'the bones "A", "B" are'."""
    if len(names) == 1:
        return f"the bone {quoted_names(names)} is"
    return f"the bones {quoted_names(names)} are"


def _read_axes(armature: Armature) -> Floats:
    """Return the matrices (n, 3, 3) whose columns are each edit bone's X, Y and Z axes."""
    matrices: Floats = read_array(armature.edit_bones, "matrix", np.float32, 16).astype(np.float64)
    # `foreach_get` gives each matrix column by column.
    return matrices.reshape(-1, 4, 4).swapaxes(1, 2)[:, :3, :3]
