import numpy as np
import pytest
from scipy.spatial import ConvexHull

from rotate_axis_angle.core.finders.symmetry.parts import split
from rotate_axis_angle.core.progress import finish
from tests import machine_parts as parts
from tests.machine_parts import OFFSET, TILT, WEAR, block, joined, shifted, tilted
from tests.shapes import arc, lathe, unwelded

ROD = lathe([(0, -9), (1, -9), (1, 9), (0, 9)], 32)
CLOUD = np.random.default_rng(1).normal(size=(30, 3))
LUMP = CLOUD, ConvexHull(CLOUD).simplices


def symmetry(shape, triangle=None):
    found = finish(split(*shape))
    return finish(found.symmetry(None if triangle is None else found.labels[triangle]))


def check(found, order, tolerance=2e-6, through=(0, 0, 0)):
    assert found.order == order
    assert np.linalg.norm(np.cross(found.axis.direction, TILT[:, 2])) < tolerance
    off = found.axis.pivot - OFFSET - TILT @ through
    assert np.linalg.norm(np.cross(off, TILT[:, 2])) < tolerance


@pytest.mark.parametrize(
    ("shape", "order"),
    [
        (parts.nut(), 6),
        (parts.gear(97, height=0.05, keyway=True), 97),
        (parts.gear(23, height=0.8, twist=0.6), 23),
        (parts.knob(), 36),
        (parts.tire(), 28),
        (parts.propeller(), 3),
        (parts.propeller(2), 2),
        (block((-1, -1, -3), (1, 1, 3)), 4),
        (ROD, 0),
        (parts.ring(parts.bore(1), parts.bore(0.5, keyway=True), 1.8, 64), 0),
    ],
)
def test_parts(shape, order):
    check(symmetry(tilted(shape)), order, 5e-6)


@pytest.mark.parametrize("wear", ["unwelded", "rounded", "noisy"])
def test_a_worn_gear_with_a_keyway(wear):
    check(symmetry(WEAR[wear](parts.gear(20, keyway=True)), 0), 20, 1e-3)


@pytest.mark.parametrize(("reach", "welded"), [(2, True), (3, False)])
def test_a_thin_arm_does_not_change_the_order_of_a_gear(reach, welded):
    points, triangles = joined(parts.gear(20), block((0.3, -0.02, 0.14), (reach, 0.02, 0.16)))
    if welded:
        triangles = np.vstack([triangles, (0, 0, len(points) - 1)])
    check(symmetry(tilted((points, triangles))), 20, 1e-4)


def test_fine_teeth_go_before_spokes():
    def outline(angles, z):
        return 1 + 0.015 * (1.5 * np.cos(60 * angles)).clip(-1, 1)

    spoke = block((0, -0.04, 0), (0.91, 0.04, 0.2))
    spokes = [parts.rotated(spoke, i * np.pi / 3) for i in range(6)]
    assert symmetry(joined(parts.ring(outline, parts.bore(0.9), 0.2, 480), *spokes)).order == 60


def test_a_disc_with_two_notches_is_round():
    def outline(angles, z):
        return 1 - 0.25 * (np.abs(np.sin(angles)) < 0.2)

    assert symmetry(parts.ring(outline, parts.bore(0.3), 0.4, 360)).order == 0


def test_faces_wound_at_random(rng):
    points, triangles = tilted(parts.gear(20))
    flipped = rng.random((len(triangles), 1)) < 0.5
    check(symmetry((points, np.where(flipped, triangles[:, ::-1], triangles))), 20)


def test_a_flat_sheet_goes_by_its_outline():
    points, triangles = parts.gear(20)
    bottom = triangles[~points[triangles, 2].any(axis=1)]
    check(symmetry(unwelded(*tilted((points, bottom)))), 20, 1e-5)


def test_only_a_rough_mesh_is_called_approximate():
    clean, noisy = (symmetry(WEAR[wear](parts.nut())) for wear in ("tilted", "noisy"))
    assert clean.tolerance == 0
    assert np.linalg.norm(np.cross(noisy.axis.direction, TILT[:, 2])) < noisy.tolerance < 0.01


def test_the_pivot_is_halfway_along():
    found = symmetry(parts.nut(height=0.8))
    np.testing.assert_allclose(
        [found.axis.direction, found.axis.pivot], [(0, 0, 1), (0, 0, 0.4)], atol=1e-9
    )


@pytest.mark.parametrize(
    "shape",
    [block((-1, -1, -1), (1, 1, 1)), block((0, 0, 0), (1, 2, 3)), lathe(arc(1, -90, 90, 16)), LUMP],
    ids=["cube", "brick", "sphere", "lump"],
)
def test_none_or_several_alike(shape):
    assert symmetry(tilted(shape)) is None


def test_each_part_of_a_mesh_has_its_own():
    shape = tilted(joined(parts.gear(20), shifted(parts.nut(height=0.1), (4, 0, 0))))
    check(symmetry(shape, -1), 6, 2e-5, through=(4, 0, 0))
    check(symmetry(shape), 20)


def test_a_loose_blade_has_the_axis_of_its_propeller():
    check(symmetry(tilted(parts.propeller()), 0), 3)


def test_a_loose_lump_does_not_borrow_the_axis_of_a_gear():
    shape = tilted(joined((LUMP[0] / 30 + (0.5, 0, 0.5), LUMP[1]), parts.gear(20)))
    assert symmetry(shape, 0) is None


@pytest.mark.parametrize("turns", [6, 10, 20])
def test_a_threaded_stud_is_as_exact_as_its_thread(turns):
    points, triangles = lathe([(1, 0.33 * row / 8) for row in range(8 * turns + 1)], 32)
    phases = points[:, 2] / 0.33 - np.arctan2(points[:, 1], points[:, 0]) / (2 * np.pi)
    points[:, :2] *= 1 - 0.18 * np.abs(2 * (phases[:, None] % 1) - 1)
    check(symmetry(tilted((points, triangles))), 0, 1e-3)
