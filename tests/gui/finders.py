"""The eyedroppers as a user meets them: symmetry, contact, the pivot, long work and keymaps."""

import os
from contextlib import contextmanager
from math import cos, degrees, pi, radians, sin

import bpy
import numpy as np
import user
from common import (
    assert_close,
)


def start(name, **options):
    yield from user.move((user.region().x + 150, user.region().y + 450))
    with user.viewport():
        getattr(bpy.ops.rotate_axis_angle, name)("INVOKE_DEFAULT", **options)
    yield from user.wait()


def caption():
    display = user.addon("operators.modal_display").display
    return display.caption if display else ""


def hover(point):
    yield from user.move(user.at(point))
    yield from user.settle()


def is_picking():
    return bool(user.window().modal_operators)


def replace_cube(points, faces):
    mesh = bpy.data.objects["Cube"].data
    mesh.clear_geometry()
    mesh.from_pydata(points, [], faces)
    return bpy.data.objects["Cube"]


def add_gear(teeth=20):
    count = 4 * teeth
    outline = [(2 if i % 4 < 2 else 1.7, 2 * pi * i / count) for i in range(count)]
    points = [(r * cos(a), r * sin(a), z) for z in (-0.3, 0.3) for r, a in outline]
    sides = [(i, (i + 1) % count, (i + 1) % count + count, i + count) for i in range(count)]
    return replace_cube(points, [*sides, range(count)[::-1], range(count, 2 * count)])


def add_lid(opening):
    """Put a lid on the cube, open by an angle in degrees. Closing it is a positive rotation."""
    corners = [(x, y, z) for x in (-1, 1) for y in (-2, 0) for z in (0, 0.15)]
    faces = [(0, 1, 3, 2), (2, 3, 7, 6), (6, 7, 5, 4), (4, 5, 1, 0), (2, 6, 4, 0), (7, 3, 1, 5)]
    mesh = bpy.data.meshes.new("Lid")
    mesh.from_pydata(corners, [], faces)
    lid = bpy.data.objects.new("Lid", mesh)
    lid.location, lid.rotation_euler.x = (0, 1, 1), -radians(opening)
    user.window().scene.collection.objects.link(lid)
    bpy.data.objects["Cube"].select_set(False)
    lid.select_set(True)
    yield from user.look((0, 0, 0.8), 11)
    yield from user.set_values(axis=(1, 0, 0), pivot=(0, 1, 1), pivot_point="POINT")


@contextmanager
def keymap(name, **options):
    presets = bpy.utils.preset_paths("keyconfig")[0]
    bpy.utils.keyconfig_set(os.path.join(presets, f"{name}.py"))
    for option, value in options.items():
        setattr(bpy.context.window_manager.keyconfigs.active.preferences, option, value)
    try:
        yield
    finally:
        bpy.utils.keyconfig_set(os.path.join(presets, "Blender.py"))
        bpy.context.window_manager.keyconfigs.active.preferences.select_mouse = "LEFT"


def drag(button, start, by, **options):
    yield from user.move(np.add(start, 1), **options)
    yield from user.move(start, **options)
    yield from user.event(button, "PRESS", **options)
    for step in (0.3, 0.6, 1):
        yield from user.move(np.add(start, np.multiply(by, step)), **options)
    yield from user.event(button, "RELEASE", **options)
    yield 0.4


def test_a_key_asks_for_the_symmetry_of_a_gear():
    gear = add_gear()
    gear.rotation_euler, gear.location = (0.5, 0, 0), (0, 0, 0.5)
    yield from start("pick_axis")
    yield from hover((1, 0, 0.84))
    yield from user.screenshot("gear_face")
    yield from user.press("S")
    yield from user.settle()
    assert caption() == "20-fold Symmetry"
    yield from user.screenshot("gear_symmetry")
    yield from user.press("LEFTMOUSE")
    assert_close(user.panel().axis, (0, -sin(0.5), cos(0.5)))
    assert_close(user.panel().pivot, (0, 0, 0.5))
    assert "20-fold" in user.reports()[-1]


def test_a_free_form_face_falls_back_on_symmetry():
    around, up = np.mgrid[0 : 2 * pi : 121j, 0.01 : pi - 0.01 : 61j].reshape(2, -1)
    radii = np.sin(up) * (1.5 + 0.4 * np.cos(5 * around + 3 * up))
    points = np.c_[radii * np.cos(around), radii * np.sin(around), np.cos(up)]
    points += np.random.default_rng(0).normal(0, 0.001, points.shape)
    rows = (61 * i + j for i in range(120) for j in range(60))
    replace_cube(points.tolist(), [(i, i + 1, i + 62, i + 61) for i in rows])
    yield from start("pick_axis")
    yield from hover((0.6, -0.5, 0.7))
    yield from user.screenshot("fallback")
    assert caption().startswith("5-fold Symmetry, approx. ±")
    yield from user.press("LEFTMOUSE")
    assert_close(user.panel().axis, (0, 0, 1), 1e-3)


def test_a_cube_has_too_many_axes():
    yield from start("pick_axis")
    yield from user.press("S")
    yield from user.click(user.at((0.2, -1, 0)))
    yield from user.settle()
    assert is_picking()
    assert "several alike" in user.reports()[-1]
    yield from user.press("ESC")


