from math import pi

import bpy
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.api.arguments import require_rotations
from rotate_axis_angle.scene.actions.rotate_transforms import rotate_transforms
from rotate_axis_angle.scene.animation import fcurves
from rotate_axis_angle.scene.journal import Journal
from tests.support import add, close, go_to, motion, posed, reference, select, world

Z = core.Axis((0, 0, 1))


@pytest.fixture(autouse=True)
def auto_keying(scene, panel, monkeypatch):
    scene.tool_settings.use_keyframe_insert_auto = True
    monkeypatch.setattr(bpy.context.preferences.edit, "use_keyframe_insert_available", False)


@pytest.mark.parametrize("parent", [None, "at rest", "posed"])
def test_visual_keying_keyframes_the_new_pose(rng, monkeypatch, parent):
    monkeypatch.setattr(bpy.context.preferences.edit, "use_visual_keying", True)
    select(obj := add(location=(2, 0, 0), parent=parent and add()))
    if parent == "posed":
        posed(obj.parent, rng)
    before = world(obj)
    bpy.ops.rotate_axis_angle.rotate(angle=pi / 2)
    go_to(5)
    assert fcurves.find(obj, "location")
    close(world(obj), reference(Z, pi / 2) @ before)


@pytest.mark.parametrize("cause", ["linked", "locked"])
def test_where_no_key_can_be_set_it_says_so(tmp_path, capfd, cause):
    select(obj := add("Part", location=(2, 0, 0)))
    obj.keyframe_insert("location")
    if cause == "linked":
        bpy.data.libraries.write(path := str(tmp_path / "a.blend"), {obj.animation_data.action})
        with bpy.data.libraries.load(path, link=True) as (held, wanted):
            wanted.actions = held.actions
        obj.animation_data.action = wanted.actions[0]
    else:
        fcurves.find(obj, "location")[1].lock = True
    bpy.ops.rotate_axis_angle.rotate(angle=1)
    (line,) = [line for line in capfd.readouterr().out.splitlines() if "Warning" in line]
    assert '"Part": it was not keyed' in line
    assert cause in line


def test_keying_a_linked_copy_leaves_its_source_alone():
    source = add(location=(2, 0, 0))
    source.keyframe_insert("rotation_euler")
    before = motion([source], [1, 5])
    select(*api.copy_around([source], Z, 1, 1))
    bpy.ops.rotate_axis_angle.rotate(angle=1)
    close(motion([source], [1, 5]), before, 0)


def test_a_part_that_rotates_within_its_hinge_is_keyed_without_a_warning(scene):
    part = add(location=(2, 0, 0))
    hinge = api.add_hinge([part], Z)
    for obj, warned in ((part, False), (hinge, True)):
        with Journal() as journal:
            result = rotate_transforms(
                [obj],
                require_rotations(1, core.Axis((1, 0, 0), (0, 1, 0)), 1),
                journal,
                auto_key=True,
            )
        assert obj in result.notes
        assert ("applies at all frames" in result.warnings.get(obj, "")) == warned
    assert fcurves.find(part, "rotation_euler")
