"""Read objects as rigid parts, and find the joint between two of them."""

from collections.abc import Sequence

import bpy
from bpy.types import Object

from ...core.axis import Axis
from ...core.checks import RotationError
from ...core.finders.joints.judging import Doubt
from ...core.finders.joints.part import Part
from ...core.finders.joints.search import joint_between
from ...core.progress import Work
from ...core.vectors import area_vectors
from ..transforms import evaluation, hinges
from .evaluated_mesh import Triangles
from .solid_geometry import is_solid, world_triangles

_DOUBTS = {
    Doubt.APART: "do not touch; move them together, or use Pick on the surface to rotate about",
    Doubt.NOTHING_ROUND: (
        "show no pin, bore or other round joint where they touch; "
        "use Pick on the edge or surface to rotate about"
    ),
    Doubt.SEVERAL_AXES: "could rotate about more than one axis; use Pick on the one that you mean",
}


def axis_between_parts(first: Object, second: Object) -> Work[Axis]:
    """Return the axis of the joint between two objects. Raises `RotationError` if it is unsure."""
    if first == second:
        raise RotationError(f'Both parts are "{first.name}"; choose two different objects')
    parts = yield from read_parts([first, second])
    for obj in (first, second):
        if obj not in parts:
            raise RotationError(f'"{obj.name}" has no faces; choose two parts that have some')

    names = f'"{first.name}" and "{second.name}"'
    joint = yield from joint_between(parts[first], parts[second])
    if joint.axis is None:
        assert joint.doubt is not None
        raise RotationError(f"{names} {_DOUBTS[joint.doubt]}")
    return joint.axis


def read_parts(objects: Sequence[Object]) -> Work[dict[Object, Part]]:
    """Return each object together with its solid children as one part, if that has any faces."""
    members = _members(objects)
    meshes = world_triangles([member for group in members.values() for member in group])
    parts = {}
    for obj, group in members.items():
        yield 0.0
        mesh = Triangles.joined([meshes[member] for member in group])
        if area_vectors(mesh.points, mesh.triangles).any():
            parts[obj] = Part(mesh.points, mesh.triangles)
    return parts


def _members(objects: Sequence[Object]) -> dict[Object, list[Object]]:
    """Return each object with its solid descendants, down to the next of the objects or a hinge."""
    evaluation.update()
    # `Object.children` searches the whole file each time, so all children are listed at once.
    children: dict[Object, list[Object]] = {}
    given = set(objects)
    for obj in bpy.data.objects:
        if obj.parent and obj not in given and not hinges.is_hinge(obj):
            children.setdefault(obj.parent, []).append(obj)

    members = {}
    for obj in objects:
        descendants = list(children.get(obj, []))
        for descendant in descendants:  # The list grows as children are found.
            descendants += children.get(descendant, [])
        members[obj] = [obj, *filter(is_solid, descendants)]
    return members
