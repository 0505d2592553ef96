"""An edit to a library override is still there when the file is opened again, or is refused."""

import bpy
import pytest

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.actions import drive_hinge
from rotate_axis_angle.scene.actions.rotate_transforms import rotate_transforms
from rotate_axis_angle.scene.journal import Journal
from rotate_axis_angle.scene.transforms import hinge_drives, hinges
from tests.support import (
    ANGLE,
    AXIS,
    LINKS,
    add,
    armature,
    close,
    cube,
    go_to,
    hang,
    key_poses,
    motion,
    reload,
)

pytestmark = pytest.mark.usefixtures("scene")
LINE = core.Axis((0, 1, 0), (2, 0, 0))
FRAMES = [1, 6.5, 20]


def override_everything(tmp_path):
    """Save the file as a library, and open a new one with editable overrides of its objects."""
    collection = bpy.data.collections.new("Asset")
    bpy.context.scene.collection.children.link(collection)
    for obj in bpy.data.objects:
        collection.objects.link(obj)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "library.blend"))
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    with bpy.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (_, wanted):
        wanted.collections = ["Asset"]
    wanted.collections[0].override_hierarchy_create(
        bpy.context.scene, bpy.context.view_layer, do_fully_editable=True
    )
    go_to(1)


def local(name):
    return bpy.data.objects[name, None]


def state():
    """Return the motion of all objects and bones, and what the Hinge subpanel would show."""
    objects = sorted(bpy.context.scene.objects, key=lambda obj: obj.name)
    settings = []
    for obj in objects:
        drive = hinge_drives.drive_of(obj)
        settings.append((obj.name, hinges.limits(obj), drive and (drive.rate, drive.offset)))
    return motion(objects, FRAMES), settings


def check_state(expected):
    matrices, settings = state()
    assert settings == expected[1]
    close(matrices, expected[0])


def outcome_of(edit, tmp_path):
    """Make the edit, check that reopening the file changes nothing, and return any refusal."""
    before = state()
    try:
        result = edit()
        refusal = " ".join(result.skipped.values()) if isinstance(result, api.Result) else ""
    except core.RotationError as error:
        refusal = str(error)
    if refusal:
        check_state(before)
    else:
        with pytest.raises(AssertionError):
            check_state(before)
    after = state()
    reload(tmp_path / "shot.blend")
    check_state(after)
    return refusal


def in_journal(function, *arguments, **options):
    with Journal() as journal:
        return function(*arguments, journal, **options)


def machine():
    """A keyed leader with its follower, a motor, and two hinges without animation."""
    for name in ("Leader", "Follower", "Motor", "Free", "Limited"):
        limits = (-3, 3) if name in {"Limited", "Follower"} else None
        api.add_hinge([cube(f"{name} Part")], LINE, limits).name = name
    api.animate_objects([local("Leader")], LINE, 1, 1, 20)
    api.couple_hinges(local("Leader"), local("Follower"), -2)
    api.spin_hinge(local("Motor"), 10)


HINGE_EDITS = {
    "swing": lambda hinge: api.rotate_objects([hinge], LINE, 0.5),
    "move": lambda hinge: api.rotate_objects([hinge], AXIS, 0.5),
    "whole animation": lambda hinge: api.rotate_objects([hinge], LINE, 0.5, whole_animation=True),
    "orbit": lambda hinge: api.animate_objects([hinge], AXIS, 2, 1, 20),
    "spin": lambda hinge: api.spin_hinge(hinge, 33),
    "couple": lambda hinge: api.couple_hinges(local("Leader"), hinge, 1.5),
    "release": lambda hinge: in_journal(drive_hinge.release, hinge),
    "limit": lambda hinge: in_journal(drive_hinge.set_limits, hinge, (-0.25, 0.5)),
    "unlimit": lambda hinge: in_journal(drive_hinge.set_limits, hinge, None),
    "bake": lambda hinge: api.bake_hinges([hinge], 1, 20),
}


