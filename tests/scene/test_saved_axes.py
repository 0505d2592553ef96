from pathlib import Path

import bpy
import numpy as np
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.operators import resolve
from rotate_axis_angle.scene.saved_axes import axis_store
from rotate_axis_angle.scene.transforms import hinge_drives
from tests.support import AXIS, add, close, cube, edit, posed, reference, reload, select, under

ODD_NAME = 'Lid "A"] \\ é'
FAR = core.Axis((0.1, 0.2, 0.3), (4e6 + 0.123456, 1, 2))


def same(axis, expected, tolerance=1e-5):
    close([axis.direction, axis.pivot], [expected.direction, expected.pivot], tolerance)


def test_the_list_works_without_registration(scene):
    api.save_axis(scene, ODD_NAME, AXIS)
    api.save_axis(scene, "B", AXIS)
    api.save_axis(scene, "B", FAR)
    api.rename_axis(scene, "B", "C")
    assert list(api.saved_axes(scene)) == [ODD_NAME, "C"]
    same(api.saved_axes(scene)["C"], FAR, 1e-15)
    api.remove_axis(scene, ODD_NAME)
    assert list(api.saved_axes(scene)) == ["C"]
    assert not hasattr(scene, "rotate_axis_angle_store")


def test_refusals(scene):
    api.save_axis(scene, "A", AXIS)
    api.save_axis(scene, "B", AXIS)
    for call, words in [
        (lambda: api.remove_axis(scene, "X"), 'no saved axis "X"'),
        (lambda: api.rename_axis(scene, "A", "B"), "already"),
        (lambda: api.save_axis(scene, "", AXIS), "needs a name"),
        (lambda: api.save_axis(scene, "C", AXIS, add(scale=(0, 0, 0))), "zero scale"),
        (lambda: api.saved_axes(None), "Expected a scene"),
    ]:
        with pytest.raises(core.RotationError, match=words):
            call()
    assert list(api.saved_axes(scene)) == ["A", "B"]


@pytest.mark.parametrize("delete", ["in the viewport", "from the file"])
def test_follows_its_object_and_outlives_it(rng, scene, panel, delete):
    obj = posed(cube(), rng, scale=(1, 2, 3))
    api.save_axis(scene, "Axle", AXIS, follow=obj)
    other = core.Axis((0, 1, 1), (2, 0, 0))
    api.rotate_objects([obj], other, 1)
    turn = reference(other, 1)
    expected = core.Axis(turn[:3, :3] @ AXIS.direction, under(turn, AXIS.pivot))
    select(obj)
    if delete == "in the viewport":
        bpy.ops.object.delete()
    else:
        bpy.data.objects.remove(obj)
    same(api.saved_axes(scene)["Axle"], expected)
    assert axis_store.store_of(scene).axes[0].anchor is None


def test_attaching_in_the_list_does_not_move_the_axis(rng, scene, panel):
    api.save_axis(scene, "A", AXIS)
    api.save_axis(scene, "B", AXIS)
    item = axis_store.store_of(scene).axes[1]
    for anchor in (posed(add(), rng), posed(add(), rng), add(scale=(0, 1, 1)), None, last := add()):
        item.anchor = anchor
        same(api.saved_axes(scene)["B"], AXIS)
    last.location.x = 1
    close(api.saved_axes(scene)["B"].pivot, np.add(AXIS.pivot, (1, 0, 0)))
    item.name = "A"
    assert list(api.saved_axes(scene)) == ["A", "A.001"]


def test_survives_undo_and_reload(scene, panel, tmp_path):
    panel.angle = 0.5
    api.save_axis(scene, ODD_NAME, FAR, follow=cube())
    bpy.ops.ed.undo_push()
    bpy.ops.rotate_axis_angle.remove_axis("EXEC_DEFAULT", True, axis_name=ODD_NAME)
    assert not api.saved_axes(scene)
    bpy.ops.ed.undo()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    bpy.ops.rotate_axis_angle.recall_axis(axis_name=ODD_NAME)
    panel = bpy.context.scene.rotate_axis_angle
    same(resolve.single_axis(bpy.context, panel), FAR, 1e-15)
    assert panel.angle == 0.5


def test_settings_alone_are_stamped_with_the_version(scene, panel, tmp_path):
    panel.angle = 0.5
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    assert axis_store.store_of(scene).format_version == 3


def test_a_newer_format_is_left_alone(scene, panel):
    axis_store.store_of(scene).format_version = axis_store.FORMAT_VERSION + 1
    with pytest.raises(core.RotationError, match="newer release"):
        api.save_axis(scene, "A", AXIS)


