import bpy
import numpy as np
import pytest
from mathutils.bvhtree import BVHTree

from rotate_axis_angle import api
from rotate_axis_angle.core import Axis, RotationError
from rotate_axis_angle.core.progress import finish
from rotate_axis_angle.scene.finders.contact import angle_to_contact
from rotate_axis_angle.scene.finders.solid_geometry import world_triangles
from tests.machine_parts import block, cad_part
from tests.support import (
    add,
    add_mesh,
    child_of,
    cube,
    posed,
    reference,
    under,
    world,
    world_vertices,
)

pytestmark = pytest.mark.usefixtures("scene")

Z = Axis((0, 0, 1))


def degrees(objects, obstacles, axis=Z, reverse=False):
    found = finish(angle_to_contact(objects, axis, obstacles, reverse))
    return pytest.approx(np.degrees(found), abs=2e-3)


def blade(**values):
    return add_mesh([(0, 0, 0), (2, 0, 0)], edges=[(0, 1)], name="Blade", **values)


def wall(**values):
    return cube("Wall", location=(0, 1.5, 0), scale=(-5, 0.5, 1), **values)


def instance(*objects):
    collection = bpy.data.collections.new("Parts")
    for obj in objects:
        obj.users_collection[0].objects.unlink(obj)
        collection.objects.link(obj)
    return add(instance_type="COLLECTION", instance_collection=collection)


def test_either_way_round():
    objects, obstacles = [blade()], [wall()]
    assert degrees(objects, obstacles) == 30
    assert degrees(objects, obstacles, reverse=True) == -210


def test_modifiers_count_and_a_disabled_obstacle_is_evaluated():
    obstacle = wall(hide_viewport=True)
    obstacle.modifiers.new("", "ARRAY").relative_offset_displace = (0, -0.5, 0)
    assert degrees([blade()], [obstacle]) == np.degrees(np.arcsin(0.25))


def test_children_rotate_too_but_not_cutters_or_hidden_ones():
    hinge = add("Hinge")
    child_of(blade(), add(parent=hinge))
    blade(parent=hinge, scale=(3, 1, 1), display_type="WIRE")
    blade(parent=hinge, scale=(3, 1, 1)).hide_set(True)
    assert degrees([hinge], [wall(), hinge.children[0]]) == 30


def test_instances_on_both_sides():
    moving, obstacle = instance(blade()), instance(wall())
    moving.rotation_euler.z = np.radians(10)
    assert degrees([moving], [obstacle]) == 20


def test_a_curve_as_the_obstacle():
    bpy.ops.curve.primitive_nurbs_path_add(location=(1, 1, 0), rotation=(0, np.pi / 2, 0))
    assert degrees([blade()], [bpy.context.object]) == 45


def test_a_lid_opened_by_the_add_on_closes_again(rng):
    box = posed(add_mesh(*block((0, 0, -1), (3, 2, 0), 3)), rng, scale=(2, 2, 2))
    lid = add_mesh(*block((0, 0, 0), (3, 2, 0.1)), parent=box)
    hinge = Axis.through(*under(world(box), [(0, 0, 0), (1, 0, 0)]))
    assert degrees([lid], [box], hinge) == 180
    for opening in (5, 70, 135):
        api.rotate_objects([lid], hinge, np.radians(opening))
        closing = finish(angle_to_contact([lid], hinge, [box], reverse=True))
        assert closing == pytest.approx(-np.radians(opening), abs=1e-5)
        api.rotate_objects([lid], hinge, closing)
        assert degrees([lid], [box], hinge, reverse=True) == 0


@pytest.mark.parametrize("name", ["koch_gripper", "so_motor_holder"])
def test_real_parts_against_blender_s_own_overlap_test(rng, name):
    parts = []
    for part, x in ((cad_part(name), 1), (cad_part("odri_pulley"), -1)):
        points = part["vertices"] - part["vertices"].mean(axis=0)
        obj = add_mesh(points / np.ptp(points), part["triangles"])
        parts.append(posed(obj, rng, location=(x, 0, 0)))

    def tree(obj, angle):
        points = under(reference(Z, angle), world_vertices(obj)).tolist()
        return BVHTree.FromPolygons(points, [face.vertices for face in obj.data.polygons])

    angle, obstacle = finish(angle_to_contact(parts[:1], Z, parts[1:])), tree(parts[1], 0)
    assert obstacle.overlap(tree(parts[0], angle + 1e-4))
    assert not any(obstacle.overlap(tree(parts[0], angle - by)) for by in np.geomspace(1e-4, 1, 9))


