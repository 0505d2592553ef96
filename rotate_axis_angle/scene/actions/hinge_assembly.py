"""Hinge Assembly: put a hinge at each joint of a set of parts, parented outward from the base.

`assembly_plan` finds the joints. This module changes the scene to match that plan.
"""

from dataclasses import dataclass, field

from bpy.types import Object

from ...core.axis import Axis
from ...core.finders.joints.assembly import Link
from ...core.finders.joints.judging import Doubt
from ..journal import Journal
from ..result import Result, add_message
from ..transforms import hinge_empties, hinges, parents
from ..transforms.constraints import child_ofs, constraint_targets
from ..transforms.controllers import SIMULATED, driver_targets, is_simulated
from ..transforms.object_hierarchy import objects_evaluated_before
from ..transforms.part_parents import PartParents
from ..verification.hinge_check import HingeCheck
from ..verification.inherited_motion import InheritedMotionCheck, is_animated
from .add_hinge import why_parent_is_fixed
from .assembly_plan import Plan
from .remove_shear import remove_shear

_HINGE_SIZE = 0.5
"""The length of a hinge's arrow, as a share of its part's size."""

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


@dataclass
class Rig:
    """What Hinge Assembly has made."""

    hinges: dict[Object, Object] = field(default_factory=dict)
    """Each part that has a hinge, old or new, with that hinge."""
    new_hinges: list[Object] = field(default_factory=list)
    result: Result = field(default_factory=Result)
    """Its `rotated` lists the parts that got a new parent, with or without a hinge."""


def rig_assembly(plan: Plan, journal: Journal) -> Rig:
    """Add the hinges and the parents of a plan to the scene. Nothing moves."""
    motion_check = InheritedMotionCheck(plan.parts)
    hinge_check = HingeCheck(plan.parts, keeps_animation=False)
    former_ancestors = parents.all_ancestors(plan.parts)
    builder = _RigBuilder(plan, journal)
    for link in plan.links:
        builder.add(link)

    rig = builder.rig
    motion_check.report(rig.result)
    hinge_check.report(rig.new_hinges, rig.result)
    remove_shear(builder.parents.changed, rig.result, journal)
    for obj, message in (builder.unfinished | _loose_objects(plan)).items():
        add_message(rig.result.warnings, obj, message)
    hinge_empties.remove_unused_scale_empties(former_ancestors)
    return rig


def _loose_objects(plan: Plan) -> dict[Object, str]:
    """Return a message for each object that the plan does not join to the base."""
    messages = dict.fromkeys(plan.without_faces, _NO_FACES)
    carriers = {link.parent for link in plan.links}
    for link in plan.links[1:]:
        part = plan.parts[link.child]
        if link.parent is not None or plan.attachments[part].is_rigged:
            continue
        if link.child in carriers:
            messages[part] = _LOOSE_GROUP
        else:
            messages[part] = _TOUCHES_NOTHING
    return messages


def _controlling_objects(parts: list[Object]) -> set[Object]:
    """Return all that the parts depend on through their constraints and drivers, or a parent's."""
    targets: list[Object] = []
    for obj in {*parts, *parents.all_ancestors(parts)}:
        targets += constraint_targets(obj)
        targets += [each.id for each in driver_targets(obj) if isinstance(each.id, Object)]
    return objects_evaluated_before(targets)


