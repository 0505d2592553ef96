"""Keep the objects that follow another object in place, while that object's origin moves."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import ID, ChildOfConstraint, Object
from mathutils import Matrix

from ...core.vectors import Floats, is_invertible
from ..journal import Journal
from ..stubs import untyped
from ..transforms import evaluation, parents
from ..transforms.bulk_properties import to_mathutils


@dataclass(frozen=True)
class Attachment:
    """The link from a child to its parent, or to the target of one of its Child Of constraints.

    Either way, the child's world matrix is the product of the matrix that it follows, an inverse
    matrix, and its own channels.
    """

    child: Object
    target: Object
    child_of: ChildOfConstraint | None = None

    @property
    def bone(self) -> str:
        """The name of the target's bone that the child follows, or an empty string."""
        if self.child_of:
            return self.child_of.subtarget
        if self.child.parent_type == "BONE":
            return self.child.parent_bone
        return ""

    def correct(self, change: Floats, journal: Journal) -> None:
        """Multiply the inverse matrix by a 4x4 change from the left.

        That moves the child at every frame, and leaves its channels and keyframes as they are.
        """
        if self.child_of:
            matrix = change @ np.array(self.child_of.inverse_matrix)
            journal.set(self.child_of, "inverse_matrix", to_mathutils(matrix))
        else:
            matrix = change @ np.array(self.child.matrix_parent_inverse)
            journal.set(self.child, "matrix_parent_inverse", to_mathutils(matrix))

    def probe(self, temporary: list[ID]) -> Object:
        """Return an object whose world matrix is the matrix that the child follows.

        For a bone, a vertex or a path, that takes a new Empty, which is added to `temporary`.
        """
        if not self.child_of and parents.has_simple_parent(self.child):
            return self.target
        probe = evaluation.temporary_object(temporary)
        # A Child Of leaves out rotation axes in the order of its owner's rotation mode.
        probe.rotation_mode = self.child.rotation_mode
        if self.child_of:
            constraint = untyped(probe.constraints.copy(self.child_of))
            constraint.enabled = True
            constraint.influence = 1
            constraint.set_inverse_pending = False
            constraint.inverse_matrix = Matrix.Identity(4)
        else:
            parents.copy_parent_space(self.child, probe)
            probe.matrix_parent_inverse = Matrix.Identity(4)
        return probe


def attached_to(targets: Container[Object]) -> list[Attachment]:
    """Return all attachments to these objects, in any scene.

    A Child Of counts at any influence, because keyframes may raise it.
    """
    found = []
    for obj in bpy.data.objects:
        if obj.parent and obj.parent in targets:
            found.append(Attachment(obj, obj.parent))
        for each in obj.constraints:
            if isinstance(each, ChildOfConstraint) and each.target and each.target in targets:
                found.append(Attachment(obj, each.target, each))
    return found


@contextmanager
def held_in_place(levels: Sequence[Sequence[Attachment]], journal: Journal) -> Iterator[None]:
    """Put the children back in place after the block has moved their targets.

    A target may itself follow another target. Its attachments must then be in a later level,
    because its own world matrix is right only after the earlier ones have been corrected.
    """
    with evaluation.temporary_data() as temporary:
        probes = []
        for attachments in levels:
            probes.append([each.probe(temporary) for each in attachments])
        before = [evaluation.world_matrices(level) for level in probes]
        yield
        for attachments, level, old_matrices in zip(levels, probes, before, strict=True):
            new_matrices = evaluation.world_matrices(level, replay=False)
            for attachment, old, new in zip(attachments, old_matrices, new_matrices, strict=True):
                if is_invertible(new) and not np.array_equal(old, new):
                    attachment.correct(np.linalg.solve(new, old), journal)
