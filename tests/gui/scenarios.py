"""The add-on as a user meets it. Run by `make test-gui`; screenshots land in build/gui."""

import sys
from math import degrees, pi, radians

import bpy
import bmesh
import numpy as np
import user
from bpy_extras.view3d_utils import region_2d_to_location_3d
from common import (
    assert_axis,
    assert_close,
    cube,
    drag_dial,
    enter_edit_mode,
    on_dial,
    over_the_viewport,
    overlay_pixels,
    pick_angle,
    redo_panel,
    release_dial,
    rotation_matrix,
    undo,
)
from mathutils import Matrix, Vector


def test_a_lid_in_three_actions():
    yield from user.click(user.button("Pick"))
    yield from user.move(user.at((0.2, -1, 1)))
    yield from user.screenshot("hover_edge")
    yield from user.click(user.at((0.2, -1, 1)))
    assert_axis((1, 0, 0), (0, -1, 1))
    yield from user.fill(user.button("Angle"), "70")
    yield from user.screenshot("preview")
    yield from user.click(user.button("Rotate"))
    assert_close(cube().matrix_world, rotation_matrix((1, 0, 0), 70, (0, -1, 1)))
    yield from user.click(user.button("Back"))
    assert_close(cube().matrix_world, Matrix())
    yield from undo()
    assert_close(cube().matrix_world, rotation_matrix((1, 0, 0), 70, (0, -1, 1)))


def test_search_redo_repeat_and_undo():
    yield from user.set_values(axis=(1, 1, 1), angle=radians(40))
    yield from user.checkpoint()
    yield from user.search("rotate axis angle")
    assert_close(cube().matrix_world, rotation_matrix((1, 1, 1), 40))

    hud = yield from redo_panel()
    yield from user.screenshot("redo_panel")
    yield from user.fill((hud.x + 0.7 * hud.width, hud.y + 97), "25")
    yield from user.wait()
    assert_close(cube().matrix_world, rotation_matrix((1, 1, 1), 25))

    yield from over_the_viewport()
    yield from user.press("R", shift=True)
    assert_close(cube().matrix_world, rotation_matrix((1, 1, 1), 50))
    yield from undo()
    yield from undo()
    assert_close(cube().matrix_world, Matrix(), 0)


def test_the_logged_line_replays_bit_for_bit():
    cube().location = (1234.5678, 2, 3)
    values = {"axis": (0.123456789, 1, 0.7), "pivot": (1234.321, 0.1, 0), "angle": radians(90)}
    yield from user.set_values(orientation="VIEW", pivot_point="POINT", **values)
    yield from user.checkpoint()
    yield from user.click(user.button("Rotate"))
    result = cube().matrix_world.copy()
    line = [line for line in user.reports() if "rotate_axis_angle.rotate(" in line][-1]
    yield from undo()
    assert cube().matrix_world != result
    yield from user.set_values(orientation="LOCAL", angle=1)
    yield from user.look(rotation=(0.2, 0, 2))
    with user.viewport():
        exec(line)
    assert_close(cube().matrix_world, result, 0)


def test_edit_mode_from_search_and_selection():
    yield from enter_edit_mode()
    bm = bmesh.from_edit_mesh(cube().data)
    for vert in bm.verts:
        vert.select = vert.co.z > 0 and vert.co.y < 0
    bm.select_flush(False)
    yield from user.click(user.button("Selection"))
    assert_axis((1, 0, 0), (0, -1, 1))
    yield from over_the_viewport()
    yield from user.press("A")
    before = [vert.co.copy() for vert in bm.verts]
    yield from user.set_values(angle=radians(30))
    yield from user.screenshot("edit_mode")
    assert overlay_pixels()[1] > 200
    yield from user.search("rotate axis angle")
    expected = [rotation_matrix((1, 0, 0), 30, (0, -1, 1)) @ co for co in before]
    assert_close([vert.co for vert in bmesh.from_edit_mesh(cube().data).verts], expected)
    yield from undo()
    assert_close([vert.co for vert in bmesh.from_edit_mesh(cube().data).verts], before, 0)


