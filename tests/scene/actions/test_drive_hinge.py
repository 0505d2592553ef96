from math import pi, radians

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions import drive_hinge
from rotate_axis_angle.scene.journal import Journal
from rotate_axis_angle.scene.transforms import hinge_drives
from tests.support import (
    ANGLE,
    AXIS,
    add,
    close,
    cube,
    go_to,
    key_poses,
    motion,
    reference,
    reload,
    select,
    world,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")
LINES = [core.Axis((1, 2, 3)), AXIS, core.Axis((0, -1, 0), (3, 0, 0))]


def train(parent=None, limits=None):
    parts = [cube(f'Gear "{i}"]', parent=parent, location=(i, 0, 0)) for i in range(3)]
    return parts, [api.add_hinge([p], line, limits) for p, line in zip(parts, LINES, strict=True)]


def angles(hinges):
    bpy.context.view_layer.update()
    return [hinge.rotation_euler.z for hinge in hinges]


def test_a_chain_follows_without_a_jump_on_moving_axes(rng):
    cart = key_poses(add(), rng)
    go_to(1)
    parts, hinges = train(cart)
    for hinge, angle in zip(hinges, (7, -1, 0.5), strict=True):
        hinge.rotation_euler.z = angle
    before, at_first = worlds(parts), world(cart)
    api.couple_hinges(hinges[0], hinges[1], -1 / 3)
    api.couple_hinges(hinges[1], hinges[2], 2)
    close(worlds(parts), before)
    hinges[0].rotation_euler.z += radians(1000)
    go_to(12.5)
    turned = [
        reference(line, radians(1000) * k)
        for line, k in zip(LINES, (1, -1 / 3, -2 / 3), strict=True)
    ]
    close(worlds(parts), world(cart) @ np.linalg.inv(at_first) @ turned @ before, 1e-4)
    assert hinge_drives.driver_of(hinges[2]).driver.is_simple_expression


def test_a_speed_holds_at_any_frame_rate_and_survives_a_reload(scene, tmp_path):
    hinge = train()[1][0]
    hinge.name, hinge.rotation_euler.z = "Motor", 0.5
    go_to(13)
    api.spin_hinge(hinge, 90)
    close(angles([hinge]), [0.5])
    assert hinge_drives.driver_of(hinge).driver.is_simple_expression
    reload(tmp_path / "motor.blend")
    hinge = bpy.data.objects["Motor"]
    go_to(13 + 240.5)
    close(angles([hinge]), [0.5 + 240.5 / 24 * 3 * pi])
    bpy.context.scene.render.fps, bpy.context.scene.render.fps_base = 30, 1.5
    go_to(0)
    start = angles([hinge])[0]
    go_to(20)
    close(angles([hinge])[0] - start, 3 * pi)


@pytest.mark.parametrize("linked", [False, True])
def test_copies_and_rotations_keep_the_drives(linked):
    parts, hinges = train()
    api.spin_hinge(hinges[0], 20)
    api.couple_hinges(hinges[0], hinges[1], -2)
    frames = [1, 30.5, 500]
    before = motion(parts, frames)
    copies = api.copy_around(parts + hinges, AXIS, ANGLE, 1, linked=linked)
    assert not api.rotate_objects(hinges, LINES[2], 1).warnings.keys() - {hinges[2]}
    close(motion(parts, frames), reference(LINES[2], 1) @ before, 1e-4)
    drive_hinge.release(hinges[0], Journal())
    close(motion(copies[:3], frames), reference() @ before, 1e-4)


def test_rotating_a_follower_on_its_line_meshes_its_teeth():
    _, (driver, follower, _) = train()
    api.couple_hinges(driver, follower, -0.5)
    api.rotate_objects([follower], LINES[1], 0.25)
    driver.rotation_euler.z = 8
    close(angles([follower]), [-3.75])
    api.couple_hinges(driver, follower, 3)
    driver.rotation_euler.z = 9
    close(angles([follower]), [-0.75])
    drive_hinge.release(follower, Journal())
    driver.rotation_euler.z = 0
    close(angles([follower]), [-0.75])


def test_limits_stop_a_train_and_can_be_changed():
    (_, part, _), (driver, follower, _) = train()
    shut = world(part)
    api.couple_hinges(driver, follower, 2)
    driver.rotation_euler.z = 2.5
    for hinge, limits, reached in [
        (follower, (0, 1), 1),
        (follower, (-1, 3), 3),
        (driver, (0, 1.2), 2.4),
        (driver, None, 3),
        (follower, None, 5),
    ]:
        drive_hinge.set_limits(hinge, limits, Journal())
        close(world(part), reference(LINES[1], reached) @ shut)


def test_limits_that_cut_off_the_angle_or_the_keyframes_get_a_warning():
    hinge = api.add_hinge([cube()], AXIS)
    hinge.rotation_euler.z = radians(60)
    assert not drive_hinge.set_limits(hinge, (0, radians(60)), Journal()).warnings
    warning = drive_hinge.set_limits(hinge, (0, radians(45)), Journal()).warnings[hinge]
    assert warning.startswith("its angle is at 60°, which is past the limits and now shows as 45°")

    drive_hinge.set_limits(hinge, None, Journal())
    hinge.rotation_euler.z = 0
    api.spin_hinge(hinge, 60)
    api.bake_hinges([hinge], 1, 21)
    warning = drive_hinge.set_limits(hinge, (0, radians(45)), Journal()).warnings[hinge]
    assert warning.startswith("one of its keyframes is at 300°")
    assert "shows as 0°" in warning
    close(*motion(hinge.children, [1, 21]))


def test_refusals():
    (part, *_), (a, b, c) = train()
    limited = api.add_hinge([cube()], AXIS, (0, 1))
    api.couple_hinges(a, b, 1)
    api.couple_hinges(b, c, 1)
    foreign, outer = api.add_hinge([cube()], AXIS), api.add_hinge([a], AXIS)
    foreign.driver_add("rotation_euler", 2).driver.expression = "1"
    for call, words in [
        (lambda: api.couple_hinges(c, a, 1), "loop"),
        (lambda: api.couple_hinges(a, a, 1), "loop"),
        (lambda: api.couple_hinges(c, outer, 1), "loop"),
        (lambda: api.couple_hinges(part, a, 1), "not a hinge"),
        (lambda: api.couple_hinges(limited, a, np.nan), "ratio contains NaN"),
        (lambda: api.spin_hinge(limited, 1), "has limits"),
        (lambda: api.spin_hinge(foreign, 1), "another driver"),
        (lambda: api.spin_hinge(a, "fast"), "real numbers"),
        (lambda: api.animate_objects([b], LINES[1], 1, 1, 5), "remove the drive"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            call()
    assert a.animation_data is None


def test_keyframes_that_a_drive_silences_are_named():
    hinge = train()[1][0]
    api.animate_objects([hinge], LINES[0], 1, 1, 5)
    assert "keyframes no longer play" in api.spin_hinge(hinge, 1).warnings[hinge]


@pytest.mark.parametrize("keyed", [False, True])
@pytest.mark.parametrize("chosen", ["hinges", "a follower's part"])
def test_a_train_rotates_as_one_about_its_driver_s_line(keyed, chosen):
    parts, hinges = train()
    api.couple_hinges(hinges[0], hinges[1], -0.5)
    api.couple_hinges(hinges[1], hinges[2], 3)
    before = worlds(parts)
    objects = hinges if chosen == "hinges" else [hinges[0], *parts[1:]]
    if keyed:
        api.animate_objects(objects, LINES[0], ANGLE, 1, 11)
        go_to(11)
    else:
        api.rotate_objects(objects, LINES[0], ANGLE)
    close(worlds(parts), reference(LINES[0]) @ before)


def test_a_hinge_in_another_scene_does_not_jump_when_it_is_spun(scene):
    hinge = train()[1][0]
    go_to(30)
    bpy.context.window.scene = bpy.data.scenes.new("Other")
    api.spin_hinge(hinge, 10)
    bpy.context.window.scene = scene
    go_to(30)
    close(angles([hinge]), [0])


def test_rotating_a_part_within_its_hinge_says_so():
    (part, *_), (hinge, *_) = train(limits=(0, 1))
    assert "without its hinge" in api.rotate_objects([part], LINES[0], 2).notes[part]
    assert part not in api.rotate_objects([part, hinge], AXIS, 2).notes


def test_a_hinge_over_a_limited_one_takes_its_mount_along():
    (part, *_), (hinge, *_) = train(limits=(0, 1))
    mount, before = hinge.parent, world(part)
    outer = api.add_hinge([hinge], AXIS)
    outer.rotation_euler.z = ANGLE
    assert (hinge.parent, mount.parent) == (mount, outer)
    close(world(part), reference() @ before)


def coupled_pair():
    _, (leader, follower, _) = train()
    api.couple_hinges(leader, follower, 2)
    return leader, follower, hinge_drives.driver_of(follower)


@pytest.mark.parametrize(
    "change",
    [
        lambda driver: setattr(driver, "expression", "0.5 + 2 * frame / 24"),
        lambda driver: setattr(driver, "expression", "0.5 + 2 * angle"),
        lambda driver: setattr(driver, "expression", "0.0 + 2.0 * angle + sin(frame)"),
        lambda driver: setattr(driver, "expression", "0.0 + 2.0 * angle ** 2"),
        lambda driver: setattr(driver, "expression", "clamp(0.0 + 2.0 * angle)"),
        lambda driver: setattr(driver, "expression", "clamp(0.0 + 2.0 * angle, 0, 1) * 2"),
        lambda driver: setattr(
            driver, "expression", "0.0 + 2.0 * frame * fps_base / fps * pi / 30"
        ),
        lambda driver: setattr(driver, "type", "SUM"),
        lambda driver: setattr(driver.variables[0], "type", "TRANSFORMS"),
        lambda driver: setattr(driver.variables[0].targets[0], "data_path", "location.x"),
    ],
)
def test_a_driver_that_is_not_exactly_ours_is_never_rewritten(change):
    leader, follower, curve = coupled_pair()
    change(curve.driver)
    expression = curve.driver.expression
    warning = api.rotate_objects([follower], LINES[1], 0.25).warnings.get(follower, "")
    assert ("driver" in warning) == curve.driver.is_valid  # A driver that fails has no effect.
    drive_hinge.set_limits(leader, (-1, 1), Journal())
    with pytest.raises(core.RotationError, match="another driver"):
        api.spin_hinge(follower, 5)
    assert hinge_drives.driver_of(follower).driver.expression == expression


def test_the_other_settings_of_our_driver_are_kept():
    leader, follower, curve = coupled_pair()
    curve.driver.variables.new().name = "mine"
    curve.modifiers.new("LIMITS")
    for value in (0, 1):
        curve.keyframe_points.insert(value, value)
    curve.mute = curve.hide = curve.driver.use_self = True
    for edit in [
        lambda: api.rotate_objects([follower], LINES[1], 0.25),
        lambda: drive_hinge.set_limits(leader, (-1, 1), Journal()),
        lambda: api.spin_hinge(follower, 5),
        lambda: api.couple_hinges(leader, follower, 3),
    ]:
        result = edit()
        curve = hinge_drives.driver_of(follower)
        assert curve.mute and curve.hide and curve.driver.use_self
        assert (len(curve.modifiers), len(curve.keyframe_points)) == (1, 2)
        assert "mine" in curve.driver.variables
    assert "muted" in result.warnings[follower]
    assert len(curve.driver.variables) == 2
    close(angles([follower]), [0.25])


def test_a_hinge_reaches_its_angle_through_a_modifier_on_its_driver():
    leader, follower, curve = coupled_pair()
    curve.modifiers.new("GENERATOR").coefficients = (0.5, 3)
    leader.rotation_euler.z = 1
    close(angles([follower]), [6.5])
    assert not api.rotate_objects([follower], LINES[1], 0.25).warnings
    close(angles([follower]), [6.75])
    assert not api.couple_hinges(leader, follower, -1).warnings
    close(angles([follower]), [6.75])


def test_a_variable_of_the_user_s_is_not_taken_over():
    leader, follower, curve = coupled_pair()
    curve.driver.variables.new().name = "fps"
    with pytest.raises(core.RotationError, match='variable named "fps"'):
        api.spin_hinge(follower, 5)
    assert hinge_drives.drive_of(follower).source == leader


def test_a_follower_of_a_deleted_hinge_can_be_coupled_again():
    _, (leader, follower, other) = train()
    api.couple_hinges(leader, follower, 2)
    bpy.data.objects.remove(leader)
    go_to(2)
    api.couple_hinges(other, follower, 3)
    other.rotation_euler.z = 1
    close(angles([follower]), [3])


def test_rolling_back_restores_the_drive():
    leader, follower, _ = coupled_pair()
    before, journal = hinge_drives.drive_of(follower), Journal()
    drive_hinge.spin(follower, 3, journal)
    drive_hinge.spin(leader, 3, journal)
    drive_hinge.release(follower, journal)
    journal.roll_back()
    assert (hinge_drives.drive_of(follower), leader.animation_data) == (before, None)


@pytest.mark.usefixtures("panel")
@pytest.mark.parametrize("value", [1e300, -1e38, 1e20, 2e6])
def test_a_rate_that_a_32_bit_angle_cannot_hold_is_refused(value):
    _, (leader, follower, _) = train()
    select(follower, leader)
    with pytest.raises(core.RotationError, match=r"speed is .* 32-bit"):
        api.spin_hinge(follower, value)
    with pytest.raises(core.RotationError, match=r"ratio is .* 32-bit"):
        api.couple_hinges(leader, follower, value)
    with pytest.raises(RuntimeError, match=r"32-bit|infinity"):
        bpy.ops.rotate_axis_angle.spin_hinge(rpm=value)
    with pytest.raises(RuntimeError, match=r"32-bit|infinity"):
        bpy.ops.rotate_axis_angle.couple_hinges(ratio=value)
    assert follower.animation_data is None


def test_rates_multiply_along_a_chain():
    _, (a, b, c) = train()
    api.couple_hinges(b, c, 1e5)
    with pytest.raises(core.RotationError, match=f'"{c.name}" would rotate faster'):
        api.couple_hinges(a, b, 1e5)
    api.spin_hinge(a, 1e6)
    with pytest.raises(core.RotationError, match=f'"{c.name}" would rotate faster'):
        api.couple_hinges(a, c, 2)


@pytest.mark.parametrize("angle", [1e300, -1e30, 2e6])
def test_an_angle_that_32_bits_cannot_hold_is_refused(angle):
    hinge = api.add_hinge([cube()], LINES[0])
    plain = cube()
    skipped = api.rotate_objects([hinge], LINES[0], angle).skipped
    skipped |= api.rotate_objects([plain], core.Axis((0, 0, 1)), angle).skipped
    assert all("smaller angle" in skipped[obj] for obj in (hinge, plain))
    with pytest.raises(core.RotationError, match="smaller angle"):
        api.animate_objects([hinge], LINES[0], angle, 1, 20)
    assert (hinge.rotation_euler.z, plain.rotation_euler.z, hinge.animation_data) == (0, 0, None)
