"""Whole tasks on real robots, judged by the joints in their makers' URDF files.

Each robot is loaded twice, with one joint at two angles. The add-on must take the first pose to
the second, with an axis that it found from the meshes alone.
"""

import numpy as np
import pytest

from rotate_axis_angle import api
from tests.scoring.common import area_vectors
from tests.scoring.joint_faces import faces_about
from tests.support import add_mesh, close, reference, world_vertices
from tools.robots import load_robot

pytestmark = pytest.mark.usefixtures("scene")

BEND = 0.6
TOLERANCE = 2e-4
"""In meters. The meshes and the URDF files themselves agree to about 0.1 mm."""


@pytest.fixture(
    scope="module", params=[("so100", 2), ("solo12", 2), ("allegro", 2)], ids=lambda pair: pair[0]
)
def poses(request):
    """A joint, its robot at rest, and its robot with that joint bent."""
    name, joint_index = request.param
    rest = load_robot(name, world=reference())
    joint = rest.joints[joint_index]
    return joint, rest, load_robot(name, {joint.name: BEND}, reference())


def add_part(robot, index):
    part = robot.parts[index]
    return add_mesh(part.vertices, part.triangles, name=part.name)


def bend_about(axis, joint):
    """Return the bend with the sign that suits the axis, which may point either way."""
    return BEND * np.sign(axis.direction @ joint.direction)


def largest_round_face(robot, joint):
    """Return the indices of a part and of its largest triangle on a cylinder about the joint."""
    found = []
    for index in (joint.parent, joint.child):
        part = robot.parts[index]
        cylinders, _ = faces_about(joint, part)
        areas = np.linalg.norm(area_vectors(part.vertices[part.triangles]), axis=1)
        found += [(areas[face], index, int(face)) for face in cylinders]
    return max(found)[1:]


def test_pick_a_bore_and_rotate_the_part(poses):
    joint, rest, bent = poses
    index, face = largest_round_face(rest, joint)
    axis = api.axis_at_face(add_part(rest, index), face)
    part = add_part(rest, joint.child)
    api.rotate_objects([part], axis, bend_about(axis, joint))
    close(world_vertices(part), bent.parts[joint.child].vertices, TOLERANCE)


def test_find_the_joint_and_put_the_origin_on_it(poses):
    joint, rest, bent = poses
    part = add_part(rest, joint.child)
    axis = api.axis_between_parts(add_part(rest, joint.parent), part)
    api.origin_to_axis([part], axis)
    part.rotation_euler.z += bend_about(axis, joint)
    close(world_vertices(part), bent.parts[joint.child].vertices, TOLERANCE)


def test_two_poses_give_the_joint_and_its_angle(poses):
    joint, rest, bent = poses
    screw = api.axis_between_poses(add_part(rest, joint.child), add_part(bent, joint.child))
    close(screw.axis.direction * screw.angle, joint.direction * BEND)
    close(np.cross(screw.axis.pivot - joint.point, joint.direction), 0)
    close(screw.slide, 0)
