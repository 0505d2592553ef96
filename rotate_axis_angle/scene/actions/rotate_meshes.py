"""Turn the vertices of objects' meshes, and leave any other kind of data alone."""

from collections.abc import Sequence

from bpy.types import Object

from ...core.turns import Turns
from ..journal import Journal
from ..result import Result
from .rotate_data import turn_data


def turn_meshes(
    objects: Sequence[Object],
    turns: Turns,
    journal: Journal,
    *,
    selected_only: bool = False,
    make_single_user: bool = False,
    islands: bool = False,
    last_step: bool = False,
) -> Result:
    """Like `turn_data`, but skips whatever is not a mesh."""
    rows = [row for row, obj in enumerate(objects) if obj.type == "MESH"]
    result = turn_data(
        [objects[row] for row in rows],
        turns[rows],
        journal,
        selected_only=selected_only,
        make_single_user=make_single_user,
        islands=islands,
        last_step=last_step,
    )
    others = (obj for obj in objects if obj.type != "MESH")
    result.skipped |= dict.fromkeys(others, "not a mesh; turn it as an object, or convert it")
    return result
