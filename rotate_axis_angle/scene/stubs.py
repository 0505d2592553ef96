"""Tell mypy what Blender's type stubs leave out or get wrong. Nothing here has any effect."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, TypeVar, cast

import bpy
from bpy import types

_Value = TypeVar("_Value")

Declaration = Any
"""The type of what `bpy.props` returns. Blender wants that in the place of an annotation."""

Status = set[Any]
"""The type of what an operator returns, such as {"FINISHED"}. The stubs do not export theirs."""

if TYPE_CHECKING:

    class Context(types.Context):
        """Blender's context, without the None that the stubs allow for every member.

        Without a window, `window`, `screen`, `area`, `region` and `space_data` really are None.
        Code that can run without one must test them.
        """

        area: types.Area
        objects_in_mode_unique_data: list[types.Object]
        preferences: types.Preferences
        region: types.Region
        scene: types.Scene
        screen: types.Screen
        selected_objects: list[types.Object]
        space_data: types.SpaceView3D
        view_layer: types.ViewLayer
        visible_objects: list[types.Object]
        window: types.Window
        window_manager: types.WindowManager

        def temp_override(self, **members: object) -> AbstractContextManager[None]: ...

else:
    Context = types.Context


def current_context() -> Context:
    """Return `bpy.context`, with the type above."""
    return cast(Context, bpy.context)


def not_none(value: _Value | None) -> _Value:
    """Return the value as it is. Use it where the stubs allow None, but Blender never gives it."""
    return cast(_Value, value)


def mesh_of(obj: types.Object) -> types.Mesh:
    """Return the data of an object that is known to be a mesh."""
    return cast(types.Mesh, obj.data)


def untyped(value: object) -> Any:
    """Return the value as it is, for a member that the stubs get wrong or some releases lack."""
    return value
