"""Hinge Assembly: put a hinge at each joint of a set of parts, parented outward from the base."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bpy.types import Object

from ...core.checks import RotationError
from ...core.finders.joints.assembly import Link, link_parts
from ...core.finders.joints.judging import Doubt
from ...core.progress import Work, portion
from ..animation import fcurves
from ..finders.joints import read_parts
from ..journal import Journal
from ..result import Result, add_message
from ..transforms import hinges, parents
from ..transforms.channels import TRANSFORM_PATHS
from ..transforms.constraints import child_ofs
from ..transforms.controllers import SIMULATED, controller_of, is_simulated
from ..transforms.part_parents import Attachment, PartParents, attachments_of
from .add_hinge import why_parent_is_fixed

_HINGE_SIZE = 0.5
"""How long a hinge's arrow is displayed, as a share of its part's size."""

_NO_FACES = "it has no faces, so it was left alone; parent it to its part by hand"
_TOUCHES_NOTHING = (
    "it touches no other part, so it was left alone; parent it to its part, and use Pick and "
    "Add Hinge if it should swing"
)
_LOOSE_GROUP = (
    "it carries other parts but does not touch the base or its parts; parent it to its part, and "
    "use Pick and Add Hinge if it should swing"
)
_DOUBTS = {
    Doubt.NOTHING_ROUND: "no round joint was found",
    Doubt.SEVERAL_AXES: "its joint has more than one possible axis",
}


@dataclass(frozen=True)
class Plan:
    """What the search has found. The links hold indices into `parts` and `sizes`."""

    parts: list[Object]
    sizes: list[float]
    links: list[Link]
    attachments: dict[Object, Attachment]
    without_faces: list[Object]


@dataclass
class Rig:
    """What Hinge Assembly has made."""

    hinges: dict[Object, Object] = field(default_factory=dict)
    """Each part that has a hinge, old or new, with that hinge."""
    new_hinges: list[Object] = field(default_factory=list)
    result: Result = field(default_factory=Result)
    """Its `rotated` lists the parts that got a new parent, with or without a hinge."""


def plan_assembly(base: Object, objects: Sequence[Object]) -> Work[Plan]:
    """Return how the parts are joined. This is the long step, and it changes nothing."""
    others = [obj for obj in objects if obj != base and not _is_helper(obj)]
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
    carriers, hinged = {}, {}
    for part, attachment in attachments.items():
        if attachment.carrier and attachment.hinge:
            hinged[indices[part]] = indices[attachment.carrier]
        elif attachment.carrier:
            carriers[indices[part]] = indices[attachment.carrier]
    links = yield from portion(link_parts(list(shapes.values()), carriers, hinged), 0, 1)

    groups = _ancestors_of(parts)  # An importer's root and its groups need no mention.
    without_faces = [obj for obj in others if obj not in shapes and obj not in groups]
    return Plan(parts, [shape.size for shape in shapes.values()], links, attachments, without_faces)


def rig_assembly(plan: Plan, journal: Journal) -> Rig:
    """Add the hinges and the parents of a plan to the scene."""
    rigging = _Rigging(plan, journal)
    for link in plan.links:
        rigging.add(link)

    result = rigging.rig.result
    carriers = {link.parent for link in plan.links}
    for link in plan.links[1:]:
        if link.parent is None:
            message = _LOOSE_GROUP if link.child in carriers else _TOUCHES_NOTHING
            add_message(result.warnings, plan.parts[link.child], message)
    for obj in plan.without_faces:
        add_message(result.warnings, obj, _NO_FACES)
    return rigging.rig


class _Rigging:
    """Adds the links of a plan to the scene, one by one and outward from the base."""

    def __init__(self, plan: Plan, journal: Journal) -> None:
        self.rig = Rig()
        self._plan = plan
        tops = [attachment.top for attachment in plan.attachments.values()]
        self._parents = PartParents(list(dict.fromkeys([*plan.parts, *tops])), journal)
        self._carriers = {part: each.carrier for part, each in plan.attachments.items()}
        self._placed: set[Object] = set()

    def add(self, link: Link) -> None:
        part = self._plan.parts[link.child]
        attachment = self._plan.attachments[part]
        if attachment.hinge:
            self.rig.hinges[part] = attachment.hinge
        is_placed = attachment.top in self._placed  # Several parts can share one hinge.
        self._placed.add(attachment.top)
        if link.parent is None or link.joint is None or is_placed:
            return

        carrier = self._plan.parts[link.parent]
        axis = None if attachment.hinge else link.joint.axis
        if axis or self._carriers[part] != carrier:
            reason = self._why_not_attachable(attachment.top, carrier)
            reason = reason or self._free_carrier(part, carrier)
            if reason:
                add_message(self.rig.result.warnings, part, f"it was left alone because {reason}")
                return
            if axis:
                size = _HINGE_SIZE * self._plan.sizes[link.child]
                self.rig.hinges[part] = self._parents.attach_by_hinge(part, carrier, axis, size)
                self.rig.new_hinges.append(self.rig.hinges[part])
            else:
                self._parents.attach(attachment.top, carrier)
            self._carriers[part] = carrier
            self.rig.result.rotated.append(part)
            self._warn_of_controller(part)

        if link.joint.doubt and not attachment.hinge:
            message = (
                f'{_DOUBTS[link.joint.doubt]}, so it is parented rigidly to "{carrier.name}"; '
                "use Pick and Add Hinge if it should swing"
            )
            add_message(self.rig.result.warnings, part, message)

    def _why_not_attachable(self, obj: Object, carrier: Object) -> str | None:
        if reason := why_parent_is_fixed(obj):
            return f"it is {reason}"
        if child_ofs(obj):
            return "it follows a Child Of constraint; disable that, and run Hinge Assembly again"
        if not self._parents.can_carry(carrier):
            return f'"{carrier.name}" has zero scale along an axis; apply its scale'
        return None

    def _free_carrier(self, part: Object, carrier: Object) -> str | None:
        """If the carrier hangs from the part, move it up beside the part, or return why not."""
        below: Object | None = carrier
        while below and self._carriers[below] != part:
            below = self._carriers[below]
        if below is None:
            return None

        parent = self._plan.attachments[part].top.parent
        is_fixed = self._plan.attachments[below].hinge or why_parent_is_fixed(below)
        if is_fixed or (self._parents.needs_new_channels(below, parent) and _is_animated(below)):
            return f'"{below.name}" is its child and cannot be moved out; clear that parent first'
        self._parents.move_up(below, parent)
        self._carriers[below] = self._carriers[part]
        return None

    def _warn_of_controller(self, part: Object) -> None:
        if is_simulated(part):
            add_message(self.rig.result.warnings, part, SIMULATED)
        elif controller := controller_of(part):
            add_message(self.rig.result.warnings, part, f"{controller} may work against the hinge")


def _is_helper(obj: Object) -> bool:
    return hinges.is_hinge(obj) or hinges.is_mount(obj)


def _is_animated(obj: Object) -> bool:
    return not fcurves.keyed_or_driven_paths(obj).isdisjoint(TRANSFORM_PATHS)


def _ancestors_of(objects: Sequence[Object]) -> set[Object]:
    ancestors: set[Object] = set()
    for obj in objects:
        above = obj.parent
        while above and above not in ancestors:
            ancestors.add(above)
            above = above.parent
    return ancestors


def _require_free_base(base: Object, attachments: dict[Object, Attachment]) -> None:
    """Raise `RotationError` if a hinge that has to be kept leads from another part to the base."""
    above = [attachments[obj] for obj in parents.self_and_ancestors(base) if obj in attachments]
    if any(attachment.carrier and attachment.hinge for attachment in above):
        first = next(
            obj for obj in reversed(parents.self_and_ancestors(base)) if obj in attachments
        )
        raise RotationError(
            f'The base "{base.name}" already swings on a hinge from another part; '
            f'choose "{first.name}" as the base, or delete that hinge'
        )