def test_eyedropper_on_a_face_and_two_vertices_in_edit_mode():
    yield from enter_edit_mode()
    yield from user.search("pick axis")
    yield from user.click(user.at((0.3, -1, 0.2)))
    assert_axis((0, -1, 0), (0, -1, 0))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at((-1, -1, -1)))
    yield from user.move(user.at((0.9, 0.9, 1)))
    yield from user.screenshot("hover_vertices")
    yield from user.click(user.at((0.9, 0.9, 1)))
    assert_axis([3**-0.5] * 3, (-1, -1, -1))


def test_eyedropper_on_a_bore_cut_by_a_modifier():
    with user.viewport():
        bpy.ops.mesh.primitive_cylinder_add(radius=0.6, depth=4, rotation=(0.2, 0.1, 0))
        cutter = bpy.context.object
    cutter.display_type = "WIRE"
    cube().modifiers.new("Bore", "BOOLEAN").object = cutter
    yield from user.look(distance=7, rotation=(0.8, 0, 0))
    yield from user.click(user.button("Pick"))
    wall = cutter.matrix_world @ Vector((0, 0.6, 0.5))
    yield from user.move(user.at(wall))
    yield from user.screenshot("hover_bore")
    yield from user.click(user.at(wall))
    direction = cutter.matrix_world.col[2].xyz
    assert_close(user.panel().axis, direction, 1e-4)
    assert Vector(user.panel().pivot).cross(direction).length < 6e-4


def test_eyedropper_lets_the_view_move_and_esc_restores():
    yield from user.click(user.button("Pick"))
    yield from user.move(user.at((0.2, -1, 1)))
    distance = user.region().data.view_distance
    yield from user.press("WHEELDOWNMOUSE")
    assert user.region().data.view_distance > distance
    assert user.window().modal_operators
    yield from user.press("ESC")
    assert not user.window().modal_operators
    assert (tuple(user.panel().axis), user.panel().pivot_point) == ((0, 0, 1), "MEDIAN")


def test_angle_from_points_and_faces():
    yield from user.set_values(axis=(1, -1, 1))
    yield from pick_angle(0)
    yield from user.click(user.at((1, -1, 1)))
    assert "on the axis" in user.reports()[-1]
    yield from user.click(user.at((1, -1, -1)))
    yield from user.move(user.at((1, 1, 1)))
    yield from user.screenshot("hover_angle")
    yield from user.click(user.at((1, 1, 1)))
    assert_close(degrees(user.panel().angle), 120, 1e-4)
    yield from user.click(user.button("Other Way"))
    assert_close(degrees(user.panel().angle), -240, 1e-4)

    yield from user.set_values(axis=(0, 0, 1))
    for entry, expected in ((2, 90), (1, -90)):
        yield from pick_angle(entry)
        yield from user.click(user.at((0.2, -1, 0)))
        yield from user.click(user.at((1, 0, 0)))
        assert_close(degrees(user.panel().angle), expected, 1e-4)
    assert "Off by 2 m" in user.reports()[-1]


def test_the_dial_winds_snaps_and_is_one_undo_step():
    yield from drag_dial(451, ctrl=True)
    assert cube().rotation_euler.z == np.float32(2.5 * pi)
    yield from user.screenshot("dial")
    yield from release_dial()
    assert cube().rotation_euler.z == np.float32(2.5 * pi)
    hud = yield from redo_panel()
    yield from user.fill((hud.x + 0.7 * hud.width, hud.y + 97), "25")
    yield from user.wait()
    assert_close(cube().rotation_euler.z, radians(25))
    yield from undo()
    assert tuple(cube().rotation_euler) == (0, 0, 0)


def test_the_dial_is_fine_with_shift_and_takes_typing():
    yield from drag_dial(170, shift=True)
    assert 15 < degrees(cube().rotation_euler.z) < 27
    yield from user.write("-12.5")
    yield from user.event("LEFTMOUSE", "RELEASE")
    assert_close(cube().rotation_euler.z, radians(-12.5), 1e-7)