def test_format_1_opens_whole(panel):
    """Never save this file again. A new format gets a new file beside it."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parent.parent / "files/format_1.blend"))
    scene = bpy.data.scenes["Scene"]
    values = scene.rotate_axis_angle
    same(resolve.single_axis(bpy.context, values), FAR, 1e-15)
    expected = {
        "angle": 0.5,
        "target": "MESH",
        "make_single_user": True,
        "count": 7,
        "full_turn": False,
        "linked": False,
        "frame_start": 3,
        "frame_end": 40,
        "easing": "EASE_OUT",
        "use_limits": True,
        "limit_min": -0.25,
        "limit_max": 1.5,
        "show_preview": False,
        "show_dial": False,
    }
    assert {name: getattr(values, name) for name in expected} == expected
    other = bpy.data.scenes["Other"].rotate_axis_angle
    assert (other.orientation, other.pivot_point) == ("CURSOR", "BOUNDS")
    # These were never set, so the file relies on their defaults.
    assert (tuple(other.axis), other.count, other.full_turn, other.frame_end) == (
        (0, 0, 1),
        5,
        True,
        25,
    )

    bpy.data.objects["Lid"].location.z += 1
    axes = api.saved_axes(scene)
    assert list(axes) == [ODD_NAME, "Attached", "Orphan"]
    same(axes[ODD_NAME], FAR, 1e-15)
    same(axes["Attached"], core.Axis(AXIS.direction, np.add(AXIS.pivot, (0, 0, 1))))
    same(axes["Orphan"], core.Axis(AXIS.direction, np.add(AXIS.pivot, (2, 0, 0))))


def test_format_2_opens_whole(panel):
    """Never save this file again either."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parent.parent / "files/format_2.blend"))
    scene = bpy.data.scenes["Scene"]
    stored = {
        "slide": (0.25, 0),
        "whole_animation": (True, False),
        "include_children": (False, True),
        "rpm": (33, 60),
        "ratio": (-0.75, -1),
        "onto": ("SAVED", "Z"),
        "move": ("NONE", "PIVOT"),
        "flip": (True, False),
        "local_axis": ("Y", "Z"),
    }
    # In the other scene they were never set, so the file relies on their defaults.
    panels = scene.rotate_axis_angle, bpy.data.scenes["Other"].rotate_axis_angle
    assert {name: tuple(getattr(each, name) for each in panels) for name in stored} == stored
    same(api.saved_axes(scene)[ODD_NAME], FAR, 1e-15)

    motor, gear = bpy.data.objects["Motor"], bpy.data.objects["Gear"]
    scene.frame_set(13)
    close([motor.rotation_euler.z, gear.rotation_euler.z], [np.pi, -np.pi / 3])
    drives = [hinge_drives.drive_of(hinge) for hinge in (motor, gear)]
    assert [(drive.rate, drive.source) for drive in drives] == [(60, None), (-1 / 3, motor)]


def test_format_3_opens_whole(panel):
    """Never save this file again either."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parent.parent / "files/format_3.blend"))
    scene = bpy.data.scenes["Scene"]
    assert axis_store.store_of(scene).format_version == 3
    values, never_set = scene.rotate_axis_angle, bpy.data.scenes["Other"].rotate_axis_angle
    assert (values.keep_linked, values.keep_orientation) == (False, True)
    assert (never_set.keep_linked, never_set.keep_orientation) == (True, False)
    same(api.saved_axes(scene)[ODD_NAME], FAR, 1e-15)

    motor, gear = bpy.data.objects["Knob Hinge"], bpy.data.objects["Gear Hinge"]
    assert api.hinge_assembly(bpy.data.objects["Base"], motor.children) == {
        bpy.data.objects["Knob"]: motor
    }
    scene.frame_set(13)
    close([motor.rotation_euler.z, gear.rotation_euler.z], [np.pi, -np.pi / 3])
    drives = [hinge_drives.drive_of(hinge) for hinge in (motor, gear)]
    assert [(drive.rate, drive.source) for drive in drives] == [(60, None), (-1 / 3, motor)]


def test_a_deleted_scene_is_refused(scene):
    gone = bpy.data.scenes.new("Gone")
    bpy.data.scenes.remove(gone)
    with pytest.raises(core.RotationError, match="deleted"):
        api.saved_axes(gone)


def delete_in_the_viewport(obj):
    obj.hide_viewport = False
    select(obj)
    bpy.ops.object.delete()


SHAFT = core.Axis((0, 0, 1), (6, 0, 0))


@pytest.mark.parametrize("parented", [False, True])
def test_a_disabled_anchor_is_not_taken_to_be_at_the_origin(scene, panel, tmp_path, parented):
    obj = add("Anchor", location=(5, 0, 0), parent=add() if parented else None)
    api.save_axis(scene, "Shaft", SHAFT, follow=obj)
    obj.hide_viewport = True
    reload(tmp_path / "disabled.blend")
    bpy.data.objects["Anchor"].location.y = 2
    bpy.context.scene.frame_set(2)
    bpy.data.objects.remove(bpy.data.objects["Anchor"])
    close(api.saved_axes(bpy.context.scene)["Shaft"].pivot, (6, 2, 0))


def test_a_deleted_anchor_moves_no_scene_s_axis(scene, panel):
    obj = add(parent=(parent := add()), location=(5, 0, 0))
    api.save_axis(scene, "Shaft", SHAFT, follow=obj)
    bpy.ops.scene.new(type="EMPTY")
    other, bpy.context.window.scene = bpy.context.scene, scene
    parent.location.y = 1
    delete_in_the_viewport(obj)
    parent.location.y = 9
    for each in (other, scene):
        close(api.saved_axes(each)["Shaft"].pivot, (6, 1, 0))


def test_a_deleted_anchor_in_a_file_from_an_older_blender(panel):
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parent.parent / "files/format_1.blend"))
    lid = bpy.data.objects["Lid"]
    lid.parent = parent = add()
    delete_in_the_viewport(lid)
    parent.location.x = 9
    same(api.saved_axes(bpy.context.scene)["Attached"], AXIS)


def test_saving_and_removing_are_undone_in_edit_mode(scene, panel):
    edit(cube())
    bpy.ops.ed.undo_push()
    panel.angle = 0.5
    bpy.ops.rotate_axis_angle.save_axis("EXEC_DEFAULT", True, axis_name="A")
    bpy.ops.rotate_axis_angle.remove_axis("EXEC_DEFAULT", True, axis_name="A")
    bpy.ops.ed.undo()
    assert list(api.saved_axes(bpy.context.scene)) == ["A"]
    bpy.ops.ed.undo()
    bpy.ops.ed.undo()
    assert not api.saved_axes(bpy.context.scene)
    assert (bpy.context.mode, bpy.context.scene.rotate_axis_angle.angle) == ("EDIT_MESH", 0.5)
