import numpy as np
import pytest

from rotate_axis_angle.core import Axis
from rotate_axis_angle.core.finders.joints.assembly import link_parts
from rotate_axis_angle.core.finders.joints.box_tree import BoxTree
from rotate_axis_angle.core.finders.joints.judging import Doubt
from rotate_axis_angle.core.finders.joints.part import Part
from rotate_axis_angle.core.finders.joints.search import joint_between
from rotate_axis_angle.core.progress import finish
from tests import mechanisms
from tests.machine_parts import (
    OFFSET,
    TILT,
    block,
    gear,
    joined,
    propeller,
    rotated,
    shaken,
    shifted,
    tilted,
)
from tests.mechanisms import Z, along_y, assert_same_line, ball, rod, tube
from tests.shapes import arc, lathe, unwelded
from tools.robots import load_posed_robot

TILTED_Z = Axis(TILT[:, 2], OFFSET)


def joint_of(first, second):
    return finish(joint_between(Part(*first), Part(*second)))


def bare_propeller(blades):
    """With no hub, on a square post."""
    blade = rotated(block((0, -0.08, -0.01), (1.5, 0.12, 0.01)), 0.4, (1, 0, 0))
    rotor = joined(*(rotated(blade, 2 * np.pi * i / blades) for i in range(blades)))
    return block((-0.05, -0.05, -4), (0.05, 0.05, 0)), rotor


def smooth_knuckles():
    """Two rings with no sharp edge."""
    ring = lathe(arc(0.2, 0, 360, 24, center=(1, 0)), 48)
    arm = block((1, -0.1, -0.1), (4, 0.1, 0.1))
    return joined(ring, arm), shifted(rotated(joined(ring, arm), 2), (0, 0, 0.41))


PANEL = block((-3, -2, -1), (1, 4, 0))
JOINTS = {
    "closed door": mechanisms.cabinet,
    "open door": lambda: mechanisms.cabinet(1.2),
    "door on hexagonal barrels": lambda: mechanisms.cabinet(0.5, segments=6),
    "pin in a bore": lambda: (tube(0.1, 0.5, 0, 1), rod(0.099, -1, 2, 17)),
    "wheel beside a flat body": lambda: (PANEL, shifted(mechanisms.wheel(), (0, 0, 0.02))),
    "knob on a vast floor": lambda: (block((-900, -700, -1), (500, 800, 0)), rod(0.2, 0, 0.2)),
    "gear on a shaft": lambda: (rod(0.25, -3, 3), gear(20, keyway=True)),
    "propeller on a flat nose": lambda: (PANEL, shifted(propeller(), (0, 0, 0.2))),
    "two bare blades": lambda: bare_propeller(2),
    "three bare blades": lambda: bare_propeller(3),
    "smooth knuckles": smooth_knuckles,
    "arched door": lambda: mechanisms.arched_door(with_hinges=True),
    "scissors": mechanisms.scissors,
    "closed laptop": lambda: mechanisms.laptop(0),
    "open laptop": lambda: mechanisms.laptop(1.9),
    "open round lid": lambda: mechanisms.round_bin(1),
    "wheel in its arch": lambda: (mechanisms.wheel_arch(0.06), mechanisms.wheel()),
    "axle through a solid body": lambda: (block((-1, -0.1, -0.7), (3, 1, 0.7)), rod(0.03, -1, 1)),
    "lever halfway up a pin": lambda: (
        joined(PANEL, rod(0.05, 0, 0.6)),
        block((-0.1, -0.1, 0.25), (2, 0.1, 0.35)),
    ),
    "knob that is sunk into a panel": lambda: (PANEL, rod(0.1, -0.05, 0.25, 32)),
    "gear on a plate": lambda: (block((-3, -2, -1), (2, 4, -0.02)), gear(12)),
    "pin with very fine facets": lambda: (tube(0.1, 0.5, 0, 1, 720), rod(0.099, -1, 2, 720)),
    "dome": lambda: (PANEL, lathe([(0, 0), *arc(0.3, 0, 90, 8)])),
}
UNSURE = {
    "closed lid": mechanisms.box_and_lid,
    "closed lid with a knob": lambda: mechanisms.box_and_lid(knob=True),
    "closed lid with rounded corners": mechanisms.rounded_box_and_lid,
    "closed round lid": lambda: mechanisms.round_bin(0),
    "closed hexagonal lid": lambda: (rod(1, 0, 1, 6), rod(1, 1, 1.1, 6)),
    "arched door without hinges": lambda: mechanisms.arched_door(with_hinges=False),
    "meshing gears": lambda: (gear(20), shifted(rotated(gear(20), np.pi / 20), (2.02, 0, 0))),
    "ball in a block": lambda: (PANEL, joined(ball(0.3), block((0, -0.05, 0.2), (0.1, 0.05, 1)))),
    "gimbal with its rings in one plane": lambda: (
        along_y(tube(1.05, 1.15, -0.05, 0.05)),
        joined(along_y(tube(0.9, 1, -0.05, 0.05)), rod(0.025, 0.95, 1.2), rod(0.025, -1.2, -0.95)),
    ),
    "drawer": mechanisms.drawer,
    "carriage on two rails": mechanisms.carriage_on_two_rails,
    "bolted cover": lambda: mechanisms.bolted_cover()[:2],
    "square top on a post": lambda: (
        block((-0.1, -0.1, -4), (0.1, 0.1, 0)),
        block((-1, -1, 0), (1, 1, 0.1)),
    ),
    "oblong top on a post": lambda: (
        block((-0.1, -0.1, -4), (0.1, 0.1, 0)),
        block((-1, -0.6, 0), (1, 0.6, 0.1)),
    ),
}


