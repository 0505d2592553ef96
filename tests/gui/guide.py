"""The guide's tasks, done as it describes them. `make screenshots` keeps their pictures."""

from math import cos, pi, radians, sin

import bpy
import blf
import bmesh
import numpy as np
import user
from common import (
    assert_close,
    cube,
    on_dial,
    over_the_viewport,
    pick_angle,
    rotation_matrix,
)
from mathutils import Matrix, Vector
from parts import BLUE, ORANGE, STEEL, cad, gear, part, robot, stage, stl, transform


def test_open_a_lid():
    yield from stage()
    askew = transform((0, 0, 1), (0.08, -0.12, 0.25))
    part("Box", "cube", BLUE, askew @ transform((0, 0, -0.6), scale=(1.6, 1.1, 0.6)))
    lid = part("Lid", "cube", ORANGE, askew @ transform((0, 0, 0.12), scale=(1.6, 1.1, 0.12)))
    yield from user.look((-0.3, 0.9, 1.6), 7, (1.25, 0, 2.05))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(askew @ Vector((0.6, 1.1, 0))))
    yield from user.fill(user.button("Angle"), "70")
    yield from user.click(user.button("Flip"))
    yield from user.move((300, 300))
    yield from user.picture("lid_preview")
    yield from user.click(user.button("Rotate"))
    hinge = askew @ Matrix.Translation((0, 1.1, 0))
    assert_close(lid.matrix_world, hinge @ Matrix.Rotation(radians(-70), 4, "X") @ hinge.inverted())


def test_spin_a_wheel():
    yield from stage()
    tilt = transform((0, 0, 1.5), (0.3, 1.1, 0))
    part("Shaft", "cylinder", STEEL, tilt, radius=0.25, depth=5)
    wheel = part("Wheel", "cylinder", ORANGE, tilt, vertices=9, radius=1.5, depth=0.4)
    yield from user.look((0.8, 0, 1.5), 10, (1.25, 0, 0.5))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(tilt @ Vector((0, 0, 1.7))))
    yield from user.fill(user.button("Angle"), "720")
    yield from user.click(user.subpanel("Animate"))
    yield from user.picture("wheel")
    yield from user.click(user.subpanel("Animate", 105))  # Animate.
    user.window().scene.frame_set(4)
    assert_close(wheel.matrix_world, tilt @ Matrix.Rotation(pi / 2, 4, "Z") @ tilt.inverted())


def test_make_a_bolt_circle():
    yield from stage()
    tilt = transform((0, 0, 1), (0.35, 0.1, 0))
    flange = part("Flange", "cylinder", BLUE, tilt, vertices=64, radius=2.4, depth=0.8)
    bore = part("Bore", "cylinder", BLUE, tilt, vertices=48, radius=0.9, depth=2)
    flange.modifiers.new("Bore", "BOOLEAN").object = bore
    bore.hide_set(True)
    part(
        "Bolt",
        "cylinder",
        STEEL,
        tilt @ transform((1.75, 0, 0.52)),
        vertices=6,
        radius=0.28,
        depth=0.25,
    )
    yield from user.look((0.9, 0, 1), 9.5, (1.05, 0, 0))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(tilt @ Vector((0.2, 0.88, 0))))
    yield from user.click(user.subpanel("Copies"))
    yield from user.picture("bolts_preview")
    yield from user.click(user.subpanel("Copies", 151))  # Make Copies.
    expected = tilt @ Matrix.Rotation(5 * pi / 3, 4, "Z") @ tilt.inverted()
    assert_close(bpy.data.objects["Bolt.005"].matrix_world, expected)


