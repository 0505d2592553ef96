"""The add-on for scripts. Nothing here needs a selection, a window or registration.

Axes are `core.Axis` values in world space. Angles are in radians, and a positive angle is
counterclockwise when the axis points at the viewer. Distances are in Blender units.

Bad input raises `core.RotationError` and leaves the scene as it was. As after any change from
Python, `matrix_world` shows a result once the view layer has updated.

Each example runs in Blender's default scene, after `bpy`, `math`, `api` and `core` are imported.
Only the names in `__all__` are public.
"""

from ..scene.result import Result
from .animation import animate_objects
from .assemblies import axis_between_parts, hinge_assembly
from .axis_list import remove_axis, rename_axis, save_axis, saved_axes
from .copies import copy_around
from .finders import angle_to_contact, axis_at_face, axis_between_poses, axis_of_part
from .hinges import add_hinge, bake_hinges, couple_hinges, spin_hinge
from .origins import bone_to_axis, origin_to_axis
from .rotation import (
    align_meshes,
    align_objects,
    rotate_bones,
    rotate_data,
    rotate_meshes,
    rotate_objects,
)

__all__ = [
    "Result",
    "add_hinge",
    "align_meshes",
    "align_objects",
    "angle_to_contact",
    "animate_objects",
    "axis_at_face",
    "axis_between_parts",
    "axis_between_poses",
    "axis_of_part",
    "bake_hinges",
    "bone_to_axis",
    "copy_around",
    "couple_hinges",
    "hinge_assembly",
    "origin_to_axis",
    "remove_axis",
    "rename_axis",
    "rotate_bones",
    "rotate_data",
    "rotate_meshes",
    "rotate_objects",
    "save_axis",
    "saved_axes",
    "spin_hinge",
]
