"""Checking a result changes nothing in the file."""

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api
from rotate_axis_angle.scene.verification import comparison
from tests import complications
from tests.support import (
    ANGLE,
    AXIS,
    add,
    close,
    cube,
    go_to,
    key_poses,
    posed,
    rigid_body,
    select,
    world,
    world_vertices,
)

pytestmark = [pytest.mark.usefixtures("scene"), pytest.mark.filterwarnings("ignore::UserWarning")]

ACTIONS = {
    "whole animation": lambda obj: api.rotate_objects([obj], AXIS, ANGLE, whole_animation=True),
    "copies": lambda obj: api.copy_around([obj], AXIS, ANGLE, 2),
    "hinge": lambda obj: api.add_hinge([obj], AXIS),
    "animate": lambda obj: api.animate_objects([obj], AXIS, ANGLE, 1, 20),
    "origin": lambda obj: api.origin_to_axis([obj], AXIS),
}
each_action = pytest.mark.parametrize("action", ACTIONS.values(), ids=ACTIONS)


def blade_with_keyed_offset(rng):
    blade, offset = posed(cube("Blade"), rng), key_poses(add("Offset"), rng)
    complications.array_offset(blade, offset)
    return blade, offset


@each_action
def test_the_frame_an_unkeyed_pose_and_the_handlers_are_left_alone(scene, rng, action):
    blade, offset = blade_with_keyed_offset(rng)
    go_to(6.5)
    offset.location = (7, 8, 9)
    frames = []

    def handler(played, *_):
        frames.append(played.frame_current)

    bpy.app.handlers.frame_change_post.append(handler)
    try:
        action(blade)
    finally:
        bpy.app.handlers.frame_change_post.remove(handler)
    assert not frames and scene.frame_current_final == 6.5
    close(world(offset)[:3, 3], (7, 8, 9))
    assert list(bpy.data.scenes) == [scene]
    assert set(bpy.data.objects) == set(scene.objects)
    assert not any(obj.name.startswith("Rotate Axis") for obj in scene.objects)


@each_action
def test_simulations_elsewhere_keep_their_caches(rng, action):
    blade, offset = blade_with_keyed_offset(rng)
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=3, y_subdivisions=3, location=(20, 0, 0))
    cloth = bpy.context.object
    cloth.modifiers.new("Cloth", "CLOTH")
    offset.parent = stone = rigid_body(cube("Stone", location=(40, 0, 0)))
    for frame in range(1, 13):
        go_to(frame)
    fallen = world_vertices(cloth), world(stone)
    assert fallen[0][:, 2].max() < -0.1 and fallen[1][2, 3] < -0.1

    go_to(3)
    action(blade)
    go_to(12)  # Without a cache, Blender could not jump here.
    close(world_vertices(cloth), fallen[0])
    close(world(stone), fallen[1])


def test_a_checked_action_is_one_undo_step(panel, rng):
    blade, _ = blade_with_keyed_offset(rng)
    select(blade)
    before = world(blade)
    bpy.ops.ed.undo_push()
    bpy.ops.rotate_axis_angle.rotate("EXEC_DEFAULT", True, angle=1, whole_animation=True)
    assert not np.allclose(world(blade), before)
    bpy.ops.ed.undo()
    close(world(bpy.data.objects["Blade"]), before)
    assert len(bpy.data.scenes) == 1


@each_action
def test_a_plain_scene_is_not_measured(rng, monkeypatch, action):
    measured = []
    monkeypatch.setattr(comparison, "measure", lambda *arguments: measured.append(arguments))
    action(posed(cube(parent=key_poses(add(), rng)), rng))
    assert not measured