@pytest.mark.parametrize(
    ("name", "kept", "refused"),
    [
        ("Follower", "move,whole animation,orbit,release,bake", "swing,couple,limit,unlimit"),
        ("Motor", "move,release,bake", "swing,spin,couple"),
        ("Leader", "orbit", "spin,limit"),
        ("Free", "swing,move,orbit,spin,couple,limit", ""),
        ("Limited", "swing,couple,limit,unlimit", ""),
    ],
)
def test_edits_to_hinges(tmp_path, name, kept, refused):
    machine()
    override_everything(tmp_path)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "start.blend"))
    for edit in filter(None, f"{kept},{refused}".split(",")):
        bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "start.blend"))
        refusal = outcome_of(lambda edit=edit: HINGE_EDITS[edit](local(name)), tmp_path)
        if edit in refused.split(","):
            assert "library override" in refusal, edit
        else:
            assert refusal == "", edit


@pytest.mark.parametrize(
    ("name", "edits"),
    [
        ("Free", "spin,swing,couple,limit,unlimit,release,spin,bake"),
        ("Limited", "unlimit,limit,unlimit,spin"),
        ("Motor", "release,swing,limit"),
    ],
)
def test_one_edit_after_another(tmp_path, name, edits):
    machine()
    override_everything(tmp_path)
    go_to(6)
    for edit in edits.split(","):
        assert outcome_of(lambda edit=edit: HINGE_EDITS[edit](local(name)), tmp_path) == "", edit


def test_baking_several_hinges_into_one_action(tmp_path):
    machine()
    override_everything(tmp_path)
    hinges_to_bake = [local("Follower"), local("Motor")]
    assert outcome_of(lambda: api.bake_hinges(hinges_to_bake, 1, 20), tmp_path) == ""


def auto_key(obj):
    go_to(6)
    rotations = api.arguments.require_rotations(1, AXIS, ANGLE)
    return in_journal(rotate_transforms, [obj], rotations, auto_key=True)


OBJECT_EDITS = {
    "rotate": lambda obj: api.rotate_objects([obj], AXIS, ANGLE),
    "whole animation": lambda obj: api.rotate_objects([obj], AXIS, ANGLE, whole_animation=True),
    "animate": lambda obj: api.animate_objects([obj], AXIS, ANGLE, 1, 20),
    "hinge": lambda obj: api.spin_hinge(api.add_hinge([obj], AXIS), 10),
    "copy": lambda obj: api.copy_around([obj], AXIS, ANGLE, 1),
    "auto key": auto_key,
}


@pytest.mark.parametrize("edit", ["rotate", "whole animation", "hinge"])
@pytest.mark.parametrize("link", LINKS)
def test_edits_under_any_parent(tmp_path, rng, link, edit):
    child = hang(rng, link, "AXIS_ANGLE", scale=(1, 2, 3))[1]
    if child.parent:
        child.matrix_parent_inverse.translation = (1, 2, 3)
    override_everything(tmp_path)
    assert outcome_of(lambda: OBJECT_EDITS[edit](local("Child")), tmp_path) == ""


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("edit", ["whole animation", "animate", "hinge", "copy"])
@pytest.mark.parametrize("keys", ["same timing", "other timing", "overridden action"])
def test_edits_to_keyframes(tmp_path, rng, keys, edit):
    obj = key_poses(add("Keyed"), rng)
    if keys == "other timing":
        obj.keyframe_insert("location", index=0, frame=5)
    override_everything(tmp_path)
    if keys == "overridden action":
        override_action(local("Keyed"))
    assert outcome_of(lambda: OBJECT_EDITS[edit](local("Keyed")), tmp_path) == ""


def override_action(obj):
    action = obj.animation_data.action.override_create()
    action.override_library.is_system_override = False
    obj.animation_data.action = action


@pytest.mark.parametrize("action", ["none", "linked", "overridden"])
def test_auto_keying(tmp_path, rng, action):
    obj = add("Keyed")
    if action != "none":
        key_poses(obj, rng)
    override_everything(tmp_path)
    if action == "overridden":
        override_action(local("Keyed"))
    result = auto_key(local("Keyed"))
    assert ("library" in result.warnings.get(local("Keyed"), "")) == (action == "linked")
    after = state()
    reload(tmp_path / "shot.blend")
    check_state(after)


def test_a_pose(tmp_path):
    add("Tip", parent=armature(), parent_type="BONE", parent_bone="Bone")
    override_everything(tmp_path)
    assert outcome_of(lambda: api.rotate_bones(local("Rig"), ["Bone"], AXIS, 1), tmp_path) == ""
