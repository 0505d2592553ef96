"""The panel's values, which are stored with each scene."""

import bpy
from bpy.props import PointerProperty
from bpy.types import PropertyGroup, Scene

from ..operators.action_properties import PanelProperties
from ..scene.stubs import untyped


class RotateAxisAngleSettings(PropertyGroup, PanelProperties):
    """The type of `Scene.rotate_axis_angle`."""


def register() -> None:
    bpy.utils.register_class(RotateAxisAngleSettings)
    untyped(Scene).rotate_axis_angle = PointerProperty(type=RotateAxisAngleSettings)


def unregister() -> None:
    del untyped(Scene).rotate_axis_angle
    bpy.utils.unregister_class(RotateAxisAngleSettings)
