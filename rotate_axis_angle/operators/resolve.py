"""From the axis properties, of the panel or of an operator, to lines in world space."""

from collections.abc import Sequence

import numpy as np

from ..core.axis import Axis
from ..core.checks import RotationError
from ..core.rotation_batch import Rotations
from ..core.vectors import Floats, cross, transform_vectors, unit
from ..scene.result import Owner
from ..scene.stubs import Context
from . import full_precision, selection
from .properties import AxisProperties, TurnProperties


def turns(
    context: Context, values: TurnProperties, owners: Sequence[Owner], angle: Floats | float
) -> Rotations:
    """One turn for each of the selected objects or bones, with the slide."""
    line = direction(context, values, owners), pivot(context, values, owners)
    return Rotations.of(len(owners), *line, angle).with_slide(
        float(full_precision.recall(values, "slide"))
    )


def single_axis(context: Context, values: AxisProperties) -> Axis:
    if values.pivot_point == "INDIVIDUAL":
        raise RotationError("Individual Origins has no single axis; choose another pivot")
    objects = [] if _is_fixed(values) else selection.owners(context)
    return Axis(direction(context, values), pivot(context, values, objects))


def _is_fixed(values: AxisProperties) -> bool:
    """Whether the pivot is known without looking at the selection."""
    return values.pivot_point in {"POINT", "CURSOR"}


def direction(context: Context, values: AxisProperties, objects: Sequence[Owner] = ()) -> Floats:
    """The direction (3,), or one (n, 3) for each object if each has an axis of its own."""
    typed = Axis(full_precision.recall(values, "axis")).direction
    if objects and values.orientation == "LOCAL" and values.pivot_point == "INDIVIDUAL":
        return transform_vectors(local_axes(objects), typed)
    return _space(context, values) @ typed


def pivot(context: Context, values: AxisProperties, objects: Sequence[Owner]) -> Floats:
    """The pivot (3,), or one (n, 3) for each object."""
    match values.pivot_point:
        case "POINT":
            return full_precision.recall(values, "pivot")
        case "CURSOR":
            return np.array(context.scene.cursor.location, np.float64)
        case "ACTIVE":
            return selection.active_point(context)
        case "INDIVIDUAL":
            return selection.world_matrices(objects)[:, :3, 3]
    if not objects:
        raise RotationError("The pivot depends on the selection; select something, or use a point")
    points = selection.points(context, objects)
    if values.pivot_point == "BOUNDS":
        points = np.array([points.min(axis=0), points.max(axis=0)])
    center: Floats = points.mean(axis=0)
    return center


def view_axes(context: Context) -> Floats:
    # Not the region's own view: the sidebar and all parts of a quad view must agree.
    view = getattr(context.space_data, "region_3d", None)
    if view is None:
        raise RotationError("The View orientation needs a 3D Viewport; choose another orientation")
    if view.view_perspective == "CAMERA":
        return np.array(view.view_matrix, np.float64)[:3, :3].T
    return np.array(view.view_rotation.to_matrix(), np.float64)  # The matrix waits for a redraw.


def _space(context: Context, values: AxisProperties) -> Floats:
    match values.orientation:
        case "LOCAL":
            active = selection.active(context)
            owners = [active] if active else selection.owners(context)
            if not owners:
                raise RotationError("The Local orientation needs an object; select one")
            return local_axes(owners[:1]).reshape(3, 3)
        case "VIEW":
            pinned = full_precision.entries(values).get("view")
            if pinned is None or pinned.size != 9:
                return view_axes(context)
            return pinned.reshape(3, 3)
        case "CURSOR":
            return np.array(context.scene.cursor.matrix, np.float64)[:3, :3]
        case "CUSTOM":
            custom = context.scene.transform_orientation_slots[0].custom_orientation
            if custom is None:
                raise RotationError(
                    "The scene has no custom orientation in use; "
                    "choose one under Transform Orientation in the header"
                )
            return np.array(custom.matrix, np.float64)
    return np.eye(3)


def local_axes(objects: Sequence[Owner]) -> Floats:
    """The objects' X, Y and Z as unit columns."""
    axes = unit(selection.world_matrices(objects)[:, :3, :3].swapaxes(1, 2))
    for i in np.flatnonzero(~axes.any(axis=2).all(axis=1)).tolist():
        # A zero scale erases an axis. The other two give it back, if they are there.
        implied = unit(cross(np.roll(axes[i], -1, axis=0), np.roll(axes[i], -2, axis=0)))
        axes[i] = np.where(axes[i].any(axis=1, keepdims=True), axes[i], implied)
        if not axes[i].any(axis=1).all():
            raise RotationError(
                f'"{objects[i].name}" has zero scale and so no local axes; '
                "choose another orientation"
            )
    return axes.swapaxes(1, 2)
