"""The export settings that the manual recommends give one clip in which all hinges move."""

import bpy
import addon_utils
import pytest

from rotate_axis_angle import api, core
from tests.support import AXIS, close, cube, motion

FRAMES = (1, 12, 30)
FBX_SETTINGS = {
    "bake_anim_use_all_actions": False,
    "bake_anim_use_nla_strips": False,
    "bake_anim_simplify_factor": 0,
}


@pytest.mark.parametrize("suffix", ["glb", "fbx"])
def test_two_keyed_hinges_play_together(scene, tmp_path, suffix):
    scene.frame_end = 30
    parts = [cube("Wheel", location=(3, 0, 0)), cube("Door", location=(0, 3, 0))]
    wheel_hinge = api.add_hinge(parts[:1], AXIS)
    api.spin_hinge(wheel_hinge, 10)
    api.bake_hinges([wheel_hinge], 1, 30)
    z = core.Axis((0, 0, 1))
    api.animate_objects([api.add_hinge(parts[1:], z, (0, 1))], z, 0.9, 1, 30)
    expected = motion(parts, FRAMES)

    path = str(tmp_path / f"rig.{suffix}")
    if suffix == "glb":
        addon_utils.enable("io_scene_gltf2")
        bpy.ops.export_scene.gltf(filepath=path, export_animation_mode="ACTIVE_ACTIONS")
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        bpy.ops.import_scene.gltf(filepath=path)
    else:
        addon_utils.enable("io_scene_fbx")
        bpy.ops.export_scene.fbx(filepath=path, **FBX_SETTINGS)
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        bpy.ops.import_scene.fbx(filepath=path, anim_offset=0)
    imported = [bpy.data.objects[name] for name in ("Wheel", "Door")]
    close(motion(imported, FRAMES)[..., 3], expected[..., 3], 1e-4)
