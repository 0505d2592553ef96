"""What the scores of parts and of mechanisms both need."""

import bpy
import numpy as np

from rotate_axis_angle import core


def empty_the_file():
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])


def answer_of(finder, *arguments):
    """Return the finder's axis, or None if it refuses."""
    try:
        return finder(*arguments)
    except core.RotationError:
        return None


def area_vectors(corners):
    """Return the normals of triangles (n, 3, 3), with their areas as their lengths."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def choose_by_area(rng, corners, candidates, count):
    """Return up to `count` of these triangles. A larger one is likelier, as it is for a click."""
    areas = np.linalg.norm(area_vectors(corners[candidates]), axis=1)
    count = min(count, np.count_nonzero(areas))
    if count == 0:
        return []
    return rng.choice(candidates, count, replace=False, p=areas / areas.sum()).tolist()
