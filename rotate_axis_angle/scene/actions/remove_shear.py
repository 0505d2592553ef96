"""Give a sheared child an Empty as its parent, so that glTF and FBX can hold it.

The child's parent inverse is split into a scale and a rotation. The Empty takes the scale, and the
child keeps the rotation. Then neither is sheared relative to its own parent, whatever values the
child's channels have. The product stays the same, so nothing moves, and keyframes stay valid.
"""

from collections.abc import Iterable

import numpy as np
from bpy.types import Object

from ...core.vectors import Floats, affine, determinant, is_invertible, length
from .. import collection_links
from ..journal import Journal
from ..result import Result, add_message
from ..transforms import hinge_empties, parents
from ..verification import shear


def remove_shear(objects: Iterable[Object], result: Result, journal: Journal) -> None:
    """Put an Empty above each sheared object, with a note. Warn where that is not possible."""
    sheared = shear.sheared_objects(objects)
    if not sheared:
        return
    collections = collection_links.collections_for_helpers(sheared)
    for obj in sheared:
        space = shear.spaces_in_parents([obj])[0]
        if parents.is_deformed_by_parent(obj) or not is_invertible(space):
            shear.warn_of_shear([obj], result)
            continue
        empty = hinge_empties.new_scale_empty(f"{obj.name} Scale", collections[obj], journal)
        remainder = np.linalg.inv(_scaling_part(space[:3, :3])) @ space
        parents.copy_parent(obj, empty)
        parents.add_to_parent_inverse(empty, np.linalg.inv(remainder), journal)
        parents.set_parent(obj, empty, remainder, journal)
        note = f'its parent is the new Empty "{empty.name}", which lets it export without shear'
        add_message(result.notes, obj, note)


def _scaling_part(matrix: Floats) -> Floats:
    """Return a 4x4 matrix A without shear, such that the 3x3 matrix is A times a rotation."""
    if shear.has_shear(matrix.T):
        directions, scales, _ = np.linalg.svd(matrix)
        scaling = directions * scales
    else:
        # A scale along the parent's own axes is enough, and is what game engines handle best.
        scaling = np.diag(length(matrix))
    if determinant(scaling) * determinant(matrix) < 0:
        scaling[:, 0] *= -1
    return affine(scaling, np.zeros(3))
