"""Aligning one axis with another, and sliding along an axis."""

from math import pi

import bpy
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle import api, core
from tests.scene.geometry import samples
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    close,
    cube,
    hang,
    posed,
    screwed,
    under,
    world,
    world_vertices,
    worlds,
)

pytestmark = pytest.mark.usefixtures("scene")
TARGET = core.Axis((0.2, 1, -3), (4, 1, 2))


@pytest.mark.parametrize("align", [api.align_objects, api.align_meshes])
@pytest.mark.parametrize("move", ["LINE", "PIVOT", "NONE"])
@pytest.mark.parametrize("link", ["OBJECT", "BONE", "CHILD_OF"])
def test_the_shortest_rotation_and_then_the_move(rng, align, move, link):
    obj = hang(rng, link, scale=(1, -2, 0.5))[1]
    before = world_vertices(obj)
    align([obj], AXIS, TARGET, move)
    rotation = Rotation.align_vectors([TARGET.direction.copy()], [AXIS.direction.copy()])[0]
    foot = TARGET.pivot + TARGET.direction * (TARGET.direction @ (AXIS.pivot - TARGET.pivot))
    end = {"LINE": foot, "PIVOT": TARGET.pivot, "NONE": AXIS.pivot}[move]
    close(world_vertices(obj), rotation.apply(before - AXIS.pivot) + end, 1e-4)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("miss", [0, 1e-15, 1e-9, 1e-6])
def test_parallel_and_opposite_axes(way, miss):
    obj, target = cube(), core.Axis(way * AXIS.direction + (miss, 0, 0), (1, 1, 1))
    api.align_objects([obj], AXIS, target, "PIVOT")
    close(world(obj)[:3, :3] @ AXIS.direction, target.direction, 1e-6)
    close(under(world(obj), AXIS.pivot), target.pivot)
    close(np.trace(world(obj)[:3, :3]), 3 if way > 0 else -1)


def test_bad_arguments():
    for call, words in [
        (lambda: api.align_objects([cube()], AXIS, TARGET, "FAR"), "no move 'FAR'"),
        (lambda: api.align_meshes([cube()], AXIS, (0, 0, 1)), "Expected an axis"),
        (lambda: api.rotate_objects([cube()], AXIS, 1, slide=np.inf), "slide contains NaN"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            call()


@pytest.mark.parametrize("rotate", [api.rotate_objects, api.rotate_meshes])
@pytest.mark.parametrize("angle", [0, ANGLE])
@pytest.mark.parametrize("link", LINKS)
def test_a_slide(rng, rotate, angle, link):
    objects = hang(rng, link, scale=(1, 2, 3))
    for chosen in (objects, objects[1:]):
        before = [world_vertices(obj) for obj in chosen if obj.type == "MESH"]
        rotate(chosen, AXIS, angle, slide=-2)
        after = [world_vertices(obj) for obj in chosen if obj.type == "MESH"]
        close(after, under(screwed(AXIS, angle, -2), before), 1e-4)


@pytest.mark.parametrize("angle", [0, 2 * pi, -4 * pi])
def test_spiral_stairs_end_on_the_angle_and_the_distance(rng, angle):
    step = posed(cube(), rng)
    copies = api.copy_around([step], AXIS, angle, 12, slide=3)
    expected = [screwed(AXIS, angle * i / 12, 0.25 * i) @ world(step) for i in range(1, 13)]
    close(worlds(copies), expected)


@pytest.mark.parametrize("yaw", [0, 1e-6, -3e-3, 0.05])
@pytest.mark.parametrize("tilt", [0, 1e-9, -1e-7, 2e-4])
def test_squaring_a_side_that_faces_away_keeps_the_top_up(yaw, tilt):
    obj = cube()
    side = core.Axis((-1, yaw, tilt))
    api.align_objects([obj], side, core.Axis((1, 0, 0)), "NONE")
    close(world(obj)[:3, :3] @ side.direction, (1, 0, 0), 1e-6)
    close(world(obj)[:3, 2], (0, 0, 1), abs(tilt) + 1e-6)


def test_an_upside_down_part_is_righted_the_same_way_whatever_the_rounding(rng):
    for miss in rng.normal(size=(8, 3)) * 1e-6:
        obj = cube()
        api.align_objects([obj], core.Axis(miss - (0, 0, 1)), core.Axis((0, 0, 1)), "NONE")
        close(world(obj)[:3, :3], np.diag((1, -1, -1)))


def test_nearly_opposite_axes_take_the_shortest_way_if_it_is_clear():
    obj = cube()
    api.align_objects([obj], core.Axis((-1, 0, 0.03)), core.Axis((1, 0, 0)), "NONE")
    close(world(obj)[:3, 1], (0, 1, 0))


@samples.every_kind
def test_a_slide_of_any_kind_of_geometry(rng, make):
    obj = posed(make(rng), rng)
    before = samples.seen(obj)
    api.rotate_data([obj], AXIS, ANGLE, slide=-2)
    close(samples.seen(obj), under(screwed(AXIS, ANGLE, -2), before), 1e-4)


@pytest.mark.parametrize("mode", ["POSE", "EDIT"])
@pytest.mark.parametrize("angle", [0, ANGLE])
def test_a_slide_of_a_bone(rng, mode, angle):
    rig = posed(samples.rig(rng), rng, scale=(2, 2, 2))
    before = samples.bone_matrices(rig)["Loose"]
    bpy.ops.object.mode_set(mode=mode)
    assert not api.rotate_bones(rig, ["Loose"], AXIS, angle, slide=-2).warnings
    bpy.ops.object.mode_set(mode="OBJECT")
    close(samples.bone_matrices(rig)["Loose"], screwed(AXIS, angle, -2) @ before, 1e-4)
