import numpy as np
import pytest

from rotate_axis_angle.core import RotationError
from rotate_axis_angle.scene.finders.part_symmetry import symmetry_of_part
from tests import machine_parts as parts
from tests.shapes import lathe
from tests.support import add, add_mesh, close, cube, posed, world

pytestmark = pytest.mark.usefixtures("scene")


def check(obj, order, direction=(0, 0, 1), origin=(0, 0, 0), face=None, tolerance=1e-5):
    found = symmetry_of_part(obj, face)
    back = np.linalg.inv(world(obj))
    assert found.order == order
    close(np.cross(back[:3, :3] @ found.axis.direction, direction), 0, tolerance)
    pivot = back[:3, :3] @ found.axis.pivot + back[:3, 3]
    close(np.cross(pivot - origin, direction), 0, 10 * tolerance)


def test_a_mirrored_gear_with_lightening_holes(rng):
    hole = parts.shifted(lathe([(0, -1), (0.17, -1), (0.17, 2), (0, 2)], 24), (0.55, 0, 0))
    cutter = add_mesh(*parts.joined(*(parts.rotated(hole, i * np.pi / 3) for i in range(6))))
    gear = cutter.parent = posed(add_mesh(*parts.gear(20, keyway=True)), rng, scale=(-2, 2, 5))
    for obj in (gear, cutter):
        obj.modifiers.new("", "WELD")
    gear.modifiers.new("", "BOOLEAN").object = cutter
    check(gear, 20, face=7)


def test_modifiers_and_uneven_scale_count():
    obj = cube(scale=(1, 1, 3))
    check(obj, 4)
    obj.modifiers.new("", "ARRAY").count = 3
    obj.modifiers.new("", "WELD")
    check(obj, 4, origin=(2, 0, 0), direction=(0, 1, 0))


def test_a_disabled_object():
    obj = add_mesh(*parts.nut(), location=(1, 2, 3), hide_viewport=True)
    close(symmetry_of_part(obj, 0).axis.pivot, (1, 2, 3.45))


@pytest.mark.parametrize(
    ("make", "face", "words"),
    [
        (cube, None, '"Cube" has no axis of symmetry'),
        (cube, 2, 'part of "Cube" at face 2'),
        (cube, 6, "one of its 6 faces"),
        (cube, -1, "no face -1"),
        (lambda: cube(scale=(1, 0, 1)), None, "zero scale"),
        (add, None, "not a mesh"),
        (lambda: add_mesh(np.eye(3)), None, "no faces"),
        (lambda: add_mesh(np.zeros((3, 3)), [(0, 1, 2)]), None, "no axis"),
    ],
)
def test_refusals(make, face, words):
    with pytest.raises(RotationError, match=words):
        symmetry_of_part(make(), face)


def sample(name):
    part = parts.cad_part(name)
    return part, add_mesh(part["vertices"], part["triangles"])


@pytest.mark.parametrize(
    ("name", "order"), [("odri_pulley", 10), ("odri_motor_shaft", 0), ("m6_screw", 0)]
)
def test_real_parts(rng, name, order):
    part, obj = sample(name)
    is_full_circle = np.isin(part["kind"], ["cylinder", "cone"]) & (part["span"] > 300)
    true = np.argmax(part["area"] * is_full_circle)
    check(posed(obj, rng), order, part["direction"][true], part["origin"][true], 0, 5e-4)


@pytest.mark.parametrize("name", ["so_servo", "koch_handle"])
def test_real_parts_with_none(name):
    with pytest.raises(RotationError, match="no axis of symmetry"):
        symmetry_of_part(sample(name)[1], None)
