"""The one bridge over the gaps in Blender's type stubs. Nothing here does any work."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, TypeVar, cast

import bpy
from bpy import types

_Value = TypeVar("_Value")

Declaration = Any
"""What `bpy.props` returns, to stand in the place of an annotation."""

Status = set[Any]
"""What an operator returns. The stubs keep the type of these words to themselves."""

if TYPE_CHECKING:

    class Context(types.Context):
        """The stubs let every member be None. Test the window's members where they can be."""

        area: types.Area
        objects_in_mode_unique_data: list[types.Object]
        preferences: types.Preferences
        region: types.Region
        scene: types.Scene
        screen: types.Screen
        selected_objects: list[types.Object]
        space_data: types.SpaceView3D
        tool_settings: types.ToolSettings
        view_layer: types.ViewLayer
        visible_objects: list[types.Object]
        window: types.Window
        window_manager: types.WindowManager

        def temp_override(self, **members: object) -> AbstractContextManager[None]: ...

else:
    Context = types.Context


def current_context() -> Context:
    """`bpy.context`."""
    return cast(Context, bpy.context)


def not_none(value: _Value | None) -> _Value:
    """A value that the stubs allow to be None, where Blender never does."""
    return cast(_Value, value)


def mesh_of(obj: types.Object) -> types.Mesh:
    """The data of an object that is known to be a mesh."""
    return cast(types.Mesh, obj.data)


def untyped(value: object) -> Any:
    """For a member that the stubs lack or get wrong, or that only some releases have."""
    return value
