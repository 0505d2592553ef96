"""What it costs to compare Rotate's result with what Blender evaluates."""

import bpy
import numpy as np

from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.actions.rotate_transforms import rotate_transforms
from rotate_axis_angle.scene.journal import Journal
from tests import complications
from tests.support import add, cube, key_poses

from .common import ANGLE, DIRECTION, PIVOT, grid, header, new_file, race, row


def many(complicate, count=2000):
    """Cubes that each have the complication, and the one object that they all refer to."""
    new_file()
    other = cube("Other", location=(1, 2, 3))
    parts = [add(f"{index:05}", other.data, location=(index, 0, 0)) for index in range(count)]
    for part in parts:
        complicate(part, other)
    return [other, *parts]


def heavy_mesh(vertices=10**6):
    part, other = grid(vertices), add("Other")
    complications.mirror_object(part, other)
    return [part, other]


def subdivided_mesh():
    part, other = grid(500), add("Other")
    complications.mirror_object(part, other)
    complications.modify(part, "SUBSURF", levels=4)
    return [part, other]


def many_instances(*, source_moves):
    """Geometry Nodes put an instance of a cube on each of 100,000 vertices."""
    ground, source = grid(10**5), cube("Source")
    info = complications.add_nodes(ground, "GeometryNodeObjectInfo", "Geometry", Object=source)
    tree = ground.modifiers[0].node_group
    scatter = tree.nodes.new("GeometryNodeInstanceOnPoints")
    tree.links.new(tree.nodes["Group Input"].outputs[0], scatter.inputs["Points"])
    tree.links.new(info.outputs["Geometry"], scatter.inputs["Instance"])
    tree.links.new(scatter.outputs[0], tree.nodes["Group Output"].inputs[0])
    if source_moves:
        return [ground, source]
    return [ground]


SCENES = {
    "2,000 plain cubes": lambda: many(lambda *_: None),
    "2,000 with Solidify": lambda: many(complications.solidify),
    "2,000 with an Array's offset object": lambda: many(complications.array_offset),
    "2,000 with Geometry Nodes instances": lambda: many(complications.original_object_info),
    "2,000 with a constraint": lambda: many(complications.wide_limit),
    "2,000 with a driver": lambda: many(complications.driven_color),
    "1M vertices with a Mirror object": heavy_mesh,
    "a Mirror object, then 4 levels of Subdivision": subdivided_mesh,
    "100,000 instances": lambda: many_instances(source_moves=False),
    "100,000 instances, and their source": lambda: many_instances(source_moves=True),
    "one cube with an Array's offset object": lambda: many(complications.array_offset, 1),
}


def keyed(objects):
    for obj in objects:
        key_poses(obj, np.random.default_rng(0))
    return objects


ANIMATED_SCENES = {
    "200 with a constraint": lambda: keyed(many(complications.wide_limit, 200)),
    "200 with an Array's offset object": lambda: keyed(many(complications.array_offset, 200)),
    "100,000 vertices with a Mirror object": lambda: keyed(heavy_mesh(10**5)),
}


def compare(name, objects, *, whole_animation):
    rotations = Rotations.of(len(objects), DIRECTION, PIVOT, ANGLE)

    def rotate(verify):
        options = {"whole_animation": whole_animation, "verify": verify}
        rotate_transforms(objects, rotations, Journal(), **options)
        bpy.context.view_layer.update()

    checked, unchecked = race(lambda: rotate(True), lambda: rotate(False), rounds=7)
    row(name, f"{checked:.1f}", f"{unchecked:.1f}", f"{checked / unchecked:.2f}")


def run():
    header("Rotate", "checked, ms", "not checked, ms", "ratio")
    for name, build in SCENES.items():
        compare(name, build(), whole_animation=False)
    for name, build in ANIMATED_SCENES.items():
        compare(f"Whole Animation of {name}", build(), whole_animation=True)
