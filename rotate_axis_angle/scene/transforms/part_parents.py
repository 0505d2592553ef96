"""Read how the parts of an assembly hang from each other, and give them new parents.

Nothing moves, since each new parent comes with the parent inverse that keeps the parent space.
All matrices are measured once, before the first change, so that the time grows linearly.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from bpy.types import Object

from ...core.axis import Axis
from ...core.vectors import (
    Floats,
    affine,
    basis_from_z,
    distortion,
    is_invertible,
    unit_columns,
)
from .. import collection_links
from ..journal import Journal
from . import evaluation, hinge_empties, hinges, parents
from .channels import set_basis
from .object_hierarchy import ObjectHierarchy

_ROUNDING = 1e-5
"""The error that 32-bit rounding leaves in the entries of a matrix that Blender has evaluated."""


@dataclass(frozen=True)
class PartAttachment:
    """What a part hangs from."""

    carrier: Object | None
    """The nearest other part above it."""
    hinge: Object | None
    """The nearest hinge below that carrier, apart from those that swing the whole assembly."""
    top_object: Object
    """What must get a new parent for the part to keep its hinge: the part, a hinge or a mount."""

    @property
    def is_rigged(self) -> bool:
        """Whether the part swings on a hinge from another part."""
        return self.carrier is not None and self.hinge is not None


def attachments_of(parts: Collection[Object], base: Object) -> dict[Object, PartAttachment]:
    """Return what each part hangs from."""
    above_base = set(parents.self_and_ancestors(base))
    return {part: _attachment_of(part, parts, above_base) for part in parts}


def _attachment_of(
    part: Object, parts: Collection[Object], above_base: set[Object]
) -> PartAttachment:
    """Walk up from the part to the next part, and note the hinges on the way."""
    hinges_upward = []
    carrier = part.parent
    while carrier and carrier not in parts:
        if hinges.is_hinge(carrier):
            hinges_upward.append(carrier)
        carrier = carrier.parent
    if carrier is None:
        # A hinge that the base hangs from as well, such as a turntable, is not this part's own.
        hinges_upward = [hinge for hinge in hinges_upward if hinge not in above_base]
    if not hinges_upward:
        return PartAttachment(carrier, None, part)

    top_object = hinges_upward[-1]
    if carrier is None:
        top_object = hinges.own_mount(top_object) or top_object
    return PartAttachment(carrier, hinges_upward[0], top_object)


class PartParents:
    """Gives these objects new parents from among themselves, with or without a hinge between."""

    def __init__(self, objects: Sequence[Object], journal: Journal) -> None:
        self.changed: dict[Object, Object] = {}
        """Each object that has got a new parent, including the new hinges, with that parent."""
        self._journal = journal
        hierarchy = ObjectHierarchy(objects)
        self._parent_spaces = dict(zip(objects, hierarchy.parent_spaces, strict=False))
        self._bases = dict(zip(objects, hierarchy.channels.basis, strict=False))
        old_parents = [obj.parent for obj in objects if obj.parent]
        self._child_spaces = _child_spaces([*objects, *old_parents])
        self._collections = collection_links.collections_for_helpers(objects)

    def can_carry(self, obj: Object) -> bool:
        """Return whether a child of the object can stay in place, which zero scale prevents."""
        return is_invertible(self._child_spaces[obj])

    def attach(self, obj: Object, carrier: Object) -> None:
        """Parent the object rigidly to the carrier."""
        self._set_parent(obj, carrier, self._parent_spaces[obj])

    def attach_by_hinge(self, obj: Object, carrier: Object, axis: Axis, size: float) -> Object:
        """Parent the object to a new hinge on the carrier, and return that hinge."""
        name = f"{obj.name} Hinge"
        hinge = hinge_empties.new_hinge(name, size, self._collections[obj], self._journal)
        self._child_spaces[hinge] = affine(basis_from_z(axis.direction), axis.pivot)
        self._set_parent(hinge, carrier, self._child_spaces[hinge])
        self._set_parent(obj, hinge, self._parent_spaces[obj])
        return hinge

    def move_up(self, obj: Object, parent: Object | None, *, keep_channels: bool) -> None:
        """Parent the object to the parent of one of the objects above it, which may be None.

        An object without a parent has no parent inverse, so its channels take over what the old
        parents did. If they must be kept, or would have to hold shear, a new Empty is the parent.
        """
        parent_space = self._parent_spaces[obj]
        world = parent_space @ self._bases[obj]
        needs_channels = np.abs(parent_space - np.eye(4)).max() > _ROUNDING
        is_sheared = distortion(unit_columns(world[:3, :3])) > _ROUNDING
        if parent is None and needs_channels and (keep_channels or is_sheared):
            name = f"{obj.name} Parent"
            parent = hinge_empties.new_scale_empty(name, self._collections[obj], self._journal)
            self._child_spaces[parent] = np.eye(4)
        if parent:
            self._set_parent(obj, parent, parent_space)
            return

        parents.clear_parent(obj, self._journal)
        if needs_channels:
            set_basis(obj, world, self._journal)
            self._bases[obj], self._parent_spaces[obj] = world, np.eye(4)

    def _set_parent(self, obj: Object, parent: Object, parent_space: Floats) -> None:
        inverse = np.linalg.inv(self._child_spaces[parent]) @ parent_space
        parents.set_parent(obj, parent, inverse, self._journal)
        self.changed[obj] = parent


def _child_spaces(objects: Sequence[Object]) -> dict[Object, Floats]:
    """Return the matrix that each object passes on to its children.

    That is its world matrix, except that a curve with Path Animation moves them onto its path.
    """
    objects = list(dict.fromkeys(objects))
    with evaluation.temporary_data() as temporary:
        measured = []
        for obj in objects:
            if obj.type == "CURVE":
                probe = evaluation.temporary_object(temporary)
                probe.parent = obj
                measured.append(probe)
            else:
                measured.append(obj)
        return dict(zip(objects, evaluation.world_matrices(measured), strict=True))
