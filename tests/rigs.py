"""A chain of bones, and its evaluated pose."""

import bpy
import numpy as np

from tests.support import add, evaluated, posed, select

NAMES = ["Root", 'Arm "L"]', "Hand", "Tip"]


def chain(rng, mode="QUATERNION", connected=False, **settings):
    """Posed at random. The settings go to each bone but the first."""
    rig = posed(add("Rig", bpy.data.armatures.new("Rig")), rng, scale=(0.5, 0.5, 0.5))
    select(rig)
    bpy.ops.object.mode_set(mode="EDIT")
    parent = None
    for name in NAMES:
        bone = rig.data.edit_bones.new(name)
        bone.head, bone.tail, bone.roll = *rng.uniform(-2, 2, (2, 3)), rng.uniform(-3, 3)
        if parent:
            bone.parent, bone.use_connect = parent, connected
            for key, value in settings.items():
                setattr(bone, key, value)
        parent = bone
    bpy.ops.object.mode_set(mode="OBJECT")
    for bone in rig.pose.bones:
        posed(bone, rng, mode)
    return rig


def poses(rig, names=NAMES):
    shown = evaluated(rig)
    return np.array([np.array(shown.matrix_world) @ shown.pose.bones[n].matrix for n in names])


def pose_mode(rigs, names):
    select(*rigs)
    bpy.ops.object.mode_set(mode="POSE")
    for rig in rigs:
        for bone in rig.pose.bones:
            (bone if hasattr(bone, "select") else bone.bone).select = bone.name in names
        rig.data.bones.active = rig.data.bones[names[0]]
