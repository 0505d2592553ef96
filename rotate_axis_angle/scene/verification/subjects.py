"""Choose what to measure for an action: which objects, and their transforms or their shapes."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

import bpy
import numpy as np
from bpy.types import Object

from ...core.vectors import Floats
from ..result import Owner, object_of
from ..transforms.constraints import child_ofs
from ..transforms.descendants import with_descendants
from . import suspects
from .measurement import Subject
from .references import References


def moving_subjects(
    objects: Sequence[Object], may_be_controlled: Iterable[Object], *, children_follow: bool = True
) -> list[Subject]:
    """Return the objects whose transform or shape could be interfered with when they move."""
    moving = set(objects)
    controlled = suspects.with_controlled_transform(may_be_controlled)
    readers = suspects.SceneReaders(moving, children_follow=children_follow)
    shaped = [obj for obj in objects if readers.shape_reads_scene(obj)]
    return subjects_of(controlled, suspects.sample(shaped, moving))


def with_rigid_children(objects: Sequence[Object]) -> list[Object]:
    """Return the objects, and their descendants that nothing but a parent moves."""
    family = with_descendants(objects, list(bpy.data.objects))
    children = list(family)[len(objects) :]
    controlled = set(suspects.with_controlled_transform(children))
    return [obj for obj in family if obj not in controlled]


def subjects_around(changed: Collection[Object]) -> list[Subject]:
    """Return the shapes of the changed objects, and all that depends on those objects."""
    dependents = References().dependents(changed)
    objects = [each for each in dependents if isinstance(each, Object)]
    objects.sort(key=attrgetter("name_full"))
    others = [obj for obj in objects if obj not in changed]
    shaped = []
    for obj in objects:
        # A changed object has a new transform, so only its points show that a constraint moves it.
        if suspects.has_generated_shape(obj) or (obj in changed and obj.constraints):
            shaped.append(obj)
    controlled = suspects.with_controlled_transform(others)
    return subjects_of(controlled, suspects.sample(shaped, changed))


def subjects_of(transforms: Sequence[Owner], shapes: Sequence[Object]) -> list[Subject]:
    """Return one subject for each owner whose transform or shape is to be checked."""
    with_transform = set(transforms)
    with_shape = set(shapes)
    owners = dict.fromkeys([*transforms, *shapes])
    return [Subject(owner, owner in with_transform, owner in with_shape) for owner in owners]


def with_shapes(subjects: Sequence[Subject]) -> list[Object]:
    """Return the objects whose shapes are checked."""
    return [object_of(subject.owner) for subject in subjects if subject.check_shape]


def self_and_holders(owner: Owner) -> list[Owner]:
    """Return the owner and all that it hangs from, by parents or Child Of, nearest first."""
    found = [owner]
    for each in found:  # The list grows as holders are found.
        if isinstance(each, Object):
            holders = [each.parent, *(constraint.target for constraint in child_ofs(each))]
            found += [holder for holder in holders if holder and holder not in found]
    return found


def fixed_to_parents(
    subjects: Sequence[Subject], matrix_of: Mapping[Owner, Floats]
) -> list[Subject]:
    """Fix each subject's axis to the parent of the topmost object that rotates with it.

    If that parent is animated, it takes the axis along.
    """
    fixed = []
    for subject in subjects:
        own = matrix_of[subject.owner]
        top = object_of(subject.owner)
        for holder in self_and_holders(subject.owner):
            if holder in matrix_of and np.array_equal(matrix_of[holder], own):
                top = object_of(holder)
        if top.parent or child_ofs(top):
            subject = replace(subject, carried_by_parent_of=top)
        fixed.append(subject)
    return fixed