def test_a_lid_closes_until_contact():
    yield from add_lid(110)
    yield from start("pick_angle", mode="CONTACT")
    yield from hover((0, 1.3, 2))
    assert "would rotate too" in caption()
    yield from hover((0.2, -1, 0))
    yield from user.screenshot("until_contact")
    yield from user.press("LEFTMOUSE")
    assert_close(degrees(user.panel().angle), 110, 1e-3)

    yield from start("pick_angle", mode="CONTACT")
    yield from user.press("R")
    yield from user.click(user.at((0.2, -1, 0)))  # Before the work is done.
    yield from user.settle()
    assert_close(degrees(user.panel().angle), -70, 1e-2)


def test_a_closed_lid_is_against_its_box_already():
    yield from add_lid(0)
    yield from start("pick_angle", mode="CONTACT")
    yield from user.click(user.at((0.2, -1, 0)))
    yield from user.settle()
    assert "already" in user.reports()[-1]
    yield from user.press("ESC")


def test_long_work_shows_progress_and_yields_to_esc():
    yield from add_lid(60)
    for name in ("Cube", "Lid"):
        modifier = bpy.data.objects[name].modifiers.new("", "SUBSURF")
        modifier.subdivision_type, modifier.levels = "SIMPLE", 7
    yield from start("pick_angle", mode="CONTACT")
    yield from user.move(user.at((0.2, -1, 0)))
    yield from user.press("LEFTMOUSE")
    assert caption().startswith("Finding the contact")
    yield from user.screenshot("progress")
    yield from user.press("ESC")
    assert not is_picking()
    assert user.panel().angle == user.panel().bl_rna.properties["angle"].default


def test_point_to_face():
    yield from add_lid(60)
    yield from start("pick_angle", mode="POINT_TO_FACE")
    yield from user.click(user.at((1, 0, 1 + 3**0.5)))
    yield from hover((0.2, -0.3, 1))
    yield from user.screenshot("point_to_face")
    yield from user.press("LEFTMOUSE")
    assert_close(degrees(user.panel().angle), 60, 1e-3)


def test_the_pivot_has_its_own_eyedropper():
    yield from user.set_values(axis=(1, 2, 3))
    for point, pivot in (
        ((1, -1, 1), (1, -1, 1)),
        ((0.4, -1, 1), (0, -1, 1)),
        ((1, 0.3, 0), (1, 0, 0)),
    ):
        yield from start("pick_pivot")
        yield from hover(point)
        yield from user.screenshot("pick_pivot")
        yield from user.click(user.at(point))
        assert_close(user.panel().pivot, pivot)
    assert (tuple(user.panel().axis), user.panel().pivot_point) == ((1, 2, 3), "POINT")


def test_the_navigation_gizmo_works_while_picking():
    view = user.region().data
    header = user.region("TOOL_HEADER")
    corner = np.array((user.region("UI").x, header.y))
    yield from start("pick_axis")
    rotation, distance = view.view_rotation.copy(), view.view_distance
    yield from drag("LEFTMOUSE", corner - (50, 50), (-60, -20))
    assert view.view_rotation != rotation
    yield from drag("LEFTMOUSE", corner - (22, 109), (0, 40))
    assert view.view_distance != distance
    yield from user.move(corner - (22, 203))
    yield from user.screenshot("gizmo")
    yield from user.click(corner - (22, 203))
    assert view.view_perspective == "ORTHO"
    assert is_picking()
    assert bpy.data.objects["Cube"].select_get()
    yield from user.look()
    yield from user.click(user.at((0.2, -1, 1)))
    assert_close(user.panel().pivot, (0, -1, 1))


def test_right_click_select():
    with keymap("Blender", select_mouse="RIGHT"):
        yield from start("pick_axis")
        yield from user.press("RIGHTMOUSE")
        assert not is_picking()
        yield from start("pick_axis")
        yield from user.click(user.at((0.2, -1, 1)))
        assert_close(user.panel().pivot, (0, -1, 1))
        assert_close(user.window().scene.cursor.location, (0, 0, 0))
        assert bpy.data.objects["Cube"].select_get()


def test_industry_compatible():
    view = user.region().data
    with keymap("Industry_Compatible"):
        yield from start("pick_axis")
        rotation, distance = view.view_rotation.copy(), view.view_distance
        yield from drag("LEFTMOUSE", user.at((0, -1, 0)), (60, 20), alt=True)
        yield from drag("RIGHTMOUSE", user.at((0, -1, 0)), (40, 40), alt=True)
        assert view.view_rotation != rotation
        assert view.view_distance != distance
        yield from user.press("F1")
        assert view.is_orthographic_side_view
        yield from user.move(user.at((0.2, -1, 0)))
        yield from user.screenshot("industry_compatible")
        yield from user.click(user.at((0.2, -1, 0)))
        assert_close(user.panel().axis, (0, -1, 0))


def test_keys_follow_the_eyedropper_keymap():
    items = bpy.context.window_manager.keyconfigs.user.keymaps["Eyedropper Modal Map"].keymap_items
    items.new_modal("CANCEL", "Q", "PRESS")
    yield from start("pick_axis")
    yield from user.press("Q")
    assert not is_picking()
    yield from start("pick_axis")
    yield from hover((0.2, -1, 1))
    yield from user.press("RET")
    assert_close(user.panel().pivot, (0, -1, 1))
