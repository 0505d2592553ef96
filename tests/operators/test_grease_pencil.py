"""Grease Pencil: Auto Keying in Edit Mode, and the note on attributes."""

import bpy
import pytest

from rotate_axis_angle import api
from rotate_axis_angle.core.rotation_batch import Rotations
from rotate_axis_angle.scene.actions.rotate_data import rotate_geometry
from rotate_axis_angle.scene.journal import Journal
from tests.scene.geometry import samples
from tests.scene.geometry.samples import seen
from tests.support import ANGLE, AXIS, close, go_to, reference, under

pytestmark = pytest.mark.usefixtures("panel")


def edited_pencil(rng, frame, auto_keying=True):
    """Return a Grease Pencil in Edit Mode, whose two layers have keyframes at 1 and 9."""
    obj = samples.pencil(rng)
    go_to(frame)
    samples.enter_edit_mode(obj)
    samples.select_all(obj)
    bpy.context.scene.tool_settings.use_keyframe_insert_auto = auto_keying
    return obj


def rotate():
    bpy.ops.rotate_axis_angle.rotate(axis=AXIS.direction, pivot=AXIS.pivot, angle=ANGLE)


def keyframes(obj):
    return [sorted(each.frame_number for each in layer.frames) for layer in obj.data.layers]


def seen_at(obj, frame):
    go_to(frame)
    return seen(obj)


@pytest.mark.parametrize(
    ("frame", "auto_keying", "expected", "rotated_frames"),
    [
        (5, True, [1, 5, 9], {5}),
        (12, True, [1, 9, 12], {12}),
        (9, True, [1, 9], {9, 12}),
        (5, False, [1, 9], {1, 5}),
    ],
)
def test_auto_keying_keeps_the_earlier_drawing(rng, frame, auto_keying, expected, rotated_frames):
    obj = edited_pencil(rng, frame, auto_keying)
    before = {each: seen_at(obj, each) for each in (1, 5, 9, 12)}
    go_to(frame)
    rotate()
    assert keyframes(obj) == [expected, expected]
    for each, points in before.items():
        if each in rotated_frames:
            points = under(reference(), points)
        close(seen_at(obj, each), points, 1e-4)


def test_a_locked_layer_gets_no_keyframe(rng):
    obj = edited_pencil(rng, 5)
    obj.data.layers[0].lock = True
    rotate()
    assert keyframes(obj) == [[1, 9], [1, 5, 9]]


def test_rolling_back_removes_the_keyframes(rng):
    obj = edited_pencil(rng, 5)
    before, journal = seen(obj), Journal()
    rotations = Rotations.of(1, AXIS.direction, AXIS.pivot, ANGLE)
    rotate_geometry([obj], rotations, journal, selected_only=True, auto_key=True)
    journal.roll_back()
    assert keyframes(obj) == [[1, 9], [1, 9]]
    close(seen(obj), before, 0)


@pytest.mark.skipif(samples.LEGACY_PENCIL, reason="Grease Pencil has attributes from Blender 4.3")
def test_a_vector_attribute_gets_a_note(rng):
    obj = samples.pencil(rng)
    assert not api.rotate_data([obj], AXIS, ANGLE).notes
    obj.data.layers[1].frames[1].drawing.attributes.new("wind", "FLOAT_VECTOR", "POINT")
    assert '"wind"' in api.rotate_data([obj], AXIS, ANGLE).notes[obj]
    assert '"wind"' in api.origin_to_axis([obj], AXIS).notes[obj]
