"""Rotating edit bones, with their roll and their connections."""

import numpy as np
import pytest

from rotate_axis_angle import core
from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.actions.rotate_edit_bones import rotate_edit_bones
from rotate_axis_angle.scene.journal import Journal
from tests.scene.geometry import samples
from tests.support import ANGLE, AXIS, add, close, posed, reference, under, world

pytestmark = pytest.mark.usefixtures("scene")


@pytest.fixture
def rig(rng):
    obj = posed(samples.rig(rng), rng, scale=(-2, 2, 2))
    samples.enter_edit_mode(obj)
    return obj


def rotate(rig, *names, pivot=AXIS.pivot, journal=None):
    with journal or Journal() as journal:
        rotations = Rotations.of(len(names), AXIS.direction, pivot, ANGLE)
        return rotate_edit_bones(rig, names, rotations, journal)


def rest_matrices(rig):
    return {bone.name: world(rig) @ np.array(bone.matrix) for bone in rig.data.edit_bones}


def state(rig):
    return {b.name: (*b.head, *b.tail, b.roll, b.use_connect) for b in rig.data.edit_bones}


def test_head_tail_and_roll_rotate_together(rig):
    before, untouched = rest_matrices(rig), state(rig)["Loose"]
    result = rotate(rig, "Root", "Arm", "Hand", "Twin")
    assert (result.rotated, result.notes, result.warnings) == ([rig], {}, {})
    assert state(rig)["Loose"] == untouched
    samples.leave_edit_mode()
    for name in ("Root", "Arm", "Hand", "Twin"):
        close(samples.bone_matrices(rig)[name], reference() @ before[name], 1e-4)


def test_connected_neighbors_follow_with_one_end(rig):
    bones, before = rig.data.edit_bones, state(rig)
    assert '"Root", "Hand", "Twin"' in rotate(rig, "Arm").notes[rig].replace(
        '"Twin", "Hand"', '"Hand", "Twin"'
    )
    assert bones["Root"].tail == bones["Twin"].head == bones["Arm"].head
    assert bones["Hand"].head == bones["Arm"].tail
    assert tuple(bones["Hand"].tail) == before["Hand"][3:6]
    assert sum(bone.use_connect for bone in bones) == 3


def test_bones_that_rotate_apart_are_disconnected_until_rolled_back(rig):
    before, old, journal = rest_matrices(rig), state(rig), Journal()
    pivots = [before[name][:3, 3] for name in ("Arm", "Hand")]
    result = rotate(rig, "Arm", "Hand", pivot=pivots, journal=journal)
    assert result.notes[rig] == 'the bone "Hand" is no longer connected'
    for name, pivot in zip(("Arm", "Hand"), pivots, strict=True):
        close(rest_matrices(rig)[name], reference(core.Axis(AXIS.direction, pivot)) @ before[name])
    journal.roll_back()
    assert state(rig) == old


def test_a_locked_bone_stays(rig):
    rig.data.edit_bones["Hand"].lock = True
    before, old = rest_matrices(rig), state(rig)
    assert '"Hand" is locked' in rotate(rig, "Arm", "Hand").skipped[rig]
    assert state(rig)["Hand"][:7] == old["Hand"][:7]
    close(rest_matrices(rig)["Arm"], reference() @ before["Arm"])


def test_mirror_editing_does_not_apply(rig):
    bones = rig.data.edit_bones
    bones["Loose"].name, bones["Twin"].name, rig.data.use_mirror_x = "Fin.L", "Fin.R", True
    old = state(rig)
    rotate(rig, "Fin.L")
    assert state(rig)["Fin.R"] == old["Fin.R"]


def test_uneven_scale_moves_the_ends_and_warns(rig):
    rig.scale = (1, 2, 3)
    before = under(world(rig), np.reshape(state(rig)["Loose"][:6], (2, 3)))
    assert "uneven" in rotate(rig, "Loose").warnings[rig]
    after = under(world(rig), np.reshape(state(rig)["Loose"][:6], (2, 3)))
    close(after, under(reference(), before))


def test_bad_input_changes_nothing(rig):
    old = state(rig)
    with pytest.raises(core.RotationError, match='no bone "Leg"'):
        rotate(rig, "Arm", "Leg")
    with pytest.raises(core.RotationError, match="not an armature"):
        rotate(add(), "Arm")
    assert state(rig) == old