def test_lay_a_face_flat():
    yield from stage()
    part("Floor", "plane", BLUE, Matrix(), size=7)
    die = part("Dodecahedron", "plane", ORANGE, Matrix())
    phi, bm = (1 + 5**0.5) / 2, bmesh.new()
    rings = [(1, 0, 0), (phi, 1, 0), (phi, phi, pi / 5), (1, phi + 1, pi / 5)]
    for radius, height, phase in rings:
        for angle in np.arange(5) * 2 * pi / 5 + phase:
            bm.verts.new((radius * cos(angle), radius * sin(angle), height))
    bmesh.ops.convex_hull(bm, input=bm.verts)
    bmesh.ops.dissolve_limit(bm, angle_limit=0.01, verts=bm.verts, edges=bm.edges)
    bm.to_mesh(die.data)
    edge = Vector((cos(2 * pi / 5) + 1, -sin(2 * pi / 5), 0)) / 2
    side = next(
        f for f in die.data.polygons if -0.5 < f.normal.z < 0 and f.normal.angle(edge) < 0.5
    )

    yield from user.look((0.9, 0.2, 1), 9, (1.35, 0, 0.35))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(edge + Vector((0, 0, 0.03))))
    yield from pick_angle(1)
    yield from user.click(user.at(side.center))
    yield from user.move(user.at((0, -2.5, 0)))
    yield from user.picture("face_flat")
    yield from user.click(user.at((0, -2.5, 0)))
    assert_close(abs(user.panel().angle), radians(63.435))
    yield from user.click(user.button("Rotate"))
    assert_close((die.matrix_world @ side.center).z, 0)


def test_close_a_lid():
    yield from stage()
    part("Box", "cube", BLUE, transform((0, 0, 0.4), scale=(1.6, 1.1, 0.6)))
    lid = part("Lid", "cube", ORANGE, transform((0, 0, 1.12), scale=(1.6, 1.1, 0.12)))
    lid.matrix_world = rotation_matrix((1, 0, 0), -73, (0, 1.1, 1))
    yield from user.look((0.6, 0.6, 1.5), 7.5, (1.2, 0, 0.9))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at((0.6, 1.09, 1)))
    yield from pick_angle(3)
    yield from user.move(user.at((0.3, -1.1, 0.4)))
    yield from user.settle()
    yield from user.picture("lid_contact")
    yield from user.click(user.at((0.3, -1.1, 0.4)))
    yield from user.settle()
    yield from user.click(user.button("Rotate"))
    assert_close(lid.matrix_world, Matrix(), 1e-4)


def test_put_a_pin_in_a_hole():
    yield from stage()
    size = Matrix.Scale(0.1, 4)
    lying = transform((-1.6, -0.6, 2.6), (0.2, 1.0, 0.4)) @ size
    stl("plate_holes.STL", BLUE, size @ Matrix.Translation((-39.8982, -47.77417, 0)))
    screw = cad("m6_screw.fine", STEEL, lying)
    yield from user.look((0, 0, 1.8), 5.5, (0.95, 0, -0.3))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(lying @ Vector((0, -4.2, -1.3))), shift=True)
    yield from user.click(user.subpanel("Align"))
    yield from user.click(user.subpanel("Align", 80))  # Pick Target.
    wall = user.at((0.1, 0.323, 1.0))
    yield from user.move(wall, shift=True)
    yield from user.picture("pin")
    yield from user.click(wall, shift=True)
    pose = screw.matrix_world @ lying
    assert_close(
        [pose.col[2].xyz.normalized(), (*pose.translation.xy, 0)], [(0, 0, 1), (0, 0, 0)], 1e-3
    )
    assert 0 < pose.translation.z < 1.5
    assert_close(user.panel().axis, (0, 0, 1), 1e-4)


def test_straighten_an_import():
    yield from stage()
    tilt = transform((0.6, 0.3, 1), (0.5, -0.4, 0.3)) @ Matrix.Scale(0.05, 4)
    servo = cad("so_servo.fine", STEEL, tilt)
    before = np.array([vertex.co for vertex in servo.data.vertices])
    yield from user.look((0.6, 0.3, 0.5), 7, (1.2, 0, 0.4))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(tilt @ Vector((12.5, -10, 17.4))), shift=True)
    yield from user.click(user.button("Geometry"))
    yield from user.click(user.subpanel("Align"))
    yield from user.picture("straighten")
    yield from user.click(user.subpanel("Align", 127))  # Align to Z.
    heights = np.array([vertex.co.z for vertex in servo.data.vertices])
    upright = before @ np.array(tilt.col[2].xyz.normalized())
    assert np.ptp(heights - upright) < 1e-3
    assert servo.matrix_world == Matrix()


