import itertools
import os
from dataclasses import replace
from pathlib import Path

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.core.progress import finish
from rotate_axis_angle.core.view.projection import Projection
from rotate_axis_angle.operators.finders.captions import name_of
from rotate_axis_angle.scene.finders.picking import Picker
from rotate_axis_angle.scene.finders.snapping import Pointer
from tests.shapes import lathe
from tests.support import (
    add,
    add_mesh,
    armature,
    close,
    cube,
    edit,
    evaluated,
    posed,
    select,
    under,
    world,
)

pytestmark = pytest.mark.usefixtures("scene")
TUBE = [(1, -1), (1, 1)]


def assert_on_line(axis, direction, point, radius):
    direction = np.divide(direction, np.linalg.norm(direction))
    assert np.linalg.norm(np.cross(axis.direction, direction)) < 1e-4
    assert np.linalg.norm(np.cross(axis.pivot - point, direction)) < 1e-3 * radius


@pytest.mark.parametrize("location", [(1, 2, 3), (4e6, -6e6, 300)])
@pytest.mark.parametrize("scale", [(1, 1, 1), (-0.01, 0.01, 0.01), (1, 2, 3)])
def test_a_bore_wherever_it_sits(rng, location, scale):
    obj = posed(add_mesh(*lathe(TUBE)), rng, location=location, scale=scale)
    assert_on_line(api.axis_at_face(obj, 5), world(obj)[:3, 2], world(obj)[:3, 3], abs(scale[0]))


def test_an_oval_that_the_scale_makes_round():
    points, triangles = lathe(TUBE)
    obj = add_mesh(points * (2, 1, 1), triangles, scale=(1, 2, 1), location=(1, 2, 3))
    assert_on_line(api.axis_at_face(obj, 5), (0, 0, 1), (1, 2, 3), 1)


def test_a_flat_face_points_outward_under_any_scale(rng):
    obj = posed(cube(), rng, scale=(-1, 2, 3))
    axis, matrix = api.axis_at_face(obj, 5), world(obj)
    close(axis.direction, matrix[:3, 2] / 3)
    close(axis.pivot, under(matrix, (0, 0, 1)))


@pytest.mark.parametrize("state", ["visible", "hidden", "disabled", "edited"])
def test_faces_are_those_of_the_evaluated_mesh(state):
    obj = add_mesh([(1, 0, 0), (1, 0, 1)], edges=[(0, 1)], hide_viewport=state == "disabled")
    obj.hide_set(state == "hidden")
    obj.modifiers.new("Lathe", "SCREW")
    if state == "edited":
        edit(obj)
    assert_on_line(api.axis_at_face(obj, 3), (0, 0, 1), (0, 0, 0), 1)


def primitive(kind, **options):
    getattr(bpy.ops.mesh, f"primitive_{kind}_add")(**options)
    return bpy.context.object


def faces_of(obj):
    """The index, center and normal of each evaluated face that is large enough to point at."""
    polygons = evaluated(obj).data.polygons
    return [(p.index, np.array(p.center), np.array(p.normal)) for p in polygons if p.area > 1e-4]


@pytest.mark.parametrize(("sides", "triangulated"), [(12, False), (24, True), (64, False)])
def test_a_hole_that_a_boolean_cut_across_a_shaft(sides, triangulated):
    drill = primitive("cylinder", vertices=sides, radius=0.4, depth=4, rotation=(0, np.pi / 2, 0))
    shaft = primitive("cylinder", depth=3)
    shaft.modifiers.new("Hole", "BOOLEAN").object = drill
    if triangulated:
        shaft.modifiers.new("Triangles", "TRIANGULATE")
    for index, center, normal in faces_of(shaft)[::3]:
        direction = (1, 0, 0) if center @ normal < 0 else (0, 0, 1)
        assert_on_line(api.axis_at_face(shaft, index), direction, (0, 0, 0), 0.4)


@pytest.mark.parametrize("sides", [24, 32])
def test_a_countersink_that_booleans_cut(sides):
    drill = primitive("cylinder", radius=0.4, depth=4)
    sink = primitive("cone", vertices=sides, radius1=0, radius2=1, depth=1, location=(0, 0, 0.8))
    block = cube()
    for cutter in (drill, sink):
        block.modifiers.new("Cut", "BOOLEAN").object = cutter
    inside = [index for index, center, normal in faces_of(block) if center[:2] @ normal[:2] < -0.1]
    assert len(inside) == 32 + sides
    for index in inside:
        assert_on_line(api.axis_at_face(block, index), (0, 0, 1), (0, 0, 0), 0.4)


