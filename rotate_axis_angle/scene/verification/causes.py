"""Name the likely cause of a mismatch, and the remedy.

The lists here only choose words. Whether there is a warning has been decided by measuring.
"""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from bpy.types import ID, Constraint, Modifier, Object, PoseBone

from ..animation.fcurves import keyed_or_driven_paths
from ..result import Owner, object_of, quoted_names
from ..transforms import parents
from ..transforms.bone_hierarchy import hierarchy_of
from ..transforms.constraints import active_constraints, constraint_targets, is_parenting
from ..transforms.controllers import controller_of, drivers_of
from ..transforms.hinge_drives import is_foreign
from ..transforms.hinges import limit_of
from .comparison import Mismatch
from .references import References, data_read_by, pointers_of
from .suspects import SceneReaders, is_simulation, modifiers_of

_FOLLOW_ANY_CHANGE = {
    *("SUBSURF", "MULTIRES", "TRIANGULATE", "SMOOTH", "MASK", "BUILD", "EDGE_SPLIT", "COLLISION"),
    *("WEIGHTED_NORMAL", "UV_PROJECT", "UV_WARP", "DYNAMIC_PAINT", "ARMATURE"),
    *("VERTEX_WEIGHT_EDIT", "VERTEX_WEIGHT_MIX", "VERTEX_WEIGHT_PROXIMITY"),
}
"""Modifiers that ignore the object's origin and axes. They are blamed last."""

_FOLLOW_A_ROTATION = {"BEVEL", "SOLIDIFY", "WIREFRAME", "WELD", "DECIMATE"}
"""Modifiers that also ignore the origin and axes, but only while the scale is even."""


@dataclass(frozen=True)
class Cause:
    """The two parts of a warning that follow what went wrong."""

    name: str
    """A noun phrase, such as 'the modifier "Array"'."""
    remedy: str


def when(mismatch: Mismatch) -> str:
    """Return " at frame 10", or nothing for the current frame."""
    if mismatch.frame is None:
        return ""
    return f" at frame {mismatch.frame:.6g}"


def ignores_origin(modifier: Modifier) -> bool:
    """Return whether the modifier's result is known not to depend on the origin and axes."""
    return _type_of(modifier) in _FOLLOW_ANY_CHANGE | _FOLLOW_A_ROTATION


def _type_of(modifier: Modifier) -> str:
    """Return the type, which for Grease Pencil is that of the same modifier for meshes."""
    return modifier.type.removeprefix("GREASE_PENCIL_").removeprefix("GP_")


