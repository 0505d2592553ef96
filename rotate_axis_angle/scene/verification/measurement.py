"""Read what Blender evaluates, as the scene is shown now or at other frames.

Other frames are played in a temporary scene that links the same objects. Its dependency graph
writes nothing back, so the user's frame and any poses that are not keyed stay as they are.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import ID, Depsgraph, Object, PoseBone, Scene

from ...core.vectors import Floats
from ..result import Owner, object_of
from ..stubs import current_context, not_none, untyped
from ..transforms import evaluation, parents
from ..transforms.constraints import child_ofs
from .shapes import Shape, read_shapes

_NAME = "Rotate Axis Angle check"
_HANDLERS = (
    "frame_change_pre",
    "frame_change_post",
    "depsgraph_update_pre",
    "depsgraph_update_post",
)
_RENDER_SETTINGS = ("fps", "fps_base", "use_simplify", "simplify_subdivision")


@dataclass(frozen=True)
class Subject:
    """An object or a bone to measure."""

    owner: Owner
    check_transform: bool = False
    check_shape: bool = False
    carrier: Object | None = None
    """An object whose motion the owner should share, such as its hinge."""
    carried_by_parent_of: Object | None = None
    """The same, where the carrier is the parent space of this object."""


@dataclass
class Sample:
    """A subject at each of the `frames`. The first is the current frame."""

    frames: Sequence[float]
    matrices: Floats
    """(frames, 4, 4): an object's world matrix, or the matrix by which a bone deforms."""
    carrier_matrices: Floats | None
    shapes: list[Shape] | None


def measure(subjects: Sequence[Subject], other_frames: Sequence[float]) -> list[Sample]:
    """Return a sample of each subject, at the current frame and the other ones."""
    objects = list(dict.fromkeys(object_of(subject.owner) for subject in subjects))
    frames = [current_context().scene.frame_current_final, *other_frames]
    carriers = [subject.carrier for subject in subjects]
    if not other_frames:
        has_shapes = any(subject.check_shape for subject in subjects)
        with evaluation.evaluated(objects, geometry=has_shapes, replay=False):
            return _read(subjects, carriers, frames, [current_context().evaluated_depsgraph_get()])

    with _handlers_suspended(), evaluation.temporary_data() as temporary:
        scene = _temporary_scene(objects, temporary)
        probes: dict[Object, Object] = {}
        for row, subject in enumerate(subjects):
            child = subject.carried_by_parent_of
            if child:
                if child not in probes:
                    probes[child] = _probe(child, scene, temporary)
                carriers[row] = probes[child]
        return _read(subjects, carriers, frames, _played(scene, frames))


def _read(
    subjects: Sequence[Subject],
    carriers: Sequence[Object | None],
    frames: Sequence[float],
    depsgraphs: Iterable[Depsgraph],
) -> list[Sample]:
    owners = list(dict.fromkeys([*(each.owner for each in subjects), *filter(None, carriers)]))
    shaped = [object_of(subject.owner) for subject in subjects if subject.check_shape]
    matrices = np.empty((len(owners), len(frames), 4, 4))
    shapes: dict[Owner, list[Shape]] = {obj: [] for obj in shaped}
    for column, depsgraph in enumerate(depsgraphs):
        matrices[:, column] = _read_matrices(owners, depsgraph)
        for obj, shape in zip(shaped, read_shapes(shaped, depsgraph), strict=True):
            if shapes[obj]:
                shape.share_arrays_with(shapes[obj][-1])
            shapes[obj].append(shape)

    matrices_of: dict[Owner | None, Floats] = dict(zip(owners, matrices, strict=True))
    return [
        Sample(frames, matrices_of[each.owner], matrices_of.get(carrier), shapes.get(each.owner))
        for each, carrier in zip(subjects, carriers, strict=True)
    ]


def _read_matrices(owners: Sequence[Owner], depsgraph: Depsgraph) -> Floats:
    columns = []
    for owner in owners:
        evaluated = object_of(owner).evaluated_get(depsgraph)
        matrix = evaluated.matrix_world
        if isinstance(owner, PoseBone):
            bone = not_none(evaluated.pose).bones[owner.name]
            matrix = matrix @ bone.matrix @ bone.bone.matrix_local.inverted()
        columns += [column[:] for column in untyped(matrix).col]  # Faster than `np.array(matrix)`.
    return np.array(columns, np.float64).reshape(-1, 4, 4).swapaxes(1, 2)


def _played(scene: Scene, frames: Sequence[float]) -> Iterator[Depsgraph]:
    for frame in frames:
        scene.frame_set(int(frame // 1), subframe=frame % 1)
        yield not_none(scene.view_layers[0].depsgraph)


def _temporary_scene(objects: Sequence[Object], temporary: list[ID]) -> Scene:
    """Return a scene that evaluates the objects as the current one would."""
    original = current_context().scene
    scene = bpy.data.scenes.new(_NAME)
    temporary.append(scene)
    for name in _RENDER_SETTINGS:
        setattr(scene.render, name, getattr(original.render, name))
    scene.frame_end = original.frame_end
    scene.frame_start = original.frame_start
    for key, value in original.items():  # Drivers can read the active scene's custom properties.
        if isinstance(value, int | float):
            scene[key] = value

    for obj in _with_instanced_children(objects):
        not_none(scene.collection).objects.link(obj)
        if obj.hide_viewport:  # Blender evaluates a disabled object only if another one needs it.
            child = _temporary_empty(scene, temporary)
            child.parent = obj
            child.parent_type = "VERTEX"
    return scene


def _with_instanced_children(objects: Sequence[Object]) -> set[Object]:
    """Add the children that are instanced on vertices or faces, which must be in the scene."""
    found = set(objects)
    for obj in objects:
        if obj.instance_type in {"VERTS", "FACES"}:
            found.update(obj.children_recursive)
    return found


def _probe(obj: Object, scene: Scene, temporary: list[ID]) -> Object:
    """Return an Empty whose world matrix is the object's parent space."""
    probe = _temporary_empty(scene, temporary)
    parents.copy_parent(obj, probe)
    for constraint in child_ofs(obj):
        probe.constraints.copy(constraint)
    return probe


def _temporary_empty(scene: Scene, temporary: list[ID]) -> Object:
    empty = bpy.data.objects.new(_NAME, None)
    temporary.append(empty)
    not_none(scene.collection).objects.link(empty)
    return empty


@contextmanager
def _handlers_suspended() -> Iterator[None]:
    """Keep the handlers of scripts and add-ons from editing the file for a frame that is tried."""
    saved = {name: list(getattr(bpy.app.handlers, name)) for name in _HANDLERS}
    try:
        for name in _HANDLERS:
            getattr(bpy.app.handlers, name).clear()
        yield
    finally:
        for name, handlers in saved.items():
            getattr(bpy.app.handlers, name)[:] = handlers
