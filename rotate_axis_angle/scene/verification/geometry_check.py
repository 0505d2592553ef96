"""What rotating an object's points expects: that the shape which it shows rotates with them."""

from collections.abc import Mapping

import bmesh
from bpy.types import Object

from ...core.vectors import Floats
from ..arrays import read_array
from ..geometry.base import PointSet
from ..geometry.kinds import geometry_of
from ..geometry.local_rotation import LocalRotation
from ..geometry.modes import is_in_edit_mode
from ..result import Result, add_message, object_of
from ..stubs import mesh_of
from . import suspects, unmeasured_modifiers, unrotated_data
from .causes import Causes
from .comparison import Watch
from .subjects import subjects_of

_REMEDY = "rotate the object instead of its geometry"


class GeometryCheck:
    """Measures the shapes whose points all rotate. The others have no one expected shape."""

    def __init__(
        self, changes: Mapping[Object, LocalRotation], *, selected_only: bool, islands: bool
    ) -> None:
        """`changes` has the rotation of each object's points, in its local space."""
        self._changes = changes
        self._selected_only = selected_only
        self._islands = islands
        generated = [obj for obj in changes if suspects.has_generated_shape(obj)]
        self._partly = [obj for obj in generated if not self._rotates_as_one(obj)]
        self._wholly = [obj for obj in generated if obj not in self._partly]
        # An armature in Edit Mode has no pose to measure.
        measured = [obj for obj in self._wholly if not (obj.pose and is_in_edit_mode(obj))]
        self._watch = Watch(subjects_of([], suspects.sample(measured, changes)))

    def report(self, matrix_of: Mapping[Object, Floats], result: Result) -> None:
        """Warn of the shapes that have not moved by their 4x4 matrices in world space."""
        unrotated_data.warn_of_split_rigs(self._changes, self._partly, result)
        causes = Causes(self._changes)
        for mismatch in self._watch.mismatches(lambda obj, *_: matrix_of[object_of(obj)]):
            obj = object_of(mismatch.owner)
            if obj not in result.warnings:  # The action knows better why a curve twists.
                cause = causes.of_edited_shape(obj, _REMEDY)
                message = f"its shape does not follow the points, because of {cause.name}"
                add_message(result.warnings, obj, f"{message}; {cause.remedy}")

        for obj in self._partly:
            unmeasured_modifiers.warn_of_mirrors(obj, self._changes[obj], result)
        for obj in self._wholly:
            unmeasured_modifiers.warn_of_hidden_modifiers(obj, self._changes[obj], result)
        unrotated_data.report_keys_and_attributes(list(self._changes), result)

    def _rotates_as_one(self, obj: Object) -> bool:
        """Return whether all of its points make the same rotation."""
        if is_in_edit_mode(obj) and (self._islands or obj.active_shape_key_index):
            return False
        if not self._selected_only:
            return True
        if obj.type != "MESH":
            point_sets = [each for each in geometry_of(obj) if isinstance(each, PointSet)]
            return not obj.pose and all(each.selected().all() for each in point_sets)
        mesh = mesh_of(obj)
        if mesh.is_editmode:
            return mesh.total_vert_sel == len(bmesh.from_edit_mesh(mesh).verts)
        return bool(read_array(mesh.vertices, "select", bool).all())
