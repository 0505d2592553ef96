"""The toolbar tool, the shortcut, the preferences, and the modes other than Object Mode."""

from math import atan2, radians

import bpy
import numpy as np
import user
from common import (
    assert_axis,
    assert_close,
    cube,
    drag_dial,
    enter_edit_mode,
    on_dial,
    over_the_viewport,
    overlay_pixels,
    redo_panel,
    release_dial,
    rotation_matrix,
    undo,
)
from mathutils import Matrix, noise
from parts import STEEL, cad, stage

EDGE = (0.2, -1, 1)


def drag(start, end):
    yield from user.move(start)
    yield from user.event("LEFTMOUSE", "PRESS")
    for share in (0.3, 0.6, 1):
        yield from user.move(np.add(start, share * np.subtract(end, start)))
    yield from user.event("LEFTMOUSE", "RELEASE")
    yield from user.wait()


def hover_click_and_type():
    yield from user.use_the_tool()
    yield from user.move(user.at(EDGE) + 1)
    yield from user.move(user.at(EDGE))
    assert user.addon("operators.modal_display").hover.caption == "Edge"
    yield from user.click(user.at(EDGE))
    assert_axis((1, 0, 0), (0, -1, 1))
    yield from user.write("35")
    yield from user.screenshot("tool_typing")
    yield from user.press("RET")
    assert_close(cube().matrix_world, rotation_matrix((1, 0, 0), 35, (0, -1, 1)))
    yield from undo()
    assert_close(cube().matrix_world, Matrix())


def test_the_tool_needs_no_sidebar():
    yield from hover_click_and_type()
    yield from drag_dial(90, ctrl=True)
    yield from release_dial()
    assert_close(cube().matrix_world, rotation_matrix((1, 0, 0), 90, (0, -1, 1)))
    yield from over_the_viewport()
    assert not user.window().modal_operators


def test_the_dial_can_be_grabbed_straight_after_a_pick():
    yield from user.use_the_tool()
    yield from user.click(user.at((0.3, 0.1, 1)))
    yield from user.move(on_dial(0))
    yield from user.wait()
    yield from user.event("LEFTMOUSE", "PRESS")
    for angle in (20, 60, 90):
        yield from user.move(on_dial(angle), ctrl=True)
    yield from release_dial()
    assert_close(cube().matrix_world, rotation_matrix((0, 0, 1), 90))
    yield from undo()
    assert_close(cube().matrix_world, Matrix())


def test_digits_are_blender_s_once_the_pointer_has_left_the_click():
    yield from user.use_the_tool()
    yield from user.click(user.at(EDGE))
    yield from user.move(user.at((0.2, -1, -0.6)))
    yield from user.press("NUMPAD_1", unicode="1")
    assert user.region().data.is_orthographic_side_view
    assert_close(cube().matrix_world, Matrix())


def test_selecting_works_while_the_tool_is_active():
    yield from user.use_the_tool()
    yield from user.click(user.at((-4, 0, 1)))
    assert not cube().select_get()
    yield from user.click(user.at((0, -1, 0)))
    assert (cube().select_get(), user.panel().pivot_point) == (True, "MEDIAN")
    yield from drag(user.at((-4, 0, 1)), user.at((-3, 0, 0)))
    assert not cube().select_get()
    yield from drag(user.at((-4, 0, 1)), user.at((0, 0, -0.5)))
    assert cube().select_get()


def tool_caption(point):
    yield from user.move(user.at(point) + 1)
    yield from user.move(user.at(point))
    yield from user.settle()
    hover = user.addon("operators.modal_display").hover
    return hover and hover.caption


def test_the_tool_picks_in_what_the_viewport_shows_now():
    window, space = user.window(), user.area().spaces.active
    scene, first_layer = window.scene, window.view_layer
    with user.viewport():
        bpy.ops.object.empty_add(location=(-5, 0, 0))
    marker = first_layer.objects.active
    marker.users_collection[0].objects.unlink(marker)
    scene.collection.objects.link(marker)
    other_layer = scene.view_layers.new("Without the Cube")
    other_layer.layer_collection.children[0].exclude = True
    other_scene = bpy.data.scenes.new("Without the Cube")
    other_scene.collection.objects.link(marker)
    for layer in (first_layer, other_layer, other_scene.view_layers[0]):
        layer.update()
        marker.select_set(True, view_layer=layer)
    yield from user.use_the_tool()

    for owner, name, without_cube in (
        (window, "view_layer", other_layer),
        (window, "view_layer", other_layer),  # By now both are evaluated, so nothing is updated.
        (window, "scene", other_scene),
        (window, "scene", other_scene),
        (space, "show_object_viewport_mesh", False),
    ):
        with_cube = getattr(owner, name)
        assert (yield from tool_caption(EDGE)) == "Edge", name
        setattr(owner, name, without_cube)
        assert (yield from tool_caption(EDGE)) is None, name
        setattr(owner, name, with_cube)


