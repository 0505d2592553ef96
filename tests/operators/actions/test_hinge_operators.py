"""Swing Hinge, which the dial of a hinged part runs, and Bake Hinges."""

import bpy
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.transforms import hinge_drives
from rotate_axis_angle.ui.viewport import dial_axes
from tests.support import (
    ANGLE,
    AXIS,
    add,
    channels,
    close,
    cube,
    motion,
    posed,
    reference,
    select,
    world,
)

pytestmark = pytest.mark.usefixtures("panel")
ops = bpy.ops.rotate_axis_angle


def hinged_cube(name="Part", limits=None, **values):
    part = cube(name, **values)
    return part, api.add_hinge([part], AXIS, limits)


def test_a_part_swings_by_its_hinge_and_keeps_its_own_channels(rng):
    root = add(rotation_euler=(1.57, 0, 0.3), scale=(0.01, 0.01, 0.01))
    part, hinge = hinged_cube(parent=root)
    handle = posed(cube("Handle", parent=part), rng)
    before, own_channels = world(handle), channels(handle)
    select(handle)
    ops.swing_hinge(angle=ANGLE)
    close(world(handle), reference() @ before)
    close(hinge.rotation_euler.z, ANGLE)
    assert channels(handle) == own_channels


def test_a_mirrored_hinge_gains_the_angle_too():
    part, hinge = hinged_cube()
    hinge.parent = add(scale=(-1, 1, 1))
    select(part)
    ops.swing_hinge(angle=0.5)
    close(hinge.rotation_euler.z, 0.5)


def test_a_hidden_hinge_swings_up_to_its_limit_and_is_auto_keyed(scene):
    part, hinge = hinged_cube(limits=(0, 0.5))
    hinge.keyframe_insert("rotation_euler")
    hinge.hide_set(True)
    scene.tool_settings.use_keyframe_insert_auto = True
    select(part)
    ops.swing_hinge(angle=2)
    hinge.rotation_euler.z = 0
    scene.frame_set(5)
    close(hinge.rotation_euler.z, 0.5)


@pytest.mark.parametrize(("scale", "cause"), [((0, 0, 0), "zero"), ((1, 2, 1), "unevenly")])
def test_a_hinge_whose_scale_allows_no_swing_is_refused(scale, cause):
    part, hinge = hinged_cube()
    hinge.parent = add(scale=scale)
    before = world(part)
    select(part)
    with pytest.raises(RuntimeError, match=cause):
        ops.swing_hinge(angle=1)
    close(world(part), before, 0)


def dials_of(*objects):
    """Return the names of the dials that show while these objects are selected."""
    select(*objects)
    bpy.context.view_layer.update()
    return {name for name, axis in vars(dial_axes.of(bpy.context)).items() if axis}


def test_which_dials_show(panel):
    part, hinge = hinged_cube()
    other_part, _ = hinged_cube("Other")
    loose = cube("Loose")
    assert dials_of(part) == dials_of(part, hinge) == {"hinge"}
    assert dials_of(loose) == dials_of(loose, part) == dials_of(other_part, part) == {"selection"}

    panel.pivot_point = "POINT"
    assert dials_of(part) == {"selection", "hinge"}
    panel.axis, panel.pivot = AXIS.direction, AXIS.pivot
    assert dials_of(part) == {"hinge"}
    assert dials_of(hinge) == {"selection"}


def gear_train():
    motor = api.add_hinge([cube("Motor")], AXIS)
    gear = api.add_hinge([cube("Gear")], core.Axis((0, 0, 1), (3, 0, 0)))
    api.spin_hinge(motor, 40)
    api.couple_hinges(motor, gear, -0.5)
    return motor, gear


def test_bake_takes_every_driven_hinge_of_the_scene():
    hinges = gear_train()
    hinged_cube("Still")
    parts = [hinge.children[0] for hinge in hinges]
    before = motion(parts, (3, 11, 30))
    select()
    assert ops.bake_hinges(frame_start=3, frame_end=30) == {"FINISHED"}
    assert [hinge_drives.driver_of(hinge) for hinge in hinges] == [None, None]
    close(motion(parts, (3, 11, 30)), before, 2e-4)


def test_bake_can_keep_to_the_hinges_of_the_selected_parts():
    motor, gear = gear_train()
    select(gear.children[0])
    ops.bake_hinges(only_selected=True)
    assert hinge_drives.driver_of(motor)
    assert hinge_drives.driver_of(gear) is None
    with pytest.raises(RuntimeError, match="No selected hinge spins"):
        ops.bake_hinges(only_selected=True)


def test_bake_refuses_a_range_that_runs_backward():
    motor, _ = gear_train()
    with pytest.raises(RuntimeError, match="frame"):
        ops.bake_hinges(frame_start=10, frame_end=2)
    assert hinge_drives.driver_of(motor)
