"""Find a joint, pose a hinged part with the dial, and bake."""

from math import radians

import bpy
import user
from common import (
    assert_axis,
    assert_close,
    cube,
    drag_dial,
    hinge_the_cube,
    overlay_pixels,
    redo_panel,
    release_dial,
    rotation_matrix,
    undo,
)
from mathutils import Matrix
from parts import STEEL, part, transform

CORNER = (1, -1, 0)


def test_the_dial_of_a_hinged_part_swings_its_hinge():
    hinge = yield from hinge_the_cube(CORNER, limits=(0, radians(60)))
    assert overlay_pixels()[0] == 0
    yield from drag_dial(130, ctrl=True)
    yield from user.screenshot("swing_hinge")
    yield from release_dial()
    assert_close(hinge.rotation_euler.z, radians(60))
    assert_close(cube().matrix_world, rotation_matrix((0, 0, 1), 60, CORNER))
    assert_close(cube().matrix_basis, Matrix(), 0)

    hud = yield from redo_panel()
    yield from user.fill((hud.x + 0.7 * hud.width, hud.y + 22), "25")
    yield from user.wait()
    hinge = cube().parent
    assert_close(hinge.rotation_euler.z, radians(25))
    yield from drag_dial(20)
    yield from user.press("ESC")
    yield from release_dial()
    assert_close(hinge.rotation_euler.z, radians(25))
    yield from undo()
    assert cube().parent.rotation_euler.z == 0


def test_the_fullest_hinge_subpanel_fits_the_window_and_bakes():
    hinge = yield from hinge_the_cube(CORNER)
    user.addon("api").spin_hinge(hinge, 60)
    yield from user.set_values(pivot_point="POINT", pivot=(-2, 0, 0), use_limits=True)
    yield from user.checkpoint()
    yield from user.click(user.subpanel("Hinge"))
    yield from user.screenshot("hinge_subpanel")
    yield from user.click(user.subpanel("Hinge", 76, x=0.75))  # Bake.
    yield from user.screenshot("bake_dialog")
    yield from user.press("RET")
    assert not hinge.animation_data.drivers
    user.window().scene.frame_set(247)
    assert_close(cube().matrix_world, rotation_matrix((0, 0, 1), 90, CORNER), 1e-3)

    user.window().scene.frame_set(1)
    yield from undo()
    assert cube().parent.animation_data.drivers
    yield from user.click(user.subpanel("Hinge", 195, x=0.81))  # The last button: Remove Drive.
    user.window().scene.frame_set(7)
    assert_close(cube().matrix_world, Matrix())


def test_two_parts_give_their_joint():
    knob = part("Knob", "cylinder", STEEL, transform((0.5, 0, 1.1)), radius=0.3, depth=0.2)
    user.select(cube(), knob)
    yield from user.checkpoint()
    yield from user.click(user.button("Two Parts"))
    yield from user.settle()
    assert_axis((0, 0, 1), (0.5, 0, user.panel().pivot.z), 1e-4)


def test_hinge_assembly_stops_on_esc_and_is_one_undo_step():
    knobs = []
    for x in (-0.6, 0, 0.6):
        knobs.append(part("Knob", "cylinder", STEEL, transform((x, 0, 1.1)), radius=0.2, depth=0.2))
    user.select(*knobs, cube())
    yield from user.checkpoint()
    with user.viewport():
        bpy.ops.rotate_axis_angle.hinge_assembly("INVOKE_DEFAULT")
    assert user.window().modal_operators
    yield from user.press("ESC")
    assert not user.window().modal_operators
    assert len(bpy.data.objects) == 4

    yield from user.search("hinge assembly")
    yield from user.settle()
    assert [knob.parent.parent for knob in knobs] == [cube()] * 3
    yield from undo()
    assert len(bpy.data.objects) == 4
