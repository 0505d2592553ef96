"""Save axes in a scene by name. They are the ones that the Saved Axes subpanel lists."""

from bpy.types import Object, Scene

from ..core.axis import Axis
from ..scene.saved_axes import axis_list
from .arguments import require_axis, require_object, require_scene, require_text


def save_axis(scene: Scene, name: str, axis: Axis, follow: Object | None = None) -> None:
    """Save an axis in a scene. It replaces any saved axis of the same name.

    Args:
        scene: The scene that stores the axis.
        name: The name to save it under.
        axis: The axis, where it is now.
        follow: An object that the axis moves with, or None for an axis that stays in place.

    Raises:
        RotationError: If an argument is not valid, if the name is empty, if `follow` has zero
            scale, or if the scene is linked from a library.

    Example:
        >>> scene, cube = bpy.context.scene, bpy.data.objects["Cube"]
        >>> api.save_axis(scene, "Lid", core.Axis((1, 0, 0)), follow=cube)
        >>> cube.location.z = 2
        >>> api.saved_axes(scene)["Lid"]
        Axis((1.0, 0.0, 0.0), pivot=(0.0, 0.0, 2.0))
    """
    if follow is not None:
        follow = require_object(follow)
    axis_list.save(require_scene(scene), require_text(name, "name"), require_axis(axis), follow)


def saved_axes(scene: Scene) -> dict[str, Axis]:
    """Return the axes that are saved in a scene.

    Args:
        scene: The scene that stores the axes.

    Returns:
        The axes by name. An axis that follows an object is where that object has taken it.

    Raises:
        RotationError: If the scene is not valid, or if a newer release saved its axes.

    Example:
        >>> api.save_axis(bpy.context.scene, "Up", core.Axis((0, 0, 1)))
        >>> api.saved_axes(bpy.context.scene)
        {'Up': Axis((0.0, 0.0, 1.0), pivot=(0.0, 0.0, 0.0))}
    """
    scene = require_scene(scene)
    return {name: axis_list.recall(scene, name) for name in axis_list.names(scene)}


def rename_axis(scene: Scene, name: str, new_name: str) -> None:
    """Give a saved axis another name.

    Args:
        scene: The scene that stores the axis.
        name: The name that it has now.
        new_name: The name that it gets.

    Raises:
        RotationError: If an argument is not valid, if there is no such axis, if the new name is
            empty or taken, or if the scene is linked from a library.

    Example:
        >>> api.save_axis(bpy.context.scene, "Axis", core.Axis((0, 0, 1)))
        >>> api.rename_axis(bpy.context.scene, "Axis", "Door")
        >>> list(api.saved_axes(bpy.context.scene))
        ['Door']
    """
    scene = require_scene(scene)
    axis_list.rename(scene, require_text(name, "name"), require_text(new_name, "new name"))


def remove_axis(scene: Scene, name: str) -> None:
    """Remove a saved axis.

    Args:
        scene: The scene that stores the axis.
        name: The name of the axis.

    Raises:
        RotationError: If an argument is not valid, if there is no such axis, or if the scene is
            linked from a library.

    Example:
        >>> api.save_axis(bpy.context.scene, "Door", core.Axis((0, 0, 1)))
        >>> api.remove_axis(bpy.context.scene, "Door")
        >>> api.saved_axes(bpy.context.scene)
        {}
    """
    axis_list.remove(require_scene(scene), require_text(name, "name"))
