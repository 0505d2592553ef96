import numpy as np
import pytest
from scipy.optimize import brentq, linprog
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from rotate_axis_angle.core import Axis
from rotate_axis_angle.core.finders.contact.search import first_contact
from rotate_axis_angle.core.progress import finish
from tests.machine_parts import (
    OFFSET,
    TILT,
    block,
    bore,
    gear,
    joined,
    ring,
    rotated,
    shaken,
    shifted,
    tilted,
)
from tests.shapes import arc, extrude, grid, lathe

BLADE = block((0, -0.05, 0), (2, 0.05, 1))
WALL = block((-5, 1, -1), (5, 1.2, 2))
TO_WALL = np.arcsin(1 / np.hypot(2, 0.05)) - np.arctan(0.025)
"""From the blade's leading corner."""


@pytest.fixture(params=["upright", "tilted"])
def contact(request):
    """About Z, or in a tilted assembly whose coordinates were rounded to float32."""

    def angle(moving, fixed, way=1):
        axis = Axis((0, 0, way))
        if request.param == "tilted":
            moving, fixed, axis = tilted(moving), tilted(fixed), Axis(way * TILT[:, 2], OFFSET)
        return finish(first_contact(moving[0][moving[1]], fixed[0][fixed[1]], axis))

    return angle


def near(angle, tolerance=2e-5):
    return pytest.approx(angle, abs=tolerance)


def wire(a, b):
    return np.array([a, b], float), np.array([(0, 1, 1)])


def cylinder(radius, low, high, sides):
    return lathe([(0, low), (radius, low), (radius, high), (0, high)], sides)


def box_and_lid(opening, hinge=(0, 0), cuts=1):
    """The lid closes by a positive angle. The box's back edge is at −`hinge` from the axis."""
    walls = [((0, 0), (0.1, 2)), ((1.9, 0), (2, 2)), ((0.1, 0), (1.9, 0.1)), ((0.1, 1.9), (1.9, 2))]
    box = joined(*(block((x, 0, z), (u, 1, w), cuts) for (x, z), (u, w) in walls))
    lid, offset = block((0, -0.1, 0), (2, 0, 2), cuts), (-hinge[0], -hinge[1], 0)
    return rotated(shifted(lid, offset), -opening), shifted(box, offset)


def test_a_blade_meets_a_wall_either_way(contact):
    blade = wire((0, 0, 0), (2, 0, 0))
    assert contact(blade, WALL) == near(np.radians(30))
    assert contact(blade, WALL, -1) == near(np.radians(210))
    assert contact(BLADE, WALL) == near(TO_WALL)


def test_a_wire_meets_a_wire(contact):
    assert contact(wire((1, 0, -1), (3, 0, 1)), wire((0, 1, 1), (0, 3, -1))) == near(np.pi / 2)


def test_a_flat_blade_does_not_slip_through_an_edge_loop(contact):
    blade = np.array([(0, 0, 0), (2, 0, 0), (1, -0.2, 0.0)]), np.array([(0, 1, 2)])
    assert contact(blade, block((-5, 1, -1), (5, 2, 1), 2)) == near(np.radians(30))


def test_a_needle_is_not_stepped_over(contact):
    needle = rotated(block((1.5, 0, 0.5), (3, 1e-4, 0.5001)), 0.25)
    assert contact(block((0, -1e-4, 0), (2, 0, 1)), joined(needle, WALL)) == near(0.25)


def test_a_glancing_blow_counts(contact):
    found = contact(rotated(BLADE, 1.2), block((-5, 1.99, -1), (5, 3, 2), 9))
    assert found == near(np.arcsin(1.99 / np.hypot(2, 0.05)) - np.arctan(0.025) - 1.2, 1e-4)


def test_out_of_reach(contact):
    assert contact(BLADE, shifted(WALL, (0, 1.01, 0))) is None
    assert contact(BLADE, shifted(WALL, (0, 0, 5))) is None


def separation(a, b):
    """Positive while the hulls of two sets of points are apart."""
    planes = np.concatenate([ConvexHull(points).equations for points in (a, b)])
    limits = np.c_[planes[:, :3], -np.ones(len(planes))]
    return linprog((0, 0, 0, 1), limits, -planes[:, 3], bounds=(None, None)).fun