def test_the_tool_picks_after_the_dial_vanishes_under_the_pointer():
    yield from user.use_the_tool()
    space = user.area().spaces.active
    for owner, name in (
        (space, "show_gizmo"),
        (user.panel(), "show_dial"),
        (user.panel(), "show_preview"),
    ):
        yield from user.move(on_dial(-3))
        yield from user.move(on_dial(0))
        with user.viewport():
            assert user.addon("operators.modal_display").is_over_dial(bpy.context)
        setattr(owner, name, False)
        yield from user.set_values()
        assert (yield from tool_caption(EDGE)) == "Edge", name
        setattr(owner, name, True)
        yield from user.set_values()


def test_the_tool_says_where_there_is_no_axis_and_keeps_the_selection():
    with user.viewport():
        bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=5, radius=1.3, location=(-3, -1, 0))
    rock = user.window().view_layer.objects.active
    for vertex in rock.data.vertices:
        vertex.co *= 1 + 0.25 * noise.noise(1.3 * vertex.co)
    user.select(cube())
    yield from user.use_the_tool()
    assert (yield from tool_caption(rock.location)) == "No axis here"
    yield from user.click(user.at(rock.location))
    yield from user.screenshot("tool_no_axis")
    assert user.addon("operators.modal_display").hover.caption == "No axis here"
    assert (cube().select_get(), rock.select_get()) == (True, False)
    assert user.panel().pivot_point == "MEDIAN"


def test_the_tool_and_the_shortcut_in_other_keymaps():
    presets = bpy.utils.system_resource("SCRIPTS", path="presets/keyconfig")
    try:
        bpy.context.window_manager.keyconfigs.active.preferences.select_mouse = "RIGHT"
        yield from hover_click_and_type()
        bpy.context.window_manager.keyconfigs.active.preferences.select_mouse = "LEFT"
        bpy.utils.keyconfig_set(f"{presets}/Industry_Compatible.py")
        yield from hover_click_and_type()
        yield from test_the_shortcut_picks_and_rotates()
    finally:
        bpy.utils.keyconfig_set(f"{presets}/Blender.py")


def test_the_shortcut_picks_and_rotates():
    yield from over_the_viewport()
    yield from user.press("R", shift=True, alt=True)
    yield from user.click(user.at(EDGE))
    yield from user.write("20")
    yield from user.press("RET")
    assert_close(cube().matrix_world, rotation_matrix((1, 0, 0), 20, (0, -1, 1)))
    assert bpy.context.window_manager.operators[-1].bl_idname == "ROTATE_AXIS_ANGLE_OT_dial"


def test_after_the_shortcut_s_pick_the_pointer_rotates():
    yield from over_the_viewport()
    yield from user.press("R", shift=True, alt=True)
    yield from user.click(user.at((0.3, 0, 1)))
    yield from user.move(user.at((0.5, 0.5, 1)))
    yield from user.click(user.at((0, 0.8, 1)))
    assert_close(cube().rotation_euler.z, radians(90), 0.1)


def test_the_dial_snaps_onto_a_vertex():
    with user.viewport():
        bpy.ops.mesh.primitive_plane_add(size=1, location=(2.5, -2, 1))
    user.select(cube())
    user.window().scene.tool_settings.use_snap = True
    yield from user.wait()
    yield from drag_dial(12)
    yield from user.move(user.at((2.97, -1.53, 1)))
    yield from user.screenshot("dial_snap")
    yield from user.event("LEFTMOUSE", "RELEASE")
    yield from user.wait()
    assert_close((cube().rotation_euler.z - atan2(-1.5, 3)) % radians(90), radians(45))


