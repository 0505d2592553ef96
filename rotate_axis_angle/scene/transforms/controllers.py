"""Controllers: the constraints, drivers and simulations that decide an object's transform."""

from collections.abc import Iterator

from bpy.types import ID, DriverTarget, FCurve, Object

from ..stubs import current_context, not_none
from .channels import TRANSFORM_PATHS
from .constraints import active_constraints, is_parenting
from .hinges import ANGLE, is_hinge, limit_of

SIMULATED = "the rigid body simulation moves it; turn on Animated in its Rigid Body settings"


def controller_of(obj: Object) -> str | None:
    """Return the words for what may override the object's channels, such as 'the driver on scale'.

    A Child Of counts as a parent, and a hinge's limits and drive count as part of its angle.
    """
    scene = current_context().scene
    if is_simulated(obj):
        first_frame = not_none(scene.rigidbody_world).point_cache.frame_start
        if scene.frame_current > first_frame:
            return "the running rigid body simulation"
    for constraint in active_constraints(obj):
        if not is_parenting(constraint) and constraint != limit_of(obj):
            return f'the constraint "{constraint.name}"'
    for driver in drivers_of(obj):
        is_hinge_angle = (driver.data_path, driver.array_index) == ANGLE and is_hinge(obj)
        if driver.data_path in TRANSFORM_PATHS and not driver.mute and not is_hinge_angle:
            return f"the driver on {driver.data_path}"
    return None


def is_simulated(obj: Object) -> bool:
    """Return whether the rigid body simulation moves the object once it runs."""
    body = obj.rigid_body
    if not body or body.type != "ACTIVE" or body.kinematic:
        return False
    world = current_context().scene.rigidbody_world
    return world is not None and world.enabled


def drivers_of(data: ID | None) -> list[FCurve]:
    """Return all drivers of any data-block, also muted ones. An object has those of its bones."""
    animation = getattr(data, "animation_data", None)
    if animation is None:
        return []
    return list(animation.drivers)


def driver_targets(obj: Object) -> Iterator[DriverTarget]:
    """Yield the targets of all variables in the object's drivers."""
    for curve in drivers_of(obj):
        for variable in not_none(curve.driver).variables:
            yield from variable.targets