@pytest.mark.parametrize("seed", range(3))
def test_convex_lumps_against_linear_programming(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.normal(0, 0.3, (2, 40, 3)) + np.array([[(2, 0, 0)], [(-2.2, 0, 0.2)]])
    axis = Axis((0, 0, 1), rng.normal(0, 0.05, 3))

    def gap(angle):
        return separation(Rotation.from_rotvec((0, 0, angle)).apply(a - axis.pivot) + axis.pivot, b)

    found = finish(first_contact(a[ConvexHull(a).simplices], b[ConvexHull(b).simplices], axis))
    assert found == near(brentq(gap, 1, np.pi, xtol=1e-8), 2e-6)


@pytest.mark.parametrize(("opening", "cuts"), [(0.01, 1), (0.3, 12), (np.pi / 2, 1), (2.1, 12)])
def test_a_lid_closes_on_the_box_that_its_back_edge_touches(contact, opening, cuts):
    assert contact(*box_and_lid(opening, cuts=cuts)) == near(opening, 1e-4)


def test_a_closed_lid_opens_until_its_back_meets_the_box(contact):
    assert contact(*box_and_lid(0), -1) == near(np.pi, 2e-4)
    assert contact(*box_and_lid(0)) == 0


@pytest.mark.parametrize("winding", [1, -1])
def test_a_lid_that_is_flush_with_a_solid_box(contact, winding):
    lid, (points, triangles) = block((0, -0.1, 0), (2, 0, 2)), block((0, 0, 0), (2, 1, 2))
    box = points, triangles[:, ::winding]
    assert contact(lid, box) == 0
    assert contact(lid, box, -1) == near(np.pi, 2e-4)
    assert contact(rotated(lid, -1), box) == near(1)


@pytest.mark.parametrize("hinge", [(0.1, 0), (0.05, -0.05), (0, -0.1), (-0.05, 0)])
def test_a_back_edge_that_digs_in_does_not_stop_a_lid(contact, hinge):
    for opening in (0.6, np.pi / 2):
        assert contact(*box_and_lid(opening, hinge, 3)) == near(opening, 1e-4)
    opened = contact(*box_and_lid(0, hinge), -1)
    assert opened is None or opened > 2


def test_a_lid_whose_hinge_is_sunk_closes_with_its_front(contact):
    lid, box = box_and_lid(1.2, cuts=20)
    assert contact(lid, shifted(box, (0, -0.004, 0))) == near(1.2, 0.003)


def test_a_rough_lid(contact):
    lid, box = (shaken(shape, 5e-4) for shape in box_and_lid(1.2, cuts=4))
    assert contact(lid, box) == near(1.2, 0.01)
    assert contact(rotated(lid, 1.2), box) == 0
    assert contact(rotated(lid, 1.2), box, -1) == near(np.pi, 0.05)


def test_gears_that_touch_on_one_side_have_twice_the_play_on_the_other(contact):
    driver, follower = gear(20), shifted(rotated(gear(20), np.pi / 20), (2.05, 0, 0))
    play = contact(driver, follower)
    assert 0.005 < play < 0.02
    assert contact(rotated(driver, play + 2e-4), follower) == 0
    assert contact(rotated(driver, play + 2e-4), follower, -1) == near(2 * play + 2e-4)


@pytest.mark.parametrize(
    ("radius", "sides", "bore_sides", "noise"),
    [(0.5, 32, 32, 0), (0.495, 12, 12, 0), (0.5, 8, 20, 0), (0.51, 24, 16, 0), (0.5, 48, 64, 1e-3)],
)
def test_a_pin_rotates_in_its_faceted_bore(contact, radius, sides, bore_sides, noise):
    pin = shaken(cylinder(radius, -1.5, 0.5, sides), noise)
    bushing = shaken(shifted(ring(bore(0.8), bore(0.5), 1, bore_sides), (0, 0, -1)), noise)
    assert contact(joined(pin, BLADE), bushing) is None
    assert contact(bushing, joined(pin, BLADE)) is None
    assert contact(joined(pin, BLADE), joined(bushing, WALL)) == near(TO_WALL)


def test_a_faceted_knuckle_rotates_against_a_flat_face(contact):
    knuckle = rotated(cylinder(0.6, 0, 1, 12), np.pi / 12)
    cheek = block((-1, -1, -1), (-0.595, 0.7, 2))
    assert contact(joined(knuckle, BLADE), joined(cheek, WALL)) == near(TO_WALL)


def test_a_square_peg_has_play_in_a_square_hole(contact):
    hole = joined(*(rotated(block((1.1, -2, 0), (2, 2, 1)), i * np.pi / 2) for i in range(4)))
    assert contact(block((-1, -1, 0), (1, 1, 1)), hole) == near(np.arcsin(1.1 / 2**0.5) - np.pi / 4)


@pytest.mark.parametrize(("sunk", "noise"), [(0, 0), (0.002, 0), (0.05, 0), (0, 5e-4)])
def test_a_door_slides_on_the_floor(contact, sunk, noise):
    floor = shaken(block((-3, -3, -1), (3, 3, sunk), 5), noise)
    assert contact(BLADE, floor) is None
    assert contact(BLADE, joined(floor, WALL)) == near(TO_WALL)


def test_an_arm_slides_onto_a_level_plate_but_meets_one_beside_it(contact):
    assert contact(BLADE, block((-1, 1, -1), (3, 2, 0))) is None
    assert contact(BLADE, block((-1, 1, 0), (3, 2, 1))) == near(TO_WALL)


def test_a_ramp_stops_a_door(contact):
    ramp = rotated(block((-3, -3, -1), (3, 3, 0)), 0.1, (1, 0, 0))
    assert contact(shifted(BLADE, (0, 0, np.tan(0.1))), ramp) == near(TO_WALL, 1e-4)


@pytest.mark.parametrize("into", [0, 0.005])
def test_a_door_against_the_wall_rotates_only_away_from_it(contact, into):
    door = rotated(BLADE, TO_WALL + into)
    assert contact(door, WALL) == 0
    assert contact(door, WALL, -1) == near(np.pi + 2 * TO_WALL + into)


def test_an_arm_held_between_two_stops(contact):
    stops = joined(block((1, 0.05, -1), (3, 1, 2)), block((1, -1, -1), (3, -0.05, 2)))
    assert (contact(BLADE, stops), contact(BLADE, stops, -1)) == (0, 0)


def door(cuts=1):
    return block((0, -0.04, 0), (0.9, 0, 2), cuts)


def prism(outline, low, high):
    """A solid over an outline that can be seen whole from its first point."""
    points, sides = extrude(outline, high - low, closed=True)
    count = len(outline)
    fan = np.array([(0, i, i + 1) for i in range(1, count - 1)])
    return shifted((points, np.concatenate([sides, fan[:, ::-1], fan + count])), (0, 0, low))


JAMB = block((0.9, -0.1, 0), (1.2, 0.05, 2.1))


@pytest.mark.parametrize("cuts", [1, 7])
@pytest.mark.parametrize("behind", [0.3, 0.8, 0.898])
def test_a_door_that_rubs_on_its_jamb_stops_at_a_wall(contact, behind, cuts):
    wall = block((-behind - 0.2, -2, 0), (-behind, 2, 2.5), cuts)
    assert contact(door(cuts), JAMB) is None
    assert contact(door(cuts), joined(JAMB, wall)) == near(np.arccos(-behind / 0.9), 2e-4)


def test_a_door_that_rubs_on_its_jamb_stops_at_a_post_that_barely_reaches_it(contact):
    post = rotated(block((0.899, 0, 0.5), (0.95, 0.01, 0.6)), 1)
    assert contact(door(), joined(JAMB, post)) == near(1)


def test_a_door_that_rubs_on_one_wall_of_a_room_stops_at_the_next(contact):
    room = extrude([(0.9, -2), (0.9, 0.5), (-2, 0.5)], 2.5)
    assert contact(door(), room) == near(np.arcsin(0.5 / 0.9))


@pytest.mark.parametrize("sunk", [0.002, 0.05])
def test_a_door_that_is_sunk_in_the_floor_stops_at_the_foot_of_a_ramp(contact, sunk):
    profile = [(-3, sunk), (1, sunk), (3, sunk + 1)]
    points = np.array([(x, y, z) for x in (-3, 3) for y, z in profile])
    assert contact(BLADE, (points, grid(2, 3))) == near(TO_WALL, 1e-4)


def test_a_door_that_is_sunk_in_the_floor_slides_over_separate_boards(contact):
    boards = [block((-3, y - 0.24, -1), (3, y + 0.24, 0.002)) for y in np.arange(-3, 3, 0.5)]
    assert contact(BLADE, joined(*boards, WALL)) == near(TO_WALL)


def test_a_vane_in_a_round_housing_stops_at_a_wedge_and_stays_stopped(contact):
    housing = ring(bore(1.1), bore(0.9), 2, 48)
    wedge = prism([(0, 0.9), (-0.2, 0.7), (-0.3, 0.85)], 0, 2)
    assert contact(door(), joined(housing, wedge)) == near(np.pi / 2)
    stopped = rotated(door(), np.pi / 2)
    assert contact(stopped, joined(housing, wedge)) == 0
    assert contact(stopped, joined(housing, wedge), -1) > 5


def test_a_lever_rolls_on_its_round_end_until_its_side_lies_flat(contact):
    lever = prism([(2, -0.6), (2, 0.6), *arc(0.6, 90, 270, 12)], 0, 1)
    cheek = block((-1, -3, -1), (-0.595, 3, 2))
    # The cheek is 0.005 into the lever, so the side sinks in a little before it is parallel.
    assert contact(lever, cheek) == near(np.pi / 2, 0.011)


def test_a_stop_beside_a_back_edge_that_digs_in(contact):
    lid, box = box_and_lid(1.2, (0.1, 0))
    stop = rotated(block((0.1, 0, 0.9), (0.15, 0.01, 1.1)), -0.5)
    assert contact(lid, joined(box, stop)) == near(0.7, 1e-4)
