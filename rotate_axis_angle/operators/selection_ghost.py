"""The shape of all that an action on the selection would move."""

from ..core.view.preview_meshes import Ghost
from ..scene.preview import ghost_shapes
from ..scene.result import Owner
from ..scene.stubs import Context, not_none
from ..scene.transforms.descendants import with_descendants
from . import selection
from .properties import TargetProperties


def ghost_of(
    context: Context, values: TargetProperties, most: int, *, children: bool | None = None
) -> Ghost | None:
    """With about `most` triangles. By default, `children` come along if a turn carries them."""
    depsgraph, owners = not_none(context.view_layer.depsgraph), selection.owners(context)
    if not owners:
        return None
    if selection.is_editing(context):
        islands = values.pivot_point == "INDIVIDUAL"
        return ghost_shapes.of_edit_selection(selection.objects(context), depsgraph, most, islands)
    if children is None:
        children = context.mode == "POSE" or values.target == "OBJECTS"
    others: list[Owner] = list(context.visible_objects) if children else []
    if context.mode == "POSE":
        others += context.visible_pose_bones or ()
    return ghost_shapes.of_owners(with_descendants(owners, others), depsgraph, most)
