"""The scorer can be trusted: its truth is true, and it tells a wrong answer from a right one."""

import numpy as np
import pytest

from rotate_axis_angle import core
from tests.machine_parts import block, joined, shifted
from tests.scoring.floors import FLOORS, why_below_floor
from tests.scoring.generated_parts import generated_parts
from tests.scoring.joint_faces import faces_about
from tests.scoring.verdicts import Verdict, judge
from tests.shapes import lathe
from tests.support import close, reference, under
from tools.robots import Joint, Mechanism, Part, load_posed_robot, load_robot

Z = np.array([0.0, 0.0, 1.0])


@pytest.mark.parametrize(
    ("axis", "verdict"),
    [
        (core.Axis((0, 0, -1), (0.009, 0, 50)), Verdict.RIGHT),
        (core.Axis((0, 0, 1), (0.02, 0, 0)), Verdict.NEAR),
        (core.Axis((0, 0.03, 1)), Verdict.NEAR),
        (core.Axis((0, 0, 1), (0, 0.04, 0)), Verdict.WRONG),
        (core.Axis((0, 0.06, 1)), Verdict.WRONG),
        (None, Verdict.REFUSED),
    ],
)
def test_verdicts(axis, verdict):
    assert judge(axis, Z, np.zeros(3), 0.01) is verdict


def test_a_floor_holds_both_shares():
    row = "Pick, cylinders at a joint"
    least_right, most_wrong = FLOORS["Robots"][row]
    assert why_below_floor("Robots", row, least_right, most_wrong) is None
    assert "are right" in why_below_floor("Robots", row, least_right - 0.01, most_wrong)
    assert "are wrong" in why_below_floor("Robots", row, least_right, most_wrong + 0.01)


def test_generated_cylinders_and_planes_are_what_their_labels_say():
    for _, part in generated_parts():
        for surface, kind in enumerate(part.kind):
            points = part.vertices[part.triangles[part.face == surface].ravel()]
            if kind == "plane":
                close(np.ptp(points @ part.direction[surface]), 0, 1e-12)
            elif kind == "cylinder":
                radii = np.linalg.norm(np.cross(points - part.origin[surface], Z), axis=1)
                close(radii, part.radius[surface], 1e-12)


def test_only_the_faces_about_a_joint_are_labeled():
    wall_and_ring = lathe([(1, 0), (1, 1), (0.5, 1)], 32)
    far_hole = shifted(lathe([(0.01, 0), (0.01, 1)]), (50, 0, 0))
    square_bar = block((-2, -2, 3), (2, 2, 4))
    part = Part("Part", *joined(wall_and_ring, far_hole, square_bar))
    cylinders, rings = faces_about(Joint("Joint", 0, 1, np.zeros(3), Z), part)
    assert (cylinders.tolist(), rings.tolist()) == (list(range(64)), list(range(64, 128)))


@pytest.mark.parametrize(("name", "count"), [("so100", 6), ("solo12", 12), ("allegro", 16)])
def test_a_robot_s_joints_are_where_its_meshes_are_round(name, count):
    robot = load_posed_robot(name, seed=5)
    assert len(robot.joints) == count
    for joint in robot.joints:
        parts = (robot.parts[joint.parent], robot.parts[joint.child])
        assert any(len(faces) for part in parts for faces in faces_about(joint, part)), joint.name


def test_a_joint_s_angle_rotates_its_child_about_its_line(tmp_path):
    load_robot("so100").save(tmp_path / "arm.npz")
    with np.load(tmp_path / "arm.npz") as arrays:
        rest = Mechanism.from_arrays(arrays)
    elbow = rest.joints[2]
    bent = load_robot("so100", {elbow.name: -0.7})
    rotation = reference(core.Axis(elbow.direction, elbow.point), -0.7)
    close(bent.parts[elbow.parent].vertices, rest.parts[elbow.parent].vertices, 1e-12)
    close(
        bent.parts[elbow.child].vertices, under(rotation, rest.parts[elbow.child].vertices), 1e-12
    )
