"""The shape of everything that an action on the selection would move."""

from ..core.view.ghost import Ghost
from ..scene.preview import edit_ghost, ghost_shapes
from ..scene.result import Owner
from ..scene.stubs import Context, not_none
from ..scene.transforms.descendants import with_descendants
from . import selection
from .properties import TargetProperties


def ghost_of(
    context: Context, values: TargetProperties, most_triangles: int, *, children: bool | None = None
) -> Ghost | None:
    """Return the selection's ghost, or None if nothing is selected.

    By default it includes the `children` when a rotation would move them.
    """
    owners = selection.owners(context)
    if not owners:
        return None
    depsgraph = not_none(context.view_layer.depsgraph)
    if selection.is_editing(context):
        islands = values.pivot_point == "INDIVIDUAL"
        objects = selection.objects(context)
        return edit_ghost.of_edit_selection(objects, depsgraph, most_triangles, islands)

    if children is None:
        children = context.mode == "POSE" or values.target == "OBJECTS"
    candidates: list[Owner] = []
    if children:
        candidates += context.visible_objects
    if context.mode == "POSE":
        candidates += context.visible_pose_bones or ()
    return ghost_shapes.of_owners(with_descendants(owners, candidates), depsgraph, most_triangles)
