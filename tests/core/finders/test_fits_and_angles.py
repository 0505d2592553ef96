import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from rotate_axis_angle.core import Axis, RotationError
from rotate_axis_angle.core.finders import angle_to_target

TILT, PLACE = Rotation.from_rotvec((0.4, -0.3, 0.7)).as_matrix(), np.array((3e6, -2, 1.0))
Z = Axis((0, 0, 1))


def on_circle(angles):
    return 2 * np.stack([np.cos(angles), np.sin(angles), 0 * np.array(angles)], -1) @ TILT.T + PLACE


@pytest.mark.parametrize("angles", [[0, 1, 5], [0.1, 0.11, 0.2, 0.5], np.linspace(6, 0, 50)])
def test_circles_and_arcs(angles):
    axis = Axis.fit_circle(on_circle(angles))
    np.testing.assert_allclose(axis.direction, TILT[:, 2], atol=1e-7)
    np.testing.assert_allclose(axis.pivot, PLACE, atol=1e-6, rtol=0)


def test_a_noisy_arc_is_not_shrunk(rng):
    points = on_circle(np.linspace(0, 0.8, 4000)) + rng.normal(size=(4000, 3)) * 0.01
    np.testing.assert_allclose(Axis.fit_circle(points).pivot, PLACE, atol=0.02, rtol=0)


def test_lines_and_creases():
    line = Axis.fit_line([(1, 1, 4), (1, 1, 0), (1, 1, 2)])
    assert line == Axis((0, 0, 1), (1, 1, 2))
    crease = Axis.between_planes(Axis((0, 0, 1), (5, 0, 1)), Axis((1, 0, 1), (1, 4, 2)))
    np.testing.assert_allclose([crease.direction, crease.pivot], [(0, 1, 0), (2, 2, 1)], atol=1e-14)


def test_point_to_point():
    x, y, _ = np.eye(3)
    found = angle_to_target.point_to_point(Axis((1, 1, 1)), x, y)
    assert (np.degrees(found.angle), found.gap) == (pytest.approx(120), 0)
    found = angle_to_target.point_to_point(Z, x, np.array((0, -4.0, 4)))
    assert (np.degrees(found.angle), found.gap) == pytest.approx((-90, 5))


def test_point_to_face():
    tip, wall = np.array((2.0, 0, 3)), Axis((0, -1, 0), (7, 1, 0))
    angles = [angle_to_target.point_to_face(Z, tip, wall, way).angle for way in (False, True)]
    assert np.degrees(angles) == pytest.approx([30, -210])
    found = angle_to_target.point_to_face(Z, tip, Axis((0, 1, 0), (0, -5, 0)))
    assert (np.degrees(found.angle), found.gap) == pytest.approx((-90, 3))


def test_a_point_lands_on_a_slanted_face(rng):
    axis, face = Axis(rng.normal(size=3), PLACE), Axis(rng.normal(size=3), PLACE + 0.1)
    arm = np.cross(axis.direction, (3, 4, 5))
    for way in (False, True):
        angle = angle_to_target.point_to_face(axis, PLACE + arm, face, way).angle
        landed = Rotation.from_rotvec(angle * axis.direction).apply(arm)
        assert (landed - 0.1) @ face.direction == pytest.approx(0, abs=1e-8)


def test_a_dodecahedron_tips_onto_its_next_face():
    phi = (1 + 5**0.5) / 2
    signs = [(a, b) for a in (-1, 1) for b in (-1, 1)]
    points = [(a, b, c) for a, b in signs for c in (-1, 1)]
    points += [np.roll((0, a / phi, b * phi), i) for a, b in signs for i in range(3)]
    planes = np.unique(ConvexHull(points).equations.round(12), axis=0)
    base = planes[0]
    beside = next(plane for plane in planes if 0.4 < plane[:3] @ base[:3] < 0.5)
    face, floor = Axis(beside[:3], -beside[3] * beside[:3]), Axis(-base[:3], -base[3] * base[:3])
    found = angle_to_target.face_to_face(
        Axis.between_planes(face, floor), face, floor, against=True
    )
    assert (abs(np.degrees(found.angle)), found.gap, found.tilt) == (
        pytest.approx(63.435, abs=1e-3),
        0,
        0,
    )


def test_a_face_that_cannot_get_there_says_by_how_much():
    found = angle_to_target.face_to_face(Z, Axis((1, 0, 1)), Axis((0, 1, 0)), against=False)
    assert np.degrees([found.angle, found.tilt]) == pytest.approx([90, 45])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Axis.fit_circle([(0, 0, 0), (1, 1, 1), (3, 3, 3)]), "on a line"),
        (lambda: Axis.fit_circle([(1, 1, 1)] * 3), "no circle"),
        (lambda: Axis.fit_circle([(0, 0, 0), (1, 0, 0)]), "n >= 3"),
        (lambda: Axis.fit_circle([*np.eye(3), (0, 0, 0)]), "no circle"),
        (lambda: Axis.fit_line(np.eye(3)), "no line"),
        (lambda: Axis.between_planes(Z, Axis((0, 0, -1), (0, 0, 1))), "parallel"),
        (lambda: angle_to_target.point_to_point(Z, np.ones(3), np.ones(3)), "coincide"),
        (
            lambda: angle_to_target.point_to_point(Z, np.ones(3), np.array((1e-7, 0, 2))),
            "second point is on",
        ),
        (
            lambda: angle_to_target.face_to_face(Z, Axis((1, 0, 0)), Axis((-1, 0, 0)), True),
            "parallel",
        ),
        (lambda: angle_to_target.face_to_face(Z, Z, Axis((1, 0, 0)), True), "square to the axis"),
        (lambda: angle_to_target.point_to_face(Z, np.ones(3), Z), "square to the axis"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(RotationError, match=words):
        call()