def test_the_dial_checks_its_result_once_on_release():
    offset = bpy.data.objects.new("Offset", None)
    user.window().scene.collection.objects.link(offset)
    offset.location.x = 3
    array = cube().modifiers.new("Array", "ARRAY")
    array.use_object_offset, array.offset_object = True, offset
    checks = []

    def note_checks(frame, event, _):
        if event == "call" and frame.f_code.co_qualname.endswith("Check.__init__"):
            checks.append(frame.f_code.co_qualname)

    for target, check in (("OBJECTS", "RotationCheck"), ("MESH", "GeometryCheck")):
        yield from user.set_values(target=target)
        checks.clear()
        sys.setprofile(note_checks)
        try:
            yield from drag_dial(90, ctrl=True)
            assert checks == []
            yield from release_dial()
        finally:
            sys.setprofile(None)
        assert checks.count(f"{check}.__init__") == 1
    assert any("Offset" in line for line in user.reports())


def test_rotating_by_zero_says_so():
    yield from user.click(user.button("Rotate"))
    yield from user.screenshot("zero_angle")
    assert any("The angle is zero" in line for line in user.reports())


def test_a_shaky_click_on_the_dial_then_a_fraction_then_back():
    for text, expected in (("90/", 0), ("90/4", 22.5)):
        yield from user.move(on_dial(-3))
        yield from user.move(on_dial(0))
        yield from user.event("LEFTMOUSE", "PRESS")
        yield from user.move(on_dial(0) + 1)
        yield from user.event("LEFTMOUSE", "RELEASE")
        yield from user.write(text)
        yield from user.screenshot("dial_typing")
        yield from user.press("RET")
        yield from user.screenshot("dial_typed" if expected else "dial_refused")
        assert_close(cube().rotation_euler.z, radians(expected), 1e-7)
        yield from user.press("ESC")
    assert any('"90/" is not an angle' in line for line in user.reports())
    yield from user.click(user.button("Back"))
    assert_close(cube().matrix_world, Matrix())


def test_a_click_on_the_dial_rotates_nothing_and_shift_selects():
    with user.viewport():
        bpy.ops.mesh.primitive_plane_add(size=8, location=(0, 0, 1.2))
    floor = user.window().view_layer.objects.active
    user.select(cube())
    yield from user.wait()
    yield from user.click(on_dial(-60))
    yield from user.move(on_dial(30))
    yield from user.screenshot("dial_waiting")
    yield from user.click(user.button("Axis X"))
    assert_close(cube().matrix_world, Matrix())
    yield from user.press("ESC")
    yield from user.click(on_dial(-60), shift=True)
    assert (cube().select_get(), floor.select_get()) == (True, True)
    assert not user.window().modal_operators


def test_the_near_side_of_an_edge_on_dial_follows_the_pointer():
    yield from user.look(rotation=(pi / 2, 0, 0))
    start = on_dial(180)
    yield from user.move(start + 2)
    yield from user.move(start)
    yield from user.event("LEFTMOUSE", "PRESS")
    per_radian = 90 * bpy.context.preferences.system.ui_scale
    for pixels in (45, 90, 135):
        yield from user.move(np.add(start, (pixels, 0)))
        assert_close(cube().rotation_euler.z, pixels / per_radian, 0.01)
    yield from user.screenshot("dial_edge_on")
    yield from user.event("LEFTMOUSE", "RELEASE")


def test_all_parts_of_a_quad_view_preview_the_same_rotation():
    yield from user.set_values(orientation="VIEW", angle=0.5)
    with user.viewport():
        bpy.ops.screen.region_quadview()
    yield from user.click(user.button("Rotate"))
    yield from user.screenshot("quad_view")
    rotated_about = cube().matrix_world.to_quaternion().axis
    parts = [region for region in user.area().regions if region.type == "WINDOW"]
    assert len(parts) == 4
    for part in parts:
        with bpy.context.temp_override(window=user.window(), area=user.area(), region=part):
            assert_close(
                user.addon("ui.viewport.preview").axis(bpy.context).direction, rotated_about
            )


