"""Have Blender evaluate a hinge's angle at any frame, without changing the user's frame.

Changing the frame would lose the poses that the user has not keyed, and would evaluate the whole
scene. So the frames are played in a temporary copy of the scene, which holds only the hinge.
"""

import math
from typing import Self

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...core.vectors import Floats
from ..journal import Journal
from ..stubs import not_none
from ..transforms import evaluation
from ..transforms.controllers import driver_targets
from ..transforms.object_hierarchy import objects_evaluated_before


class AngleSampler:
    """A context manager. It makes its scenes on first use, and removes them at the end."""

    def __init__(self) -> None:
        self._temporary_changes = Journal()
        self._scenes: dict[Scene, Scene] = {}
        """The temporary copy of each of the user's scenes."""
        self._hinge_scenes: dict[Object, Scene] = {}
        self._known_angles: dict[tuple[Object, float], float] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._temporary_changes.roll_back()

    def angles(self, hinge: Object, frames: Floats) -> Floats:
        """Return the hinge's Z rotation at each frame."""
        if hinge not in self._hinge_scenes:
            self._hinge_scenes[hinge] = self._scene_with(hinge)
        return np.array([self._angle(hinge, frame) for frame in frames.tolist()])

    def _angle(self, hinge: Object, frame: float) -> float:
        if (hinge, frame) not in self._known_angles:
            scene = self._hinge_scenes[hinge]
            whole_frame = math.floor(frame)
            scene.frame_set(whole_frame, subframe=frame - whole_frame)
            depsgraph = not_none(scene.view_layers[0].depsgraph)
            self._known_angles[hinge, frame] = hinge.evaluated_get(depsgraph).rotation_euler.z
        return self._known_angles[hinge, frame]

    def _scene_with(self, hinge: Object) -> Scene:
        """Return a temporary scene in which Blender evaluates the hinge."""
        original = evaluation.scene_of(hinge)
        if original not in self._scenes:
            self._scenes[original] = self._empty_copy(original)
        scene = self._scenes[original]

        # A visible child gets the hinge evaluated even if the hinge is disabled in viewports.
        child = bpy.data.objects.new("Rotate Axis Angle stand-in", None)
        self._temporary_changes.record(lambda: bpy.data.objects.remove(child))
        child.parent = hinge
        scene.collection.objects.link(child)

        # A driver that reads the frame of the user's scene has to read that of the copy.
        for obj in objects_evaluated_before([hinge]):
            for target in driver_targets(obj):
                if target.id == original and target.data_path.startswith("frame_"):
                    self._temporary_changes.set(target, "id", scene)
        return scene

    def _empty_copy(self, original: Scene) -> Scene:
        """Return a scene with no objects, but with the settings that drivers may read."""
        scene = original.copy()
        self._temporary_changes.record(lambda: bpy.data.scenes.remove(scene))
        for collection in list(scene.collection.children):
            scene.collection.children.unlink(collection)
        for obj in list(scene.collection.objects):
            scene.collection.objects.unlink(obj)
        if scene.rigidbody_world:
            scene.rigidbody_world.enabled = False
        scene.render.frame_map_new = scene.render.frame_map_old
        return scene