@pytest.mark.parametrize("width", [0.01, 0.3])
def test_each_segment_of_a_bevel(width):
    block = cube()
    bevel = block.modifiers.new("Bevel", "BEVEL")
    bevel.width, bevel.segments = width, 3
    strips = [face for face in faces_of(block) if (np.abs(face[1]) < 1e-4).sum() == 1]
    assert len(strips) == 36
    for index, center, _ in strips:
        side = np.sign(center.round(3))
        assert_on_line(api.axis_at_face(block, index), side == 0, side * (1 - width), width)


def test_no_face_of_a_uv_sphere_has_an_axis():
    sphere = primitive("uv_sphere")
    for index in range(64):
        with pytest.raises(core.RotationError, match="no single axis"):
            api.axis_at_face(sphere, index)


def test_refusals():
    for obj, face, words in [
        (primitive("ico_sphere", subdivisions=3), 7, "no single axis"),
        (cube(), 6, "no face 6"),
        (cube(), -1, "no face -1"),
        (cube(), 1.5, "whole number"),
        (cube(), 10**400, "whole number"),
        (cube(scale=(0, 1, 1)), 0, "zero scale"),
        (add_mesh([]), 0, "no face 0"),
        (add(), 0, "not a mesh"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            api.axis_at_face(obj, face)


def sample(name):
    if not (folder := os.environ.get("ROTATE_AXIS_ANGLE_SAMPLES")):
        pytest.skip("ROTATE_AXIS_ANGLE_SAMPLES names no folder of CAD samples")
    bpy.ops.wm.stl_import(filepath=str(Path(folder, name)))
    return bpy.context.object


@pytest.mark.parametrize(
    ("name", "face", "direction", "point", "radius"),
    [
        ("angle_block.STL", 142, (0, -0.965926, 0.258819), (0, -0.09477, -0.35370), 0.133),
        ("angle_block.STL", 220, (0, -0.965926, 0.258819), (0, -0.09477, -0.35370), 0.25),
        ("angle_block.STL", 556, (0, -0.965926, 0.258819), (0, -0.24036, -0.89704), 0.07813),
        ("plate_holes.STL", 336, (0, 0, 1), (39.8982, 47.77417, 0), 3.3782),
        ("plate_holes.STL", 384, (0, 0, 1), (39.8982, 47.77417, 0), 3.3782),
        ("plate_holes.STL", 816, (0, 0, 1), (101.6, 154.48073, 0), 5.55625),
        ("plate_holes.STL", 0, (1, 0, 0), (0, 152.4, 9.525), 1),
    ],
)
def test_cad_samples(rng, name, face, direction, point, radius):
    obj = posed(sample(name), rng)
    matrix = world(obj)
    assert_on_line(
        api.axis_at_face(obj, face), matrix[:3, :3] @ direction, under(matrix, point), radius
    )


@pytest.mark.parametrize(("name", "flat_faces"), [("angle_block.STL", 19), ("plate_holes.STL", 7)])
def test_every_face_of_a_cad_sample_has_an_axis_that_its_normal_meets(name, flat_faces):
    obj, flats = sample(name), set()
    for polygon in obj.data.polygons:
        axis = api.axis_at_face(obj, polygon.index)
        if abs(axis.direction @ np.array(polygon.normal)) > 0.9999:
            flats.add(tuple(axis.pivot))
        sideways = np.cross(np.array(polygon.center) - axis.pivot, axis.direction)
        assert abs(sideways @ np.array(polygon.normal)) <= 0.2 * np.linalg.norm(sideways) + 1e-5
    assert len(flats) == flat_faces


FROM_ABOVE = Projection(np.diag([0.1, 0.1, -0.01, 1]), np.array([1000.0, 1000.0]))


def pointer(x, y, *clip_planes):
    """At 50 pixels to the meter, looking down Z."""
    depsgraph, pixel = bpy.context.evaluated_depsgraph_get(), FROM_ABOVE.pixels(np.array([x, y, 0]))
    view = replace(FROM_ABOVE, clip_planes=np.array(clip_planes, float) if clip_planes else None)
    hit = Picker(depsgraph, None).hit_near(depsgraph, view, pixel, 8)
    return hit and Pointer(hit, view, pixel, 8)


def test_corners_beat_edges_beat_faces():
    obj = cube()
    obj.modifiers.new("Diagonals", "TRIANGULATE")
    for x, y, name, point in [
        (0.95, 0.97, "Vertex", (1, 1, 1)),
        (0.3, 0.95, "Edge", (0, 1, 1)),
        (0.3, 1.05, "Edge", (0, 1, 1)),
        (0.3, 0.3, "Flat Face", (0.3, 0.3, 1)),
        (0.3, -0.3, "Flat Face", (0.3, -0.3, 1)),
    ]:
        pick = finish(pointer(x, y).anything())
        assert name_of(pick) == name
        close(pick.point, point)
    assert name_of(finish(pointer(0.3, 0.95).surface())) == "Flat Face"
    assert pointer(3, 3) is None


def test_a_rim_gives_the_center_of_its_circle():
    bpy.ops.mesh.primitive_cylinder_add(radius=3, location=(1, 0, 0))
    pick = finish(pointer(3.9, 0.2).anything())
    close([pick.axis.direction, pick.axis.pivot], [(0, 0, 1), (1, 0, 1)])
    assert (name_of(pick), pick.radius) == ("Rim", pytest.approx(3))


def test_the_rim_of_a_chamfer():
    add_mesh(*lathe([(4, -1), (4, 0), (3, 1), (1, 1)]))
    pick = finish(pointer(3.05, 0.25).anything())
    close(pick.axis.pivot, (0, 0, 1))
    assert (name_of(pick), pick.radius) == ("Rim", pytest.approx(3))


def test_the_border_of_a_cropped_piece_is_no_edge(rng):
    add_mesh(*lathe([(3 - abs(z), z) for z in np.linspace(0, 1, 1200)], 40))
    places = rng.uniform(2.3, 2.7, 12) * np.exp(1j * rng.uniform(0, 7, 12))
    assert {name_of(finish(pointer(p.real, p.imag).anything())) for p in places} == {"Cone"}
    assert name_of(finish(pointer(2.9992, 0.002).anything())) == "Rim"


def test_instances_are_picked_and_hidden_objects_are_not():
    source = cube(location=(0, 0, 2))
    parts = bpy.data.collections.new("Parts")
    parts.objects.link(source)
    add(instance_type="COLLECTION", instance_collection=parts, location=(5, 0, 0))
    source.hide_set(True)
    close(finish(pointer(5.2, 0.3).anything()).axis.pivot, (5, 0, 3))
    assert pointer(0, 0) is None


def test_geometry_node_instances_and_text():
    tree = bpy.data.node_groups.new("Instances", "GeometryNodeTree")
    tree.interface.new_socket("Geometry", in_out="OUTPUT", socket_type="NodeSocketGeometry")
    names = ("GeometryNodeMeshCube", "GeometryNodeGeometryToInstance", "GeometryNodeTransform")
    nodes = [tree.nodes.new(name) for name in (*names, "NodeGroupOutput")]
    for source, target in itertools.pairwise(nodes):
        tree.links.new(source.outputs[0], target.inputs[0])
    nodes[0].inputs["Size"].default_value = (4, 4, 4)
    nodes[2].inputs["Translation"].default_value = (-5, 0, 0)
    add_mesh([(0, 0, 0)]).modifiers.new("Instances", "NODES").node_group = tree
    close(finish(pointer(-6.5, 0.3).anything()).axis.pivot, (-5, 0, 2))

    text = add("Text", bpy.data.curves.new("Text", "FONT"), location=(3, 0, 1), scale=(9, 9, 9))
    text.data.body = "I"
    close(finish(pointer(*world_center(text)[:2]).surface()).axis.direction ** 2, (0, 0, 1))


def world_center(obj):
    return under(world(obj), np.mean(evaluated(obj).bound_box, axis=0))


def test_a_pick_carries_its_surface_and_its_owner():
    primitive("cylinder", radius=3, rotation=(np.pi / 2, 0, 0), location=(1, 0, 0)).name = "Shaft"
    at = pointer(2, 0)
    patch = finish(at.anything()).patch
    assert at.hit.owner == "Shaft"
    assert len(patch) == 3 * 64
    close(np.hypot(patch[:, 0] - 1, patch[:, 2]), 3)
    cube(location=(8, 0, 0))
    patch = pointer(8.2, 0.3).face().patch
    close([patch.min(axis=0), patch.max(axis=0)], [(7, -1, 1), (9, 1, 1)])


def test_edges_of_a_heavy_mesh():
    primitive("grid", x_subdivisions=200, y_subdivisions=200, size=8)
    assert name_of(finish(pointer(1, 1).anything())) == "Flat Face"
    pick = finish(pointer(3.99, 1.01).anything())
    assert name_of(pick) == "Edge"
    close([pick.axis.direction, pick.axis.pivot], [(0, 1, 0), (4, 1.02, 0)])


@pytest.mark.parametrize("edited", [False, True])
def test_loose_edges_and_vertices(edited):
    points = [(-4, 0, 0), (4, 0, 0), (2, 3, 0), (-4, 0.5, 2), (4, 0.5, 2)]
    wire = add_mesh(points, edges=[(0, 1), (3, 4)], name="Wire")
    cube()
    if edited:
        edit(wire)
    for x, y, name, point in [
        (3, 0.1, "Edge", (0, 0, 0)),
        (3.95, -0.05, "Vertex", (4, 0, 0)),
        (2.1, 3, "Vertex", (2, 3, 0)),
        (0.2, 0.45, "Edge", (0, 0.5, 2)),  # Above the cube.
        (0.2, 0, "Flat Face", (0.2, 0, 1)),  # Within it.
    ]:
        pick = finish(pointer(x, y).anything())
        assert name_of(pick) == name
        close(pick.point, point)
    at = pointer(3, 0.1)
    assert (at.hit.owner, finish(at.surface()), at.face()) == ("Wire", None, None)
    close([at.point().point, at.vertex().point], [(3, 0, 0), (4, 0, 0)])
    assert pointer(3, 0.25) is None


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_unbeveled_curves(mode):
    line = bpy.data.curves.new("Line", "CURVE")
    points = line.splines.new("POLY").points
    points.add(1)
    points[0].co, points[1].co = (-8, -5, 0, 1), (-8, 5, 0, 1)
    add("Line", line)
    bpy.ops.curve.primitive_bezier_circle_add(radius=3, location=(1, 0, 2))
    bpy.ops.object.mode_set(mode=mode)

    pick = finish(pointer(1, 3.05).anything())
    assert (name_of(pick), pick.radius) == ("Circle", pytest.approx(3, abs=0.01))
    close([pick.axis.direction, pick.axis.pivot], [(0, 0, 1), (1, 0, 2)])
    close(finish(pointer(-8.1, 2).anything()).axis.direction, (0, 1, 0))


def test_picking_in_pose_mode():
    cube()
    select(armature())
    bpy.ops.object.mode_set(mode="POSE")
    close(finish(pointer(0.3, 0.3).anything()).axis.pivot, (0, 0, 1))


def test_what_is_clipped_away_cannot_be_picked():
    cube(location=(0, 0, 5))
    cube()
    add_mesh([(0.3, -3, 8), (0.3, 3, 8)], edges=[(0, 1)])
    assert name_of(finish(pointer(0.3, 0.3).anything())) == "Edge"
    below, left, above = (0, 0, -1, 2), (-1, 0, 0, 0.5), (0, 0, 1, -1.5)
    close(finish(pointer(0.3, 0.3, below, left).anything()).point, (0.3, 0.3, 1))
    close(pointer(0.3, 0.3, below, left).vertex().point, (-1, 1, 1))
    assert pointer(0.8, 0.3, below, left) is None
    assert pointer(0.3, 0.3, below, above) is None


def test_the_nearest_point_of_an_edge_in_perspective():
    view = Projection(
        np.array([(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, -1, -0.2), (0, 0, -1, 0)]), FROM_ABOVE.size
    )
    add_mesh([(1, 0, 3), (1, 0, -20)], edges=[(0, 1)])  # One end is behind the viewer.
    depsgraph, pixel = bpy.context.evaluated_depsgraph_get(), view.pixels(np.array([1, 0, -4]))
    close(Picker(depsgraph, None).hit_near(depsgraph, view, pixel, 8).point, (1, 0, -4))