def test_eyedropper_below_the_sidebar_s_panels():
    main, pixel = user.region(), user.sidebar(0.3, 680)
    point = region_2d_to_location_3d(
        main, main.data, np.subtract(pixel, (main.x, main.y)), (0, 0, 0)
    )
    cube().location = point - Vector((0, -1, 0))
    yield from user.click(user.button("Pick"))
    yield from user.click(pixel)
    assert_axis((0, -1, 0), point)


def test_esc_on_the_dial_restores_exactly():
    cube().rotation_euler = (0.1, 0.2, 0.3)
    for editing in (False, True):
        if editing:
            yield from enter_edit_mode()

        def state(editing=editing):
            verts = bmesh.from_edit_mesh(cube().data).verts if editing else ()
            return [cube().rotation_euler[:], *(vert.co[:] for vert in verts)]

        yield from user.wait()
        before = state()
        yield from drag_dial(100)
        assert state() != before
        yield from user.press("ESC")
        yield from user.event("LEFTMOUSE", "RELEASE")
        assert state() == before


def test_the_preview_shows_only_when_wanted():
    yield from user.set_values(angle=1)
    yield from user.wait()
    assert min(overlay_pixels()) > 200
    yield from user.click(user.sidebar(0.96, 25))  # The Item tab.
    yield from user.wait(6)
    assert user.region("UI").active_panel_category == "Item"
    assert overlay_pixels() == (0, 0)
    user.region("UI").active_panel_category = "Rotate"
    yield from user.set_values(show_preview=False)
    assert overlay_pixels() == (0, 0)
    assert cube().matrix_world == Matrix()


def test_the_preview_survives_whatever_happens_to_its_data():
    for values in ({"axis": (0, 0, 0)}, {"axis": (0, 1, 0), "pivot_point": "INDIVIDUAL"}):
        yield from user.set_values(angle=1, **values)
    yield from over_the_viewport()
    yield from user.press("DEL")
    assert "Cube" not in bpy.data.objects
    yield from user.set_values(pivot_point="POINT")
    assert overlay_pixels()[1] == 0
    yield from undo()

    yield from user.click(user.button("Pick"))
    yield from user.move(user.at((0.2, -1, 1)))
    yield from user.start_afresh()  # Another file, in the middle of a pick.
    yield from user.set_values(angle=1)
    assert min(overlay_pixels()) > 200

    yield from user.click(user.button("Pick"))
    with user.viewport():
        bpy.ops.preferences.addon_disable(module=user.EXTENSION)
    yield from user.move(user.at((0.2, -1, 1)))
    yield from user.wait(6)
    assert overlay_pixels() == (0, 0)
    with user.viewport():
        bpy.ops.preferences.addon_enable(module=user.EXTENSION)
    yield from user.wait()


def test_copies_are_previewed_made_and_adjusted():
    cube().scale, cube().location = (0.3, 0.3, 0.3), (2, 0, 0)
    yield from user.set_values(pivot_point="CURSOR")
    yield from user.checkpoint()
    assert overlay_pixels()[1] == 0
    yield from user.click(user.subpanel("Copies"))
    yield from user.screenshot("copies")
    assert overlay_pixels()[1] > 200
    yield from user.search("make copies")
    assert_close(bpy.data.objects["Cube.001"].location, (1, 3**0.5, 0))
    hud = yield from redo_panel()
    yield from user.screenshot("copies_redo")
    yield from user.fill((hud.x + 0.7 * hud.width, hud.y + 97), "3")
    yield from user.wait()
    assert len(bpy.data.objects) == 4
    yield from undo()
    assert len(bpy.data.objects) == 1


