"""How other objects hang from an object: as its children, or by Child Of."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import ID, ChildOfConstraint, Object
from mathutils import Matrix

from ...core.vectors import Floats, inverse
from ..journal import Journal
from ..stubs import untyped
from ..transforms import evaluation, parents
from ..transforms.bulk_properties import to_mathutils


@dataclass(frozen=True)
class Attachment:
    """The child's channels act within the matrix of what it hangs from, times an inverse matrix."""

    child: Object
    target: Object
    child_of: ChildOfConstraint | None = None

    @property
    def bone(self) -> str:
        if self.child_of:
            return self.child_of.subtarget
        return self.child.parent_bone if self.child.parent_type == "BONE" else ""

    def correct(self, change: Floats, journal: Journal) -> None:
        """Put a 4x4 matrix before the inverse, so that the child's channels and keys can stay."""
        owner = self.child_of or self.child
        name = "inverse_matrix" if self.child_of else "matrix_parent_inverse"
        journal.set(owner, name, to_mathutils(change @ np.array(getattr(owner, name))))

    def probe(self, temporary: list[ID]) -> Object:
        """An object whose world matrix is that of what the child hangs from."""
        if not self.child_of and parents.has_simple_parent(self.child):
            return self.target
        probe = evaluation.temporary_object(temporary)
        probe.rotation_mode = self.child.rotation_mode  # A partial Child Of filters in this order.
        if self.child_of:
            twin = untyped(probe.constraints.copy(self.child_of))
            twin.enabled, twin.influence, twin.set_inverse_pending = True, 1, False
            twin.inverse_matrix = Matrix.Identity(4)
        else:
            parents.copy_parent(self.child, probe)
            probe.matrix_parent_inverse = Matrix.Identity(4)
        return probe


def attached_to(targets: Container[Object]) -> list[Attachment]:
    """A Child Of counts at any influence, since keys may raise it."""
    found = []
    for obj in bpy.data.objects:
        if obj.parent and obj.parent in targets:
            found.append(Attachment(obj, obj.parent))
        for each in obj.constraints:
            if isinstance(each, ChildOfConstraint) and each.target and each.target in targets:
                found.append(Attachment(obj, each.target, each))
    return found


@contextmanager
def held_in_place(attachments: Sequence[Attachment], journal: Journal) -> Iterator[None]:
    """The children stay where they are, while the block moves what they hang from."""
    with evaluation.temporary_data() as temporary:
        probes = [each.probe(temporary) for each in attachments]
        before = evaluation.world_matrices(probes)
        yield
        after = evaluation.world_matrices(probes, replay=False)
    has_size = inverse(after[:, :3, :3])[1]
    for each, old, new, sized in zip(attachments, before, after, has_size, strict=True):
        if sized and not np.array_equal(old, new):
            each.correct(np.linalg.solve(new, old), journal)
