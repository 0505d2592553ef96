"""What is rigged and animated here plays the same after a glTF or an FBX export."""

import pytest

from rotate_axis_angle import api, core
from tests.exports import FORMATS, check_export
from tests.support import ANGLE, AXIS, add, add_mesh, go_to, key_poses

pytestmark = pytest.mark.usefixtures("scene")
LINE = core.Axis((0, 1, 0.2), (2, 0, 0))
FRAMES = [1, 2, 9, 14, 20]


@pytest.fixture(params=FORMATS)
def path(request, tmp_path):
    return tmp_path / f"scene.{request.param}"


def part(name="Part", **values):
    """A shape without symmetry, so that no wrong pose looks right."""
    corners = [(0, 0, 0), (1, 0, 0), (0, 0.7, 0), (0.1, 0.2, 1.5)]
    return add_mesh(corners, [(0, 2, 1), (0, 1, 3), (1, 2, 3), (2, 0, 3)], name=name, **values)


def machine():
    """Return the parts and the driven hinges of a motor, its gear, and the follower of a lever."""
    parts = [part(location=(i, 1, 0)) for i in range(4)]
    motor = api.add_hinge([parts[0]], AXIS)
    gear = api.add_hinge([parts[1]], LINE)
    lever = api.add_hinge([parts[2]], LINE)
    flap = api.add_hinge([parts[3]], AXIS, (-0.5, 1))
    api.spin_hinge(motor, 100)
    api.couple_hinges(motor, gear, -0.4)
    api.animate_objects([lever], LINE, 2, 1, 20, "EASE_IN_OUT")
    api.couple_hinges(lever, flap, 0.8)
    return parts, [motor, gear, flap]


def test_baked_hinges(path):
    parts, driven = machine()
    api.bake_hinges(driven, 1, 20)
    check_export(parts, path, FRAMES)


def test_drives_do_need_baking(path):
    parts, _ = machine()
    with pytest.raises(AssertionError, match="Not equal to tolerance"):
        check_export(parts[:1], path, FRAMES)


@pytest.mark.parametrize("mode", ["XYZ", "QUATERNION", "AXIS_ANGLE"])
def test_animate(path, mode):
    obj = part(location=(2, 0, 1), rotation_mode=mode, parent=add(location=(0, 1, 0)))
    api.animate_objects([obj], AXIS, 7, 1, 20, "EASE_IN", slide=1)
    check_export([obj], path, FRAMES)


@pytest.mark.parametrize("kind", ["channels", "parent inverse", "new parent"])
def test_whole_animation_and_copies(path, rng, kind):
    obj = key_poses(part(parent=add() if kind == "parent inverse" else None), rng)
    if kind == "new parent":
        obj.keyframe_insert("location", index=0, frame=5)
    go_to(1)
    api.rotate_objects([obj], AXIS, ANGLE, whole_animation=True)
    assert (obj.parent is None) == (kind == "channels")
    check_export([obj, *api.copy_around([obj], LINE, 2, 2)], path, FRAMES)
