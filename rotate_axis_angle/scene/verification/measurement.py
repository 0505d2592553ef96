"""Read what Blender evaluates, as the scene is shown now or at other frames."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
from bpy.types import Depsgraph, Object, PoseBone

from ...core.vectors import Floats
from ..journal import Journal, temporary_changes
from ..result import Owner, object_of
from ..stubs import current_context, not_none, untyped
from ..transforms import evaluation
from .shapes import Shape, may_instance, read_shapes
from .temporary_scene import temporary_scene


@dataclass(frozen=True)
class Subject:
    """An object or a bone to measure."""

    owner: Owner
    check_transform: bool = False
    check_shape: bool = False
    carrier: Object | None = None
    """An object whose motion the owner should share, such as its hinge."""
    carried_by_parent_of: Object | None = None
    """An object whose parent space is the carrier. This matters only at other frames, where an
    animated parent may have moved."""


@dataclass
class Measurement:
    """A subject at each of the `frames`. The first is the current frame."""

    frames: Sequence[float]
    matrices: Floats
    """(frames, 4, 4): an object's world matrix, or the matrix by which a bone deforms."""
    carrier_matrices: Floats | None
    """(frames, 4, 4): the world matrix of the subject's carrier, or None if it has none."""
    shapes: list[Shape] | None
    """The shape at each frame, or None if the subject's shape is not checked."""


def measure(subjects: Sequence[Subject], other_frames: Sequence[float]) -> list[Measurement]:
    """Return a measurement of each subject, at the current frame and the other ones."""
    objects = list(dict.fromkeys(object_of(subject.owner) for subject in subjects))
    frames = [current_context().scene.frame_current_final, *other_frames]
    carriers = [subject.carrier for subject in subjects]
    shaped = [object_of(subject.owner) for subject in subjects if subject.check_shape]
    if not other_frames:
        # Playing the animation again would discard the pose that the action has just set.
        with (
            _instancers_shown(shaped),
            evaluation.evaluated(objects, geometry=bool(shaped), replay=False),
        ):
            return _read(subjects, carriers, frames, [current_context().evaluated_depsgraph_get()])

    # The temporary scene has no collections and hides nothing, but it cannot enable an object.
    disabled = [obj for obj in shaped if obj.hide_viewport]
    with _instancers_shown(disabled), temporary_scene(objects) as scene:
        for row, subject in enumerate(subjects):
            if subject.carried_by_parent_of:
                carriers[row] = scene.parent_space_of(subject.carried_by_parent_of)
        return _read(subjects, carriers, frames, scene.play(frames))


def _read(
    subjects: Sequence[Subject],
    carriers: Sequence[Object | None],
    frames: Sequence[float],
    depsgraphs: Iterable[Depsgraph],
) -> list[Measurement]:
    """Return a measurement of each subject. `depsgraphs` gives one for each of the frames."""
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
        Measurement(
            frames, matrices_of[each.owner], matrices_of.get(carrier), shapes.get(each.owner)
        )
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


@contextmanager
def _instancers_shown(objects: Sequence[Object]) -> Iterator[None]:
    """Show the hidden instancers for a moment, since Blender lists only visible instances."""
    hidden = [obj for obj in objects if may_instance(obj) and not obj.visible_get()]
    with temporary_changes() as journal:
        if hidden:
            _show(hidden, journal)
        yield


def _show(objects: Sequence[Object], journal: Journal) -> None:
    """Make the objects visible, however they or their collections are hidden."""
    scene_objects = current_context().scene.collection.objects
    for obj in set(objects).difference(scene_objects):
        scene_objects.link(obj)
        journal.record(partial(scene_objects.unlink, obj))
    for obj in objects:
        if obj.hide_viewport:
            journal.set(obj, "hide_viewport", False)
        if obj.hide_get():
            obj.hide_set(False)
            journal.record(partial(obj.hide_set, True))
