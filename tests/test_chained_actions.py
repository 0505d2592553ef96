"""Random actions, one on another's result, on random animated hierarchies, with reloads between.

Each step is judged by the evaluated poses at fractional frames, against SciPy. A second chain adds
modifiers, constraints, drivers and instancers, and asks for a right result or a warning.
"""

import bpy
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotate_axis_angle import api, core
from rotate_axis_angle.scene.transforms import hinges
from tests import promise
from tests.complications import COMPLICATIONS
from tests.rigs import NAMES, chain, poses
from tests.support import (
    MODES,
    close,
    cube,
    go_to,
    key_poses,
    motion,
    posed,
    reference,
    reload,
    screwed,
    under,
    world,
    world_vertices,
    worlds,
)

pytestmark = [pytest.mark.usefixtures("scene"), pytest.mark.filterwarnings("ignore::UserWarning")]
FRAMES = [-3.5, 2.25, 7.5, 16.75, 300.5]
TOLERANCE = 2e-3


class Step:
    """Random arguments for one action, on the scene as it is."""

    def __init__(self, rng):
        self.rng, self.objects = rng, sorted(bpy.context.scene.objects, key=lambda obj: obj.name)
        self.one = self.pick([obj for obj in self.objects if obj.type == "MESH"])
        self.any = self.pick(self.objects)
        self.axis, self.angle = self.random_axis(), rng.uniform(0.3, 7) * rng.choice([-1, 1])
        self.slide = rng.choice([0, rng.uniform(-2, 2)])
        self.turn = screwed(self.axis, self.angle, self.slide)

    def pick(self, objects):
        return objects[self.rng.integers(len(objects))]

    def random_axis(self):
        direction = self.rng.normal(size=3) if self.rng.random() < 0.7 else (0, 0, 1)
        return core.Axis(direction, self.rng.uniform(-2, 2, 3))

    def hinge(self, *, with_limits=True):
        """Return one of the hinges. If there is none yet, add one."""
        found = [obj for obj in self.objects if hinges.is_hinge(obj)]
        found = [obj for obj in found if with_limits or not hinges.limit_of(obj)]
        return self.pick(found or [api.add_hinge([self.one], self.random_axis())])

    def root(self):
        return self.pick([obj for obj in self.objects if not obj.parent])

    def where(self, condition):
        return self.pick([obj for obj in self.objects if condition(obj)])


def family(obj):
    return [obj, *obj.children_recursive]


def shapes(objects):
    """World vertices at each frame."""
    now, found = bpy.context.scene.frame_current_final, []
    for frame in FRAMES:
        go_to(frame)
        found.append([world_vertices(obj) for obj in objects if obj.type == "MESH"])
    go_to(now)
    return np.array(found).reshape(-1, 3)


def rotate(step):
    chosen = [obj for obj in step.objects if obj == step.any or step.rng.random() < 0.3]
    before = worlds(chosen)
    assert not api.rotate_objects(chosen, step.axis, step.angle, step.slide).skipped
    close(worlds(chosen), step.turn @ before, TOLERANCE)


def rotate_whole_animation(step):
    turned = family(step.root())
    others = [obj for obj in step.objects if obj not in turned]
    before = motion(turned + others, FRAMES)
    api.rotate_objects(turned[:2], step.axis, step.angle, step.slide, whole_animation=True)
    before[:, : len(turned)] = step.turn @ before[:, : len(turned)]
    close(motion(turned + others, FRAMES), before, TOLERANCE)


def align(step):
    target, before = step.random_axis(), world(step.any)
    api.align_objects([step.any], step.axis, target, "PIVOT")
    turn = Rotation.align_vectors([target.direction.copy()], [step.axis.direction.copy()])[0]
    points = step.rng.normal(size=(4, 3))
    expected = turn.apply(under(before, points) - step.axis.pivot) + target.pivot
    close(under(world(step.any), points), expected, TOLERANCE)


def copy(step):
    sources = family(step.root())
    before, linked = motion(step.objects, FRAMES), step.rng.random() < 0.5
    copies = api.copy_around(sources, step.axis, step.angle, 1, linked, step.slide)
    close(motion(step.objects, FRAMES), before, 1e-6)
    # A copy of a follower goes on following the original driver.
    close(motion(copies, FRAMES), step.turn @ motion(sources, FRAMES), TOLERANCE)


def key(step):
    """The axis is fixed to the parent, so the motion is judged within the parent."""
    obj, start = step.where(lambda obj: not hinges.is_hinge(obj)), int(step.rng.integers(1, 6))
    go_to(start)
    frames = start + np.array([0, 1.5, 6.25, 10])
    above = motion([obj.parent], frames)[:, 0] if obj.parent else np.array([np.eye(4)] * 4)
    before = world(obj)
    api.animate_objects([obj], step.axis, step.angle, start, start + 10, slide=step.slide)
    turned = [screwed(step.axis, step.angle * u, step.slide * u) for u in (frames - start) / 10]
    expected = above @ np.linalg.inv(above[0]) @ turned @ before
    close(motion([obj], frames)[:, 0], expected, 5 * TOLERANCE)


def add_hinge(step):
    obj = step.where(lambda obj: not hinges.is_mount(obj.parent))
    before = motion(step.objects, FRAMES)
    hinge = api.add_hinge([obj], step.axis, step.pick([(-2, 2), None]))
    assert hinge in (obj.parent, obj.parent.parent)
    close(motion(step.objects, FRAMES), before, TOLERANCE)


