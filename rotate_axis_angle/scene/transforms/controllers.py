"""What has the last word over an object's channels: constraints, drivers and simulation."""

from collections.abc import Iterator

from bpy.types import DriverTarget, Object

from ..stubs import current_context, not_none
from .channels import TRANSFORM_PATHS
from .constraints import active_constraints, is_parenting
from .hinges import ANGLE, is_hinge, limit_of

SIMULATED = "moved by the rigid body simulation; turn on Animated in its Rigid Body settings"


def controller_of(obj: Object) -> str | None:
    """What may have the last word over the object's channels, as a noun.

    A hinge's limits and drive are part of its angle, and leave the rest to its channels.
    """
    scene = current_context().scene
    world = not_none(scene.rigidbody_world)
    if is_simulated(obj) and scene.frame_current > world.point_cache.frame_start:
        return "the running rigid body simulation"
    for constraint in active_constraints(obj):
        if not is_parenting(constraint) and constraint != limit_of(obj):
            return f'the constraint "{constraint.name}"'
    for driver in obj.animation_data.drivers if obj.animation_data else ():
        is_drive = (driver.data_path, driver.array_index) == ANGLE and is_hinge(obj)
        if driver.data_path in TRANSFORM_PATHS and not (driver.mute or is_drive):
            return f"the driver on {driver.data_path}"
    return None


def is_simulated(obj: Object) -> bool:
    body = obj.rigid_body
    if not body or body.type != "ACTIVE" or body.kinematic:
        return False
    scene = current_context().scene
    return bool(scene.rigidbody_world and scene.rigidbody_world.enabled)


def driver_targets(obj: Object) -> Iterator[DriverTarget]:
    """Yield the targets of all variables in the object's drivers."""
    if obj.animation_data is None:
        return
    for curve in obj.animation_data.drivers:
        for variable in not_none(curve.driver).variables:
            yield from variable.targets