class Causes:
    """Explains the mismatches of one action, which was meant to move the `moving` owners.

    Without `children_follow`, a child moves only if it is among them, as with Copies.
    """

    def __init__(self, moving: Container[Owner], *, children_follow: bool = True) -> None:
        self._moving = moving
        self._children_follow = children_follow

    def of_transform(self, mismatch: Mismatch) -> Cause:
        """Explain an object or a bone that is not where it should be."""
        owner = mismatch.source
        if isinstance(owner, PoseBone):
            controllers = hierarchy_of([owner]).controllers  # The bone itself is in row 0.
            name = controllers.get(0, "a constraint or a driver on a parent")
            return Cause(name, "disable it first")

        constraints = _likely_constraints(owner)
        if constraints:
            name = f"the constraint {quoted_names([each.name for each in constraints])}"
            targets = [target for each in constraints for target in pointers_of(each)]
            remedy = "disable it first"
            if mismatch.frame is not None:
                remedy = "bake it into keyframes first, with Bake Action"
            return Cause(name, self._select_too(targets, owner, remedy))

        controller = controller_of(owner)
        if controller:
            return Cause(controller, "disable it first")
        if is_foreign(owner):  # It is a hinge with a driver of the user's own.
            return Cause("the driver on its angle", "disable it first")
        above = [owner.parent, *constraint_targets(owner)]
        names = quoted_names([obj.name for obj in above if obj])
        return Cause(f"what controls its parent {names}".rstrip(), "disable that first")

    def of_moved_shape(self, obj: Object) -> Cause:
        """Explain a shape that changed when its object moved."""
        if obj.instance_type == "COLLECTION" and obj.instance_collection:
            members = [each for each in obj.instance_collection.all_objects if self._moves(each)]
            if members:
                names = quoted_names([each.name for each in members])
                return Cause(
                    f"{names}, which it instances and which moves as well",
                    "select either the instance or the objects of its collection",
                )

        readers = SceneReaders(self._moving)
        modifiers = [each for each in _enabled(obj) if readers.modifier_reads_scene(each)]
        pointing = [each for each in modifiers if self._staying(pointers_of(each), obj)]
        if pointing:
            targets = [target for each in pointing for target in pointers_of(each)]
            return Cause(_name_of(pointing), self._select_too(targets, obj, "apply it first"))

        cause = self._driver_cause(obj) or _simulation_cause(modifiers)
        if cause:
            return cause
        used = self._references.objects_used_by(obj) - {obj.parent}
        if modifiers:
            remedy = self._select_too(used, obj, "apply it first")
            return Cause(_name_of(modifiers), remedy)
        return self._other_shape_cause(obj, used, "remove that first")

    def of_edited_shape(self, obj: Object, remedy: str) -> Cause:
        """Explain a shape that did not follow a change to its own points.

        `remedy` says what to do instead of the action, such as to use Add Hinge.
        """
        enabled = _enabled(obj)
        likely = [each for each in enabled if not ignores_origin(each)]
        if likely:
            return Cause(_name_of(likely), f"apply it first, or {remedy}")

        driver = self._driver_cause(obj)
        if driver:
            return Cause(driver.name, remedy)

        # These modifiers seldom matter, so a Lattice parent is the likelier cause.
        if enabled and obj.parent_type != "LATTICE":
            possible = [each for each in enabled if _type_of(each) in _FOLLOW_A_ROTATION]
            return Cause(_name_of(possible or enabled), f"apply it first, or {remedy}")
        return Cause(self._other_shape_cause(obj, (), remedy).name, remedy)

    def changed_objects_used_by(self, obj: Object) -> list[Object]:
        """Return the moving objects that this one depends on."""
        used = self._references.dependencies([obj])
        return [each for each in used if isinstance(each, Object) and each in self._moving]

    @cached_property
    def _references(self) -> References:
        return References()

    def _driver_cause(self, obj: Object) -> Cause | None:
        """Blame a driver that reads an object and can change this one's shape, if there is one."""
        # A path into a modifier or a bone has its name in brackets, unlike "location".
        groups = {
            "shape keys": drivers_of(getattr(obj.data, "shape_keys", None)),
            "data": drivers_of(obj.data),
            "modifiers or bones": [each for each in drivers_of(obj) if "[" in each.data_path],
        }
        for driven, drivers in groups.items():
            targets = [target for each in drivers for target in data_read_by(each)]
            names = sorted({target.name for target in targets if isinstance(target, Object)})
            if names:
                name = f"a driver on its {driven} that reads {quoted_names(names)}"
                remedy = self._select_too(targets, obj, "let the driver read something that stays")
                return Cause(name, remedy)
        return None

    def _other_shape_cause(self, obj: Object, used: Iterable[ID], remedy: str) -> Cause:
        """Explain a shape that no modifier or driver changes. `used` is what it depends on."""
        if obj.pose:
            constraints = [each for bone in obj.pose.bones for each in active_constraints(bone)]
            outside = [each for each in constraints if set(pointers_of(each)) - {obj}]
            names = sorted({each.name for each in outside or constraints})
            name = f"the constraint {quoted_names(names)}"
            if outside:  # A rig also uses its bones' custom shapes, which need not move.
                used = [target for each in outside for target in pointers_of(each)]
        elif obj.parent and obj.parent_type in {"ARMATURE", "LATTICE"}:
            name = f'its {obj.parent_type.title()} parent "{obj.parent.name}"'
            used = [obj.parent]
        elif obj.instance_type != "NONE":
            name = "the objects that it instances"
            used = [*used, *obj.children]
        else:
            objects = self._references.objects_used_by(obj) - {obj, obj.parent}
            names = sorted(each.name for each in objects)
            name = "the objects that it uses"
            if names:
                name = f"{quoted_names(names)}, which it uses"
        return Cause(name, self._select_too(used, obj, remedy))

    def _select_too(self, targets: Iterable[ID], obj: Object, otherwise: str) -> str:
        """Return the remedy, which begins with selecting any targets that stayed behind."""
        names = self._staying(targets, obj)
        if names:
            return f"select {quoted_names(names)} too, or {otherwise}"
        return otherwise

    def _staying(self, targets: Iterable[ID], obj: Object) -> list[str]:
        """Return the names of the objects among the targets that did not move along."""
        objects = [each for each in targets if isinstance(each, Object) and each != obj]
        return sorted({each.name for each in objects if not self._moves(each)})

    def _moves(self, obj: Object) -> bool:
        """Return whether the action moves the object, itself or through a parent."""
        if self._children_follow:
            return parents.moves_with_any(obj, self._moving)
        return obj in self._moving


def _likely_constraints(obj: Object) -> list[Constraint]:
    """Return the constraints to blame, apart from the limit of a hinge.

    A Child Of without animation acts like a parent, so it is blamed only if nothing else can be.
    """
    paths = keyed_or_driven_paths(obj)
    active = [each for each in active_constraints(obj) if each != limit_of(obj)]
    likely = []
    for constraint in obj.constraints:
        is_animated = any(path.startswith(constraint.path_from_id()) for path in paths)
        if is_animated or (constraint in active and not is_parenting(constraint)):
            likely.append(constraint)
    if likely or controller_of(obj):
        return likely
    return active


def _simulation_cause(modifiers: Sequence[Modifier]) -> Cause | None:
    """Blame the simulations among the modifiers, if there are any."""
    simulations = [modifier for modifier in modifiers if is_simulation(modifier)]
    if not simulations:
        return None
    name = f"{_name_of(simulations)}, which simulates in world space"
    return Cause(name, "play the simulation again from its first frame")


def _enabled(obj: Object) -> list[Modifier]:
    return [modifier for modifier in modifiers_of(obj) if modifier.show_viewport]


def _name_of(modifiers: Sequence[Modifier]) -> str:
    return f"the modifier {quoted_names([modifier.name for modifier in modifiers])}"


def describe_mismatch(mismatch: Mismatch, causes: Causes) -> str:
    """Return the warning for something that was meant to move rigidly."""
    if mismatch.is_shape:
        cause = causes.of_moved_shape(object_of(mismatch.source))
        return f"its shape has changed{when(mismatch)} because of {cause.name}; {cause.remedy}"
    cause = causes.of_transform(mismatch)
    if mismatch.frame is None:
        return f"{cause.name} keeps it from following the rotation; {cause.remedy}"
    return (
        f"{cause.name} acts differently at other frames, "
        f"so it is in the wrong place{when(mismatch)}; {cause.remedy}"
    )


def names_of(mismatches: Iterable[Mismatch]) -> str:
    """Return the names of their objects or bones, for a message."""
    return quoted_names([mismatch.owner.name for mismatch in mismatches])