def test_a_face_goes_onto_a_face_and_can_be_adjusted():
    with user.viewport():
        bpy.ops.mesh.primitive_plane_add(size=3, location=(0, -3, -1), rotation=(0.3, 0, 0))
    floor = user.window().view_layer.objects.active
    user.select(cube())
    yield from user.checkpoint()
    yield from user.look((0, -1, 0), 12)
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at((1, 0, 0.2)))
    yield from user.search("align to picked axis")
    yield from user.move(user.at((0.2, -3, -1)))
    yield from user.screenshot("align_hover")
    assert overlay_pixels()[1] > 200
    yield from user.click(user.at((0.2, -3, -1)))
    center, normal = floor.location.copy(), floor.matrix_world.col[2].xyz
    assert_close(cube().location, center + normal)
    hud = yield from redo_panel()
    yield from user.screenshot("align_redo")
    yield from user.click((hud.x + 0.47 * hud.width, hud.y + 47))  # Flip.
    assert_close(cube().location, center - normal)
    yield from undo()
    assert_close(cube().matrix_world, Matrix())


def test_the_dial_and_the_ghost_in_other_modes():
    for add, mode in (
        ("curve.primitive_bezier_circle_add", "EDIT"),
        ("object.armature_add", "EDIT"),
        ("object.armature_add", "POSE"),
    ):
        yield from user.start_afresh()
        bpy.data.objects.remove(cube())
        group, name = add.split(".")
        with user.viewport():
            getattr(getattr(bpy.ops, group), name)(location=(2, 0, 0), rotation=(0.4, 0, 0))
            obj = bpy.context.object
            bpy.ops.object.mode_set(mode=mode)
        yield from over_the_viewport()
        yield from user.press("A")

        def points():
            with user.viewport():
                selection = user.addon("operators.selection")
                return selection.points(bpy.context, selection.owners(bpy.context))

        before = points()
        yield from user.set_values(pivot_point="CURSOR", angle=1)
        yield from user.screenshot(f"{obj.type}_{mode}".lower())
        assert overlay_pixels()[1] > 50
        yield from drag_dial(90, ctrl=True)
        yield from release_dial()
        assert_close(points(), before @ np.array(rotation_matrix((0, 0, 1), 90))[:3, :3].T)
        yield from undo()
        assert_close(points(), before)


def test_naming_an_axis_in_edit_mode_leaves_one():
    yield from enter_edit_mode()
    yield from user.set_values(angle=0.25)
    yield from user.search("save axis")
    hud = yield from redo_panel()
    yield from user.fill((hud.x + 0.7 * hud.width, hud.y + 47), "pin")
    yield from user.wait()
    assert list(user.addon("api").saved_axes(user.window().scene)) == ["pin"]
    assert (cube().mode, user.panel().angle) == ("EDIT", 0.25)


def test_the_preferences_name_the_tab_and_set_the_colors():
    own = bpy.context.preferences.addons[user.EXTENSION].preferences
    try:
        own.tab, own.use_custom_colors, own.ghost_color = "Item", True, (1, 0.2, 0.2)
        yield from user.wait()
        user.region("UI").active_panel_category = "Item"
        yield from user.set_values(angle=1)
        axis, ghost = overlay_pixels()
        assert (axis > 200, ghost) == (True, 0)
        editor = next(a for a in user.window().screen.areas if a.type == "VIEW_3D")
        editor.type = "PREFERENCES"
        bpy.context.preferences.active_section = "ADDONS"
        bpy.context.window_manager.addon_search = "Rotate Axis"
        with bpy.context.temp_override(window=user.window(), area=editor):
            bpy.ops.preferences.addon_expand(module=user.EXTENSION)
        yield from user.screenshot("preferences")
    finally:
        own.tab, own.use_custom_colors = "Rotate", False


def test_the_ghost_leaves_a_real_part_in_view():
    yield from stage()
    cad("so_upper_arm.author", STEEL, Matrix.Scale(0.03, 4))
    yield from user.look((0, 0.5, 0), 8)
    yield from user.set_values(pivot_point="POINT", pivot=(-2.5, 0, 0))
    before = user.pixels()
    yield from user.set_values(angle=0.7)
    yield from user.screenshot("ghost")
    x, y = np.round(user.at((1.2, 0.36, 0.95))).astype(int)
    assert_close(user.pixels()[y, x], before[y, x], 12)
    assert overlay_pixels()[1] > 2000
    yield from user.look((-2, 0, 2), 22)
    yield from user.set_values(count=50, slide=5, pivot=(-4, 0, 0))
    yield from user.click(user.subpanel("Copies"))
    yield from user.screenshot("ghost_copies")
    assert overlay_pixels()[1] > 20_000