def test_square_a_part_whose_picked_side_faces_away_from_x():
    yield from user.look(rotation=(1.2, 0, -1))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at((-1, 0.2, 0.1)))
    yield from user.set_values(move="NONE", onto="X")
    yield from user.click(user.subpanel("Align"))
    yield from user.click(user.subpanel("Align", 127))  # Align to X.
    assert_close(cube().matrix_world, rotation_matrix((0, 0, 1), 180, (-1, 0, 0)))


def test_rig_a_hinge_with_a_bone():
    yield from stage()
    tilt = transform((0, 0, 1), (0.3, 0.2, 0))
    arm = part("Arm", "cube", ORANGE, tilt @ transform((1.2, 0, 0), scale=(1.8, 0.6, 0.25)))
    bore = part("Bore", "cylinder", ORANGE, tilt, radius=0.4)
    arm.modifiers.new("Bore", "BOOLEAN").object = bore
    with user.viewport():
        user.select(arm)
        bpy.ops.object.modifier_apply(modifier="Bore")
        bpy.data.objects.remove(bore)
        bpy.ops.object.armature_add(location=(-1.5, 0.5, 0), radius=1.5)
        rig = bpy.context.object
        rig.data.bones.active, rig.show_in_front = rig.data.bones[0], True
        user.select(arm, rig)
        bpy.ops.object.parent_set(type="BONE")
        user.select(rig)
        bpy.ops.object.mode_set(mode="POSE")
        bpy.ops.pose.select_all(action="SELECT")
    yield from user.look((1.4, 0, 1.3), 8, (0.85, 0, 0.2))
    yield from user.click(user.button("Pick"))
    yield from user.click(user.at(tilt @ Vector((0, 0.4, 0))))
    yield from user.click(user.subpanel("Place on Axis"))
    yield from user.click(user.subpanel("Place on Axis", 31))  # Bone to Axis.
    assert_close(arm.matrix_world, Matrix())
    yield from user.fill(user.button("Angle"), "50")
    yield from user.picture("bone")
    yield from user.click(user.button("Rotate"))
    assert_close(
        arm.matrix_world, tilt @ Matrix.Rotation(radians(50), 4, "Z") @ tilt.inverted(), 1e-4
    )
    assert_close(
        rig.pose.bones[0].rotation_quaternion, (cos(radians(25)), 0, sin(radians(25)), 0), 1e-4
    )


def test_make_two_gears_mesh():
    yield from stage()
    small = gear("Small", 20, ORANGE, transform((-2, 0, 0)))
    large = gear("Large", 30, STEEL, transform((0.5, 0, 0), (0, 0, pi / 30)))
    yield from user.look((0.6, 0, 0), 8.5, (0.7, 0, 0))
    for each, x in ((small, -2), (large, 0.5)):
        user.select(each)
        yield from user.click(user.button("Pick"))
        yield from user.move(user.at((x, 0.3, 0.2)))
        yield from user.press("S")
        yield from user.settle()
        yield from user.click(user.at((x, 0.3, 0.2)))
        yield from user.search("add hinge")
    yield from user.click(user.subpanel("Hinge"))
    user.select(small, large)
    yield from user.click(user.subpanel("Hinge", 150, x=0.55))  # The teeth.
    assert_close(user.panel().ratio, -20 / 30)
    yield from user.click(user.subpanel("Hinge", 150, x=0.75))  # Couple.
    yield from over_the_viewport()
    yield from user.picture("gears")
    user.select(small)
    yield from user.click(user.subpanel("Hinge", 130, x=0.75))  # Spin.
    user.window().scene.frame_set(61)
    assert_close(large.matrix_world, rotation_matrix((0, 0, 1), -900 * 20 / 30, (0.5, 0, 0)), 1e-3)