def swing(step):
    hinge = step.hinge()
    before, moving = world(hinge), family(hinge)
    low, high = hinges.limits(hinge)
    start, line = hinge.rotation_euler.z, core.Axis(before[:3, 2], before[:3, 3])
    angle = np.clip(start + step.angle, low, high) - start
    api.rotate_objects(moving[:1], line, step.angle)
    close(world(hinge), reference(line, angle) @ before, TOLERANCE)
    close(hinge.rotation_euler, (0, 0, start + angle), TOLERANCE)


def drive(step):
    follower, driver = step.hinge(with_limits=False), step.hinge()
    before = worlds(step.objects)
    try:
        api.couple_hinges(driver, follower, -0.4)
    except core.RotationError as error:
        assert "loop" in str(error)
        api.spin_hinge(follower, 7)
    assert follower.animation_data.drivers
    close(worlds(step.objects), before, TOLERANCE)


def rotate_geometry(step):
    obj = step.one
    others = [each for each in step.objects if each != obj]
    before, rest = world_vertices(obj), shapes(others)
    action = api.rotate_meshes if step.rng.random() < 0.5 else api.rotate_data
    action([obj], step.axis, step.angle, make_single_user=True)
    close(world_vertices(obj), under(reference(step.axis, step.angle), before), TOLERANCE)
    close(shapes(others), rest, 1e-6)


def move_origin(step):
    """Keyframes would put an origin back. If all meshes have some, this adds another mesh."""
    still = [obj for obj in step.objects if obj.type == "MESH" and not obj.animation_data]
    obj = step.pick(still or [posed(cube(parent=step.any), step.rng)])
    objects = list(bpy.context.scene.objects)
    before, local_axis = shapes(objects), step.rng.choice(list("XYZ")).item()
    assert api.origin_to_axis([obj], step.axis, local_axis, make_single_user=True).rotated
    close(shapes(objects), before, TOLERANCE)
    start = world(obj)
    obj.rotation_euler["XYZ".index(local_axis)] += step.angle
    close(world(obj), reference(step.axis, step.angle) @ start, TOLERANCE)


def pose_bones(step):
    """On a rig that rides on one of the objects."""
    rig, name = chain(step.rng), NAMES[step.rng.integers(len(NAMES))]
    rig.parent = step.any
    assert api.bone_to_axis(rig, name, step.axis).rotated
    before = poses(rig, [name])
    close(before[0, :3, 3], step.axis.pivot, TOLERANCE)
    api.rotate_bones(rig, [name], step.axis, step.angle)
    close(poses(rig, [name]), reference(step.axis, step.angle) @ before, TOLERANCE)


ACTIONS = [
    move_origin,
    pose_bones,
    rotate,
    rotate_whole_animation,
    align,
    copy,
    key,
    add_hinge,
    add_hinge,
    swing,
    drive,
    rotate_geometry,
]


def random_hierarchy(rng):
    objects = []
    for _ in range(4):
        parent = objects[rng.integers(len(objects))] if objects and rng.random() < 0.6 else None
        obj = posed(cube(parent=parent), rng, rng.choice(MODES))
        obj.scale = rng.uniform(0.7, 1.3) * rng.choice([-1, 1], 3)
        objects.append(key_poses(obj, rng) if rng.random() < 0.5 else obj)


@pytest.mark.parametrize("seed", range(30))
def test_each_action_is_right_on_the_results_of_the_others(seed, tmp_path):
    rng = np.random.default_rng(seed)
    random_hierarchy(rng)
    for action in rng.permutation(ACTIONS):
        go_to(rng.choice([1, 4.5, 12]))
        action(Step(rng))
        if rng.random() < 0.2:
            reload(tmp_path / "chained.blend")


def complicate(step):
    """Give one mesh a complication. It refers only to older meshes, so that there is no cycle."""
    meshes = [obj for obj in step.objects if obj.type == "MESH" and "." not in obj.name]
    first, second = sorted(step.rng.choice(len(meshes), 2, replace=False))
    step.pick(COMPLICATIONS)(meshes[second], meshes[first])


def try_action(action, step):
    """Run the action on some whole families, and return whether it ran or was refused."""
    roots = [obj for obj in step.objects if not obj.parent]
    chosen = [root for root in roots if step.rng.random() < 0.4] or [step.root()]
    objects = [obj for root in chosen for obj in family(root)]
    before = promise.played(step.objects, [1, 7])
    try:
        outcome = action(objects, step.axis, step.angle)
    except core.RotationError:
        assert promise.error_of(before, promise.played(step.objects, [1, 7])) == 0
        return False
    outcome.check()
    return outcome.ran


@pytest.mark.parametrize("seed", range(12))
def test_among_complications_each_action_is_right_or_warns(seed, scene):
    rng = np.random.default_rng(seed)
    scene.frame_end = promise.FRAMES[-1]
    key_poses(posed(cube("A"), rng), rng)
    posed(cube("B"), rng)
    posed(cube("C", parent=bpy.data.objects["B"]), rng)
    posed(cube("D"), rng)
    for action in rng.permutation(promise.ACTIONS):
        go_to(rng.choice([1, 4, 12]))
        complicate(Step(rng))
        if not any(try_action(action, Step(rng)) for _ in range(3)):
            # The action has refused what it was given, so give it a part that it must accept.
            part = posed(cube("Spare.000"), rng)
            outcome = action([part], Step(rng).axis, 1.0)
            outcome.check()
            assert outcome.ran
