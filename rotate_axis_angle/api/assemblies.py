"""Find the joints between parts, and rig a whole assembly."""

from collections.abc import Iterable

from bpy.types import Object

from ..core.axis import Axis
from ..core.progress import finish
from ..scene.actions.assembly_plan import plan_assembly
from ..scene.actions.hinge_assembly import rig_assembly
from ..scene.finders import joints
from ..scene.journal import Journal
from .arguments import require_object, require_objects
from .python_warnings import issue_warnings


def axis_between_parts(first: Object, second: Object) -> Axis:
    """Return the axis of the joint between two parts, from their shapes where they touch.

    Each part is an object as Blender evaluates it, with its instances and its visible children.

    Args:
        first: One of the parts.
        second: The other part. The order does not matter.

    Returns:
        The axis in world space, with its pivot in the middle of the joint. Its largest component
        is positive.

    Raises:
        RotationError: If a part has no faces, if the parts do not touch, or if their shapes show
            no axis or more than one, as with a closed box lid. Use `axis_at_face` then.

    Example:
        >>> _ = bpy.ops.mesh.primitive_cylinder_add(radius=0.3, depth=0.2, location=(0.5, 0, 1.1))
        >>> knob, panel = bpy.context.object, bpy.data.objects["Cube"]
        >>> axis = api.axis_between_parts(panel, knob)
        >>> abs(axis.direction).round(5).tolist(), abs(axis.pivot[:2]).round(5).tolist()
        ([0.0, 0.0, 1.0], [0.5, 0.0])
    """
    return finish(joints.axis_between_parts(require_object(first), require_object(second)))


def hinge_assembly(base: Object, parts: Iterable[Object]) -> dict[Object, Object]:
    """Put a hinge at each joint of an assembly, parented outward from its base. Nothing moves.

    A part that already hangs from a hinge keeps it. A part with no sure joint is parented rigidly
    to its neighbor, and a part that touches nothing is left alone. A Python warning names both.

    Args:
        base: The part that stands still.
        parts: The other parts. Each is rigid, together with its children that are not in the list.
            The base and any hinges may be in the list too, and are ignored.

    Returns:
        Each part that has a hinge, new or old, with that hinge, outward from the base. A hinge's
        `rotation_euler.z` is its angle in radians, which is 0 for a new one.

    Raises:
        RotationError: If an argument is not valid, if the base or all the other parts have no
            faces, or if the base already swings on a hinge from one of the parts.

    Example:
        >>> _ = bpy.ops.mesh.primitive_cylinder_add(radius=0.3, depth=0.2, location=(0.5, 0, 1.1))
        >>> knob = bpy.context.object
        >>> hinges = api.hinge_assembly(bpy.data.objects["Cube"], [knob])
        >>> hinges[knob].rotation_euler.z = math.radians(30)
        >>> hinges[knob].name, hinges[knob].parent.name
        ('Cylinder Hinge', 'Cube')
    """
    plan = finish(plan_assembly(require_object(base), require_objects(parts)))
    with Journal() as journal:
        rig = rig_assembly(plan, journal)
    issue_warnings(rig.result)
    return rig.hinges