def imported_arm():
    """Show the robot arm so100 as an importer leaves it, and return what `robot` returns."""
    yield from stage()
    links, joints = robot("so100")
    yield from user.look((0.01, -0.09, 0.145), 0.62, (1.25, 0, 1.05))
    return links, joints


def test_rig_a_robot_arm():
    links, joints = yield from imported_arm()
    user.select(*reversed(links))
    yield from user.click(user.subpanel("Hinge"))
    yield from user.click(user.subpanel("Hinge", 54, x=0.3))  # Hinge Assembly.
    yield from user.settle()

    elbow = list(joints["joints"]).index("elbow_flex")
    forearm = links[joints["child"][elbow]]
    yield from user.click(user.on_surface(forearm))
    yield from user.picture("robot_arm")
    yield from user.move(on_dial(-3))
    yield from user.click(on_dial(0))
    yield from user.write("30")
    yield from user.press("RET")
    direction = Vector(joints["direction"][elbow])
    if direction.dot(forearm.parent.matrix_world.col[2].xyz) < 0:
        direction.negate()
    assert_close(
        links[-1].matrix_world, rotation_matrix(direction, 30, joints["point"][elbow]), 5e-3
    )
    assert_close(links[joints["parent"][elbow]].matrix_world, Matrix())


def test_pick_and_turn():
    yield from stage()
    part("Box", "cube", BLUE, transform((0, 0, 0.4), scale=(1.6, 1.1, 0.6)))
    lid = part("Lid", "cube", ORANGE, transform((0, 0, 1.12), scale=(1.6, 1.1, 0.12)))
    user.area().spaces.active.show_region_ui = False
    yield from user.look((0, 0.4, 1.4), 7.5, (1.3, 0, 1.9))
    yield from over_the_viewport()
    yield from user.press("R", shift=True, alt=True)
    yield from user.click(user.at((0.6, 1.1, 1)))
    yield from user.write("-60")
    yield from user.picture("pick_and_turn")
    yield from user.press("RET")
    assert_close(lid.matrix_world, rotation_matrix((1, 0, 0), -60, (0, 1.1, 1)))


def test_the_groups_of_the_panel_get_their_numbers():
    yield from stage()
    part("Part", "cube", BLUE, transform((-30, 0, 0)))
    space = user.area().spaces.active
    space.show_gizmo = space.overlay.show_overlays = False
    sidebar = user.region("UI")
    labels = {
        "1  Preview and Dial": user.sidebar(0, 15),
        "2  Axis": user.sidebar(0, 46),
        "3  Pivot": user.button("Pick Pivot"),
        "4  Angle": user.button("Angle"),
        "5  Apply To": user.button("Geometry"),
        "6  Rotate": user.button("Rotate"),
        "7  Subpanels": user.subpanel("Hinge"),
    }

    def draw_labels():
        blf.size(0, 16)
        blf.color(0, 1, 0.8, 0.3, 1)
        for text, (_, y) in labels.items():
            blf.position(0, sidebar.x - 170, y - user.region().y - 6, 0)
            blf.draw(0, text)

    handle = bpy.types.SpaceView3D.draw_handler_add(draw_labels, (), "WINDOW", "POST_PIXEL")
    try:
        top = user.window().height - sidebar.y - sidebar.height
        yield from user.picture(
            "panel", (sidebar.x - 185, top, sidebar.x + sidebar.width, top + 570)
        )
    finally:
        bpy.types.SpaceView3D.draw_handler_remove(handle, "WINDOW")
    yield from user.click(labels["7  Subpanels"])
    yield from user.click(user.subpanel("Hinge", 31, x=0.25))  # Add Hinge.
    assert bpy.data.objects["Part"].parent