class _RigBuilder:
    """Adds the links of a plan to the scene, one by one and outward from the base."""

    def __init__(self, plan: Plan, journal: Journal) -> None:
        self.rig = Rig()
        self.unfinished: dict[Object, str] = {}
        """The parts that touch a carrier but got no hinge, each with a message."""
        top_objects = [attachment.top_object for attachment in plan.attachments.values()]
        self.parents = PartParents(list(dict.fromkeys([*plan.parts, *top_objects])), journal)
        self._plan = plan
        self._carriers = {part: each.carrier for part, each in plan.attachments.items()}
        self._handled: set[Object] = set()
        self._controlling = _controlling_objects(plan.parts)

    def add(self, link: Link) -> None:
        """Hang the link's part from its carrier, on a new hinge if its joint is sure."""
        part = self._plan.parts[link.child]
        attachment = self._plan.attachments[part]
        shares_old_hinge = attachment.top_object in self._handled
        self._handled.add(attachment.top_object)
        if attachment.hinge:
            self.rig.hinges[part] = attachment.hinge
        if link.parent is None or link.joint is None:
            return

        carrier, joint = self._plan.parts[link.parent], link.joint
        if attachment.hinge is None:
            if joint.doubt:
                self.unfinished[part] = (
                    f'{_DOUBTS[joint.doubt]}, so it is parented rigidly to "{carrier.name}"; '
                    "use Pick and Add Hinge if it should swing"
                )
            self._attach(link.child, part, carrier, joint.axis)
        elif shares_old_hinge:
            # It swings together with a part nearer to the base, and may have a joint of its own.
            if joint.axis and self._plan.attachments[carrier].hinge == attachment.hinge:
                self._attach(link.child, part, carrier, joint.axis)
        elif attachment.carrier is None or joint.lies_on(hinges.axis_of(attachment.hinge)):
            self._attach(link.child, attachment.top_object, carrier, None)

    def _attach(self, index: int, obj: Object, carrier: Object, axis: Axis | None) -> None:
        """Parent `obj` to the carrier, through a new hinge if there is an axis.

        `obj` is the part with this index, or the top object of the hinge that the part keeps.
        """
        part = self._plan.parts[index]
        if axis is None and self._carriers[part] == carrier:
            return
        reason = (
            self._why_not_attachable(obj, carrier)
            or self._free_carrier(part, carrier)
            or self._why_loop(obj, carrier)
        )
        if reason:
            self.unfinished[part] = f"it was left alone because {reason}"
            return

        if axis is None:
            self.parents.attach(obj, carrier)
        else:
            size = _HINGE_SIZE * self._plan.sizes[index]
            hinge = self.parents.attach_by_hinge(part, carrier, axis, size)
            self.rig.hinges[part] = hinge
            self.rig.new_hinges.append(hinge)
        self._carriers[part] = carrier
        self.rig.result.rotated.append(part)
        if is_simulated(part):
            add_message(self.rig.result.warnings, part, SIMULATED)

    def _why_not_attachable(self, obj: Object, carrier: Object) -> str | None:
        """Return why the object cannot become a child of the carrier, or None if it can."""
        if child_ofs(obj):
            return "it follows a Child Of constraint; disable that, and run Hinge Assembly again"
        if not self.parents.can_carry(carrier):
            return f'"{carrier.name}" has zero scale along an axis; apply its scale'
        return why_parent_is_fixed(obj)

    def _why_loop(self, obj: Object, carrier: Object) -> str | None:
        """Return a reason if the carrier depends on the object, so that it cannot be its parent."""
        # The first test saves walking up a long chain from each of its parts.
        if obj in self._controlling and obj in objects_evaluated_before([carrier]):
            return (
                f'"{carrier.name}" depends on it through a coupling, a driver or a constraint, '
                "which would form a loop; remove that, and run Hinge Assembly again"
            )
        return None

    def _free_carrier(self, part: Object, carrier: Object) -> str | None:
        """Make sure that the carrier does not hang from the part. If that fails, return why.

        The old parents may run toward the base. Then the part's child on the way to the carrier
        is moved up, to the part's own parent.
        """
        child: Object | None = carrier
        while child and self._carriers[child] != part:
            child = self._carriers[child]
        if child is None:
            return None

        new_parent = self._plan.attachments[part].top_object.parent
        if self._plan.attachments[child].hinge or why_parent_is_fixed(child):
            return f'"{child.name}" is its child and cannot be moved out; clear that parent first'
        self.parents.move_up(child, new_parent, keep_channels=is_animated(child))
        self._carriers[child] = self._carriers[part]
        return None
