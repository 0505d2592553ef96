"""The promise: a result is right or has a warning, and a right result has no such warning.

Each action here returns an `Outcome`. Its error is measured without any of the add-on's code: the
real scene is played, and every vertex of every object and instance is compared.
"""

import re
import warnings
from contextlib import contextmanager
from dataclasses import dataclass

import bpy
import numpy as np
from scipy.spatial import cKDTree

from rotate_axis_angle import api
from rotate_axis_angle.scene.result import describe
from tests.support import go_to, motion, reference, under

FRAMES = range(1, 21)
RIGHT = 2e-5
WRONG = 5e-3
"""Errors as a share of the size of what is shown. Between the two, either answer is accepted."""

_MISMATCH = re.compile(r"its shape|keeps it from|acts differently|depends on|decides how it faces")


@dataclass
class Outcome:
    error: float
    message: str
    ran: bool = True

    def check(self):
        assert self.error < WRONG or self.message, f"silently wrong by {self.error:.3g}"
        assert self.error > RIGHT or not _MISMATCH.search(self.message), self.message


def shown(objects):
    """Return for each object the vertices of its mesh and its instances, in world space."""
    found = {obj: [] for obj in objects}
    for instance in bpy.context.evaluated_depsgraph_get().object_instances:
        maker = instance.parent if instance.is_instance else instance.object
        if maker.original in found:
            points = np.empty((0, 3))  # A curve's faces come as an instance of a mesh.
            if instance.object.type == "EMPTY":
                points = np.eye(4, 3)
            if instance.object.type == "MESH":
                vertices = instance.object.data.vertices
                points = np.empty((len(vertices), 3), np.float32)
                vertices.foreach_get("co", points.ravel())
            found[maker.original].append(under(np.array(instance.matrix_world), points))
    return [np.concatenate(points) for points in found.values()]


def played(objects, frames=FRAMES):
    """Return what the objects show at each frame. The scene returns to its frame."""
    now, found = bpy.context.scene.frame_current_final, []
    for frame in frames:
        go_to(frame)
        found += shown(objects)
    go_to(now)
    return found


def error_of(before, after, matrices=None):
    """Return how far two lists of point clouds differ at most, once the first has been moved."""
    matrices = np.broadcast_to(np.eye(4) if matrices is None else matrices, (len(before), 4, 4))
    errors = []
    for old, new, matrix in zip(before, after, matrices, strict=True):
        old = under(matrix, old)
        if old.shape == new.shape and np.abs(old - new).max(initial=0) < RIGHT:
            continue
        gap = max(cKDTree(old).query(new)[0].max(), cKDTree(new).query(old)[0].max())
        errors.append(gap / max(np.ptp(old, axis=0).max(), 1))
        if old.shape != new.shape:  # Instances that coincide do not show, but are not right.
            errors.append(2 * RIGHT)
    return max(errors, default=0.0)


@contextmanager
def python_warnings():
    """Collect the messages of the functions that report through Python's warnings."""
    messages = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield messages
    messages += [str(each.message) for each in caught]


def _outcome(error, result):
    message = describe(result.warnings) + describe(result.skipped)
    return Outcome(error, message, ran=bool(result.rotated))


def rotate(objects, axis, angle):
    before = shown(objects)
    result = api.rotate_objects(objects, axis, angle)
    return _outcome(error_of(before, shown(objects), reference(axis, angle)), result)


def rotate_whole_animation(objects, axis, angle):
    before = played(objects)
    result = api.rotate_objects(objects, axis, angle, whole_animation=True)
    return _outcome(error_of(before, played(objects), reference(axis, angle)), result)


def rotate_geometry(objects, axis, angle):
    meshes = [obj for obj in objects if obj.type == "MESH"]
    before = shown(meshes)
    result = api.rotate_data(meshes, axis, angle, make_single_user=True)
    return _outcome(error_of(before, shown(meshes), reference(axis, angle)), result)


def copy(objects, axis, angle):
    before = played(objects)
    with python_warnings() as messages:
        copies = api.copy_around(objects, axis, angle, 1, linked=False)
    return Outcome(error_of(before, played(copies), reference(axis, angle)), " ".join(messages))


def animate(objects, axis, angle):
    """Each object must keep its shape, whatever keyframes it gets."""
    before, old = played(objects), motion(objects, FRAMES)
    result = api.animate_objects(objects, axis, angle, FRAMES[0], FRAMES[-1])
    moves = (motion(objects, FRAMES) @ np.linalg.inv(old)).reshape(-1, 4, 4)
    return _outcome(error_of(before, played(objects), moves), result)


def add_hinge(objects, axis, angle):
    before = played(objects)
    with python_warnings() as messages:
        hinge = api.add_hinge(objects, axis)
    errors = []
    for swing in (angle, -2, 2, 0):
        hinge.rotation_euler.z = swing
        errors.append(error_of(before, played(objects), reference(axis, swing)))
    return Outcome(max(errors), " ".join(messages))


def move_origin(objects, axis, _angle):
    meshes = [obj for obj in bpy.context.scene.objects if obj.type == "MESH"]
    before = played(meshes)
    result = api.origin_to_axis(objects, axis, make_single_user=True)
    return _outcome(error_of(before, played(meshes)), result)


ACTIONS = [rotate, rotate_whole_animation, rotate_geometry, copy, animate, add_hinge, move_origin]