def test_progress_never_runs_backward():
    shares = list(angle_to_contact([add_mesh(*block((0, 0, 0), (2, 0.1, 1), 9))], Z, [wall()]))
    assert shares == sorted(shares)
    assert 0 <= shares[0] < shares[-1] <= 1


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ([blade(scale=(0.4, 1, 1))], [wall()]), 'No contact with "Wall" in a full turn'),
        (lambda: ([obj := blade()], [wall(parent=obj)]), '"Wall" would rotate too'),
        (lambda: ([add("Empty")], [wall()]), 'no faces or edges in "Empty"'),
        (lambda: ([blade()], [add_mesh([], name="Void")]), 'no faces or edges in "Void"'),
        (lambda: ([blade()], []), "no obstacles"),
        (lambda: ([], [wall()]), "no objects"),
    ],
)
def test_refusals(make, words):
    with pytest.raises(RotationError, match=words):
        degrees(*make())


def long_blade(**values):
    """It meets the wall at 9.6°, where the plain blade meets it at 30°."""
    return blade(scale=(3, 1, 1), **values)


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    "values", [{"display_type": "WIRE"}, {"display_type": "BOUNDS"}, {"hide_viewport": True}]
)
def test_what_is_not_solid_inside_an_instance_does_not_count(values, nested):
    parts = instance(blade(), long_blade(**values))
    walls = instance(wall(), cube(location=(1.5, 0.4, 0), scale=(0.1, 0.1, 1), **values))
    if nested:
        parts, walls = instance(parts), instance(walls)
    assert degrees([parts], [walls]) == 30


@pytest.mark.parametrize("state", ["bounds", "hidden", "disabled"])
def test_a_chosen_instance_counts_however_it_is_displayed(state):
    obstacle = instance(wall())
    obstacle.display_type = "BOUNDS" if state == "bounds" else "SOLID"
    obstacle.hide_set(state == "hidden")
    obstacle.hide_viewport = state == "disabled"
    moving, before = blade(), set(bpy.data.objects)
    assert degrees([moving], [obstacle]) == 30
    assert set(bpy.data.objects) == before


def test_an_instancer_that_does_not_show_itself_counts_only_by_its_instances():
    # Its own edge crosses the blade's plane at 7.6°.
    instancer = add_mesh([(0, 1.5, 0.5), (15, -11.5, -4.5)], edges=[(0, 1)], instance_type="VERTS")
    instancer.show_instancer_for_viewport = False
    cube(parent=instancer, scale=(5, 0.5, 1))
    assert degrees([blade()], [instancer]) == 30


def test_a_curve_inside_an_instance():
    bpy.ops.curve.primitive_nurbs_path_add(location=(1, 1, 0), rotation=(0, np.pi / 2, 0))
    assert degrees([blade()], [instance(bpy.context.object)]) == 45


@pytest.mark.parametrize("state", ["shown", "instanced", "hidden", "disabled"])
@pytest.mark.parametrize("kind", ["text", "surface", "metaball"])
def test_each_kind_of_object_is_read_once(kind, state):
    {
        "text": bpy.ops.object.text_add,
        "surface": bpy.ops.surface.primitive_nurbs_surface_sphere_add,
        "metaball": bpy.ops.object.metaball_add,
    }[kind](location=(1, 2, 3))
    obj = bpy.context.object
    mesh = bpy.data.meshes.new_from_object(obj.evaluated_get(bpy.context.evaluated_depsgraph_get()))
    obj.hide_set(state == "hidden")
    obj.hide_viewport = state == "disabled"
    if state == "instanced":
        obj = instance(obj)
    if kind == "metaball" and state in {"instanced", "disabled"}:
        mesh.clear_geometry()  # Blender does not evaluate it.
    assert len(world_triangles([obj])[obj].triangles) == len(mesh.loop_triangles)


@pytest.mark.parametrize(("behind", "sunk"), [(0.3, 0), (0.3, 0.002), (0.85, 0.002)])
def test_a_door_in_a_room_of_one_piece_stops_at_the_wall(behind, sunk):
    """The door touches its jamb, its lintel and the floor, which are all joined to that wall."""
    room = add_mesh(*block((-2, -1, -1), (3, 3, 3)))
    room.modifiers.new("", "WELD")
    inside = (-behind, 0.02, sunk), (2, 2, 2.5)
    doorway = (-0.25, -2, sunk), (0.9 - sunk, 1, 2 - sunk)
    for low, high in (inside, doorway):
        center, half_size = np.add(low, high) / 2, np.subtract(high, low) / 2
        cutter = cube(location=center, scale=half_size, display_type="WIRE")
        room.modifiers.new("", "BOOLEAN").object = cutter
    door = add_mesh(*block((0, -0.04, 0), (0.9, 0, 2)))
    assert degrees([door], [room]) == np.degrees(np.arccos(-behind / 0.9))
