"""The first step of Hinge Assembly: find out which part should carry which, and on what axis.

A part's *carrier* is the part that it hangs from, with or without a hinge between them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from bpy.types import Object

from ...core.checks import RotationError
from ...core.finders.joints.assembly import Link, link_parts
from ...core.finders.joints.proximity import proximity_of
from ...core.progress import Work
from ..finders.joints import read_parts
from ..transforms import hinge_empties, hinges, parents
from ..transforms.part_parents import PartAttachment, attachments_of


@dataclass(frozen=True)
class Plan:
    """What the search has found."""

    parts: list[Object]
    """The objects that have faces. The base is the first."""
    sizes: list[float]
    """The diameter of each part."""
    links: list[Link]
    """One for each part, outward from the base. They hold indices into `parts`."""
    attachments: dict[Object, PartAttachment]
    """What each part hangs from before the plan is carried out."""
    without_faces: list[Object]
    """The objects that are not parts, and are neither above nor below a part."""


def plan_assembly(base: Object, objects: Sequence[Object]) -> Work[Plan]:
    """Return how the parts are joined. This is the long step, and it changes nothing."""
    others = [obj for obj in objects if obj != base and not _belongs_to_a_hinge(obj)]
    shapes = yield from read_parts([base, *others])
    if base not in shapes:
        raise RotationError(
            f'The base "{base.name}" has no faces; choose the part that stands still as the base'
        )
    if len(shapes) == 1:
        raise RotationError(f'Only the base "{base.name}" has faces; select the other parts too')

    parts = list(shapes)
    attachments = attachments_of(shapes, base)
    _require_free_base(base, attachments)
    indices = {part: index for index, part in enumerate(parts)}
    parented, hinged = {}, {}
    for part, attachment in attachments.items():
        if attachment.carrier is None:
            continue
        yield 0.0
        # A hinge that is far from its carrier may belong on a part in between, so it is searched.
        if attachment.hinge and proximity_of(shapes[part], shapes[attachment.carrier]):
            hinged[indices[part]] = indices[attachment.carrier]
        else:
            parented[indices[part]] = indices[attachment.carrier]
    links = yield from link_parts(list(shapes.values()), parented, hinged)

    sizes = [shape.size for shape in shapes.values()]
    return Plan(parts, sizes, links, attachments, _unrelated_objects(others, parts))


def _unrelated_objects(objects: Sequence[Object], parts: Sequence[Object]) -> list[Object]:
    """Return the objects that are not parts, and are neither above nor below a part.

    An importer's root and its groups are above the parts. A camera on a part follows it already.
    """
    all_parts = set(parts)
    related = all_parts | parents.all_ancestors(parts)
    others = [obj for obj in objects if obj not in related]
    return [obj for obj in others if all_parts.isdisjoint(parents.self_and_ancestors(obj))]


def _belongs_to_a_hinge(obj: Object) -> bool:
    """Return whether this is one of the Empties that Add Hinge makes."""
    return hinges.is_hinge(obj) or hinges.is_mount(obj) or hinge_empties.is_scale_empty(obj)


def _require_free_base(base: Object, attachments: dict[Object, PartAttachment]) -> None:
    """Raise `RotationError` if a hinge that has to be kept leads from another part to the base."""
    parts_upward = [obj for obj in parents.self_and_ancestors(base) if obj in attachments]
    for part in parts_upward:
        if attachments[part].is_rigged:
            raise RotationError(
                f'The base "{base.name}" already swings on a hinge from another part; '
                f'choose "{parts_upward[-1].name}" as the base, or use '
                "Object > Parent > Clear and Keep Transformation on all the parts first"
            )
