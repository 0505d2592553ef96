"""Score Pick, the joint finder and Hinge Assembly on mechanisms whose true joints are known."""

import warnings
import zlib

import numpy as np
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

from rotate_axis_angle import api, core
from tests.support import add_mesh, world

from .common import answer_of, choose_by_area, empty_the_file
from .joint_faces import faces_about
from .verdicts import Outcome, Verdict, judge

CLICKS_PER_KIND = 3
"""How many clicks each of a joint's two parts gets on its cylinders, and on its flat rings."""
SHIFT_TOLERANCE = 0.01
"""How far an axis may be from the joint's line, as a fraction of the moving part's diameter."""
STILL = 1e-4
"""A part has not moved if no entry of its world matrix has changed by more than this."""


def score_pick(name, mechanism):
    """Yield the outcomes of clicks on the cylinders and flat rings about each joint."""
    objects = _add_objects(mechanism)
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    rows = ("Pick, cylinders at a joint", "Pick, flat rings at a joint")
    for joint in mechanism.joints:
        truth = _truth(mechanism, joint)
        for index in (joint.parent, joint.child):
            part = mechanism.parts[index]
            corners = part.vertices[part.triangles]
            for row, faces in zip(rows, faces_about(joint, part), strict=True):
                for face in choose_by_area(rng, corners, faces, CLICKS_PER_KIND):
                    axis = answer_of(api.axis_at_face, objects[index], face)
                    yield Outcome(row, judge(axis, *truth), f"{name}, part {index}, face {face}")


def score_joints(name, mechanism):
    """Yield the outcome of the joint finder for the two parts of each joint."""
    objects = _add_objects(mechanism)
    for joint in mechanism.joints:
        axis = answer_of(api.axis_between_parts, objects[joint.parent], objects[joint.child])
        verdict = judge(axis, *_truth(mechanism, joint))
        yield Outcome("The joint of two parts", verdict, f"{name}, {joint.name}")


def score_assembly(name, mechanism):
    """Yield an outcome for each true joint, and a wrong one for each hinge that has no joint."""
    row = "Hinge Assembly"
    objects = _add_objects(mechanism)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They name the parts that got no hinge.
        hinges = answer_of(api.hinge_assembly, objects[0], objects[1:]) or {}

    for obj in objects:
        if np.abs(world(obj) - np.eye(4)).max() > STILL:
            yield Outcome(row, Verdict.WRONG, f"{name}, {obj.name} has moved")

    axes = {}
    for obj, hinge in hinges.items():
        pair = frozenset((objects.index(obj), _index_of_part_above(hinge, objects)))
        matrix = world(hinge)
        axes[pair] = core.Axis(matrix[:3, 2], matrix[:3, 3])
    for joint in mechanism.joints:
        axis = axes.pop(frozenset((joint.parent, joint.child)), None)
        yield Outcome(row, judge(axis, *_truth(mechanism, joint)), f"{name}, {joint.name}")
    for pair in axes.keys() - mechanism.other_pairs:
        yield Outcome(row, Verdict.WRONG, f"{name}, parts {set(pair)} have no joint")


def _add_objects(mechanism):
    """Return an object for each part. All origins are at the world's, so they give no hint."""
    empty_the_file()
    return [add_mesh(part.vertices, part.triangles, name="Part") for part in mechanism.parts]


def _truth(mechanism, joint):
    """Return the joint's direction, its point beside the moving part, and the shift tolerance."""
    vertices = mechanism.parts[joint.child].vertices
    heights = (vertices - joint.point) @ joint.direction
    point = joint.point + joint.direction * (heights.min() + heights.max()) / 2
    diameter = pdist(vertices[ConvexHull(vertices, qhull_options="QJ").vertices]).max()
    return joint.direction, point, SHIFT_TOLERANCE * diameter


def _index_of_part_above(hinge, objects):
    """Return the index of the nearest part among the hinge's ancestors, or None."""
    ancestor = hinge.parent
    while ancestor is not None:
        if ancestor in objects:
            return objects.index(ancestor)
        ancestor = ancestor.parent
    return None