def test_the_ghosts_of_copies_can_keep_their_orientation():
    cube().scale, cube().location = (0.1, 0.1, 0.8), (2, 0, 0)
    yield from user.set_values(pivot_point="CURSOR", axis=(0, 1, 0), count=3)
    yield from user.click(user.subpanel("Copies"))
    x, y = np.round(user.at((0, 0, 2.6))).astype(int)
    background = user.pixels()[y, x]
    yield from user.click(user.subpanel("Copies", 126, x=0.55))  # Keep Orientation.
    yield from user.screenshot("keep_orientation")
    assert user.pixels()[y, x][1] > background[1] + 30
    yield from user.click(user.subpanel("Copies", 151))  # Make Copies.
    assert_close(bpy.data.objects["Cube.003"].location, (0, 0, 2))
    assert_close(bpy.data.objects["Cube.003"].rotation_euler, (0, 0, 0))


def test_origin_to_axis_keeps_a_shared_mesh_linked():
    twin = cube().copy()
    twin.location.x = -3
    user.window().scene.collection.objects.link(twin)
    user.select(cube())
    yield from user.set_values(pivot_point="POINT", pivot=(1, 1, 0))
    yield from user.click(user.subpanel("Place on Axis"))
    yield from user.screenshot("keep_linked")
    yield from user.click(user.subpanel("Place on Axis", 56))  # Origin to Axis.
    assert_close([cube().location, twin.location], [(1, 1, 0), (-2, 1, 0)])
    assert twin.data == cube().data


def test_animate_and_hinge_from_search():
    yield from user.set_values(axis=(1, 1, 0), angle=radians(720))
    yield from user.checkpoint()
    yield from user.search("axis angle tools animate")
    yield from redo_panel()
    for name in ("Animate", "Hinge"):
        yield from user.click(user.subpanel(name))
    yield from user.screenshot("animate")
    user.window().scene.frame_set(4)
    assert_close(cube().matrix_world, rotation_matrix((1, 1, 0), 90))
    yield from undo()
    assert cube().animation_data is None
    yield from user.search("add hinge")
    yield from user.screenshot("hinge")
    assert cube().parent == user.window().view_layer.objects.active
    yield from undo()
    assert len(bpy.data.objects) == 1


def test_a_hinge_names_its_refusal_and_all_of_its_warnings():
    stand, base = (bpy.data.objects.new(name, None) for name in ("Stand", "Base"))
    for empty in (stand, base):
        user.window().scene.collection.objects.link(empty)
    follow = cube().constraints.new("CHILD_OF")
    follow.target = stand
    follow.keyframe_insert("enabled")
    yield from user.search("add hinge")
    yield from user.screenshot("hinge_refused")
    assert any("without keyframes or drivers" in line for line in user.reports())
    yield from user.press("ESC")
    cube().constraints.remove(follow)
    cube().parent = stand
    cube().constraints.new("TRACK_TO").target = stand
    base.select_set(True)
    yield from user.search("add hinge")
    yield from user.screenshot("hinge_warnings")
    assert any(
        'child of "Stand"' in line and "Also the constraint" in line for line in user.reports()
    )


def test_two_poses_saved_axes_and_the_matrix():
    twin = cube().copy()
    user.window().scene.collection.objects.link(twin)
    twin.matrix_world = rotation_matrix((0, 1, 0), 90, (2, 0, 1))
    twin.select_set(True)
    user.window().view_layer.objects.active = twin
    yield from user.checkpoint()
    yield from user.click(user.button("Two Poses"))
    assert_axis((0, 1, 0), (2, 0, 1))
    yield from user.search("save axis")
    yield from user.set_values(axis=(1, 0, 0))
    yield from user.search("recall axis")
    assert_axis((0, 1, 0), (2, 0, 1))

    yield from user.set_values(pivot_point="MEDIAN")
    for name in ("Matrix", "Saved Axes"):
        yield from user.click(user.subpanel(name))
    yield from user.screenshot("matrix")
    yield from user.set_values(pivot_point="POINT")
    with user.viewport():
        bpy.ops.rotate_axis_angle.copy_matrix()
    assert_close(eval(bpy.context.window_manager.clipboard), twin.matrix_world)