@pytest.mark.parametrize("name", JOINTS)
def test_the_axis_is_found_in_either_order_and_without_welds(name):
    first, second = map(tilted, JOINTS[name]())
    assert_same_line(joint_of(first, second).axis, TILTED_Z, 2e-4)
    assert_same_line(joint_of(unwelded(*second), unwelded(*first)).axis, TILTED_Z, 2e-4)


@pytest.mark.parametrize("name", UNSURE)
def test_no_axis_is_guessed(name):
    joint = joint_of(*map(tilted, UNSURE[name]()))
    assert joint.axis is None
    assert joint.doubt in (Doubt.NOTHING_ROUND, Doubt.SEVERAL_AXES)


def test_coaxial_parts_that_are_apart_have_no_joint():
    assert joint_of(rod(1, 0, 1), rod(1, 1.5, 2.5)).doubt is Doubt.APART


def test_only_a_sure_joint_bridges_a_wide_gap():
    box, lid = mechanisms.box_and_lid()
    assert joint_of(box, shifted(lid, (0, 0, 0.2))).doubt is Doubt.APART
    assert_same_line(joint_of(PANEL, rod(0.5, 0.09, 0.3)).axis, Z)


@pytest.mark.parametrize("scale", [1e-4, 1, 1e4])
def test_the_pivot_is_in_the_bearing_at_any_scale(scale):
    shapes = tube(0.1, 0.2, 3, 3.4), joined(rod(0.1, 3, 3.4), block((-1, -1, 0), (1, 1, 2)))
    axis = joint_of(*((points * scale, triangles) for points, triangles in shapes)).axis
    np.testing.assert_allclose(axis.pivot / scale, (0, 0, 3.2), atol=0.02)


def test_rough_parts():
    parts, lines = mechanisms.chain(2)
    assert_same_line(joint_of(*(shaken(part, 0.001) for part in parts)).axis, lines[0], 0.005)


def test_flipped_and_collapsed_triangles_do_no_harm(rng):
    points, triangles = tube(0.1, 0.5, 0, 1)
    flipped = np.where(rng.random((len(triangles), 1)) < 0.5, triangles, triangles[:, ::-1])
    triangles = np.concatenate([flipped, triangles[:20, [0, 0, 1]], triangles[:30]])
    assert_same_line(joint_of((points, triangles), rod(0.1, -1, 2)).axis, Z)


def links_of(shapes):
    return finish(link_parts([Part(*shape) for shape in shapes], {}, {}))


def test_a_cover_hangs_from_its_plate_and_not_from_a_bolt():
    (cover,) = [link for link in links_of(mechanisms.bolted_cover()) if link.child == 1]
    assert (cover.parent, cover.joint.doubt) == (0, Doubt.SEVERAL_AXES)


def test_each_disc_of_a_stack_hangs_from_the_one_below():
    discs = [rod(1, 0.05 * index, 0.05 * index + 0.049) for index in range(5)]
    assert [link.parent for link in links_of(discs)] == [None, 0, 1, 2, 3]


def test_gears_hang_from_their_shafts_and_not_from_each_other():
    centers = [(2.02 * index, 0, 0) for index in range(3)]
    shafts = [shifted(rod(0.24, -0.05, 0.5), center) for center in centers]
    plate = joined(block((-2, -2, -0.3), (6, 2, -0.05)), *shafts)
    gears = [shifted(rotated(gear(20), np.pi / 20 * i), centers[i]) for i in range(3)]
    for link in links_of([plate, *gears])[1:]:
        assert link.parent == 0
        assert_same_line(link.joint.axis, Axis((0, 0, 1), centers[link.child - 1]))


def test_a_real_robot():
    robot = load_posed_robot("so100", seed=1)
    links = links_of([(part.vertices, part.triangles) for part in robot.parts])
    found = {(link.parent, link.child): link.joint for link in links[1:]}
    assert set(found) == {(joint.parent, joint.child) for joint in robot.joints}
    for joint in robot.joints:
        axis = found[joint.parent, joint.child].axis
        assert_same_line(axis, Axis(joint.direction, joint.point), 0.002)


def test_progress_only_goes_up():
    shapes = [*mechanisms.chain(3)[0], shifted(block((0, 0, 0), (0.1, 0.1, 0.1)), (0.5, 0.2, 0.08))]
    shares = list(link_parts([Part(*shape) for shape in shapes], {}, {}))
    assert len(shares) > len(shapes)
    assert np.diff([0, *shares, 1]).min() > -1e-12


@pytest.mark.parametrize("count", [0, 1, 100, 10_000])
def test_the_box_tree_agrees_with_a_look_at_every_box(rng, count):
    lows = rng.uniform(0, 10, (count, 3))
    highs = lows + rng.exponential(0.3, (count, 3))
    tree = BoxTree(lows, highs)
    for low in rng.uniform(0, 8, (10, 3)):
        expected = np.flatnonzero(((lows <= low + 2) & (highs >= low)).all(axis=1))
        assert sorted(tree.overlapping(low, low + 2)) == list(expected)
