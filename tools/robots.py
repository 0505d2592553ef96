"""Real robots with known joints, for the tests and the scorer.

They come from the PyPI package `example-robot-data`, which only the development environments
install. The meshes are their makers' STL files, and the true joints are read from their URDF files.
Nothing here uses the add-on, so it can serve as an independent reference.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import Any, Self
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

ROBOTS = {
    "so100": "so_arm_description/urdf/so100.urdf",  # An arm with 6 joints.
    "solo12": "solo_description/robots/solo12.urdf",  # A robot with four legs and 12 joints.
    "allegro": "allegro_hand_description/urdf/allegro_right_hand.urdf",  # A hand with 16 joints.
}

_JOINT_ARRAYS = ("parent", "child", "point", "direction")
_MESH_PREFIX = "package://example-robot-data/robots/"
_STL_HEADER_BYTES = 84
_STL_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


@dataclass
class Part:
    """One rigid part, as a mesh in world space. The unit is the meter."""

    name: str
    vertices: Floats
    triangles: Ints


@dataclass
class Joint:
    """A revolute joint, with the indices of its two parts and its line in world space."""

    name: str
    parent: int
    child: int
    point: Floats
    direction: Floats


@dataclass
class Mechanism:
    """Rigid parts and the joints between them. The first part is the base."""

    parts: list[Part]
    joints: list[Joint]
    other_pairs: set[frozenset[int]] = field(default_factory=set)
    """The indices of parts that are joined in another way, such as by a slider or in a loop."""

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any]) -> Self:
        """Return the mechanism in an .npz file, as `save` writes it."""
        parts = []
        for index, name in enumerate(arrays["links"].tolist()):
            vertices = arrays[f"vertices_{index}"].astype(np.float64)
            parts.append(Part(name, vertices, arrays[f"triangles_{index}"].astype(np.intp)))
        columns = [arrays[name] for name in ("joints", *_JOINT_ARRAYS)]
        joints = [Joint(*row) for row in zip(*columns, strict=True)]
        other_pairs = {frozenset(pair.tolist()) for pair in arrays.get("other_pairs", [])}
        return cls(parts, joints, other_pairs)

    def save(self, path: Path) -> None:
        """Write the arrays that the window tests and the scorer read, as an .npz file."""
        arrays = {
            "links": np.array([part.name for part in self.parts]),
            "joints": np.array([joint.name for joint in self.joints]),
        }
        for name in _JOINT_ARRAYS:
            arrays[name] = np.array([getattr(joint, name) for joint in self.joints])
        arrays["other_pairs"] = np.array([sorted(pair) for pair in self.other_pairs])
        for index, part in enumerate(self.parts):
            arrays[f"vertices_{index}"] = part.vertices
            arrays[f"triangles_{index}"] = part.triangles
        np.savez(path, **arrays)  # type: ignore[arg-type]


def robots_folder() -> Path:
    """Return the installed package's folder of robots."""
    package = metadata.distribution("example-robot-data")
    return Path(str(package.locate_file("cmeel.prefix/share/example-robot-data/robots")))


def read_stl(path: Path) -> tuple[Floats, Ints]:
    """Return the vertices and triangles of a binary STL. Equal corners become one vertex."""
    corners = np.fromfile(path, _STL_TRIANGLE, offset=_STL_HEADER_BYTES)["corners"]
    vertices, indices = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)
    triangles = indices.reshape(-1, 3).astype(np.intp)
    has_three_vertices = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return vertices.astype(np.float64), triangles[has_three_vertices]


def load_robot(
    name: str, angles: Mapping[str, float] | None = None, world: Floats | None = None
) -> Mechanism:
    """Return one of the `ROBOTS`. Links that are fixed to each other make one part.

    `angles` gives joints an angle in radians, by their name. The others are at 0. `world` is the
    4x4 world matrix of the base.
    """
    urdf = _read_urdf(name)
    links = {link.attrib["name"]: link for link in urdf.findall("link")}
    joints = urdf.findall("joint")
    (base,) = links.keys() - {_link_name(joint, "child") for joint in joints}
    robot = Mechanism([_empty_part(base)], [])

    def add_link(link_name: str, link_world: Floats, part_index: int) -> None:
        """Add the link's meshes to a part, and then all the links below it."""
        for visual in links[link_name].findall("visual"):
            _add_visual(robot.parts[part_index], visual, link_world)
        for joint in joints:
            if _link_name(joint, "parent") != link_name:
                continue
            child_name = _link_name(joint, "child")
            joint_world = link_world @ _origin_matrix(joint)
            if joint.attrib["type"] == "fixed":
                add_link(child_name, joint_world, part_index)
                continue

            joint_name = joint.attrib["name"]
            local_axis = _vector(joint.find("axis"), "xyz", default="1 0 0")
            direction = joint_world[:3, :3] @ local_axis / np.linalg.norm(local_axis)
            child_index = len(robot.parts)
            robot.parts.append(_empty_part(child_name))
            robot.joints.append(
                Joint(joint_name, part_index, child_index, joint_world[:3, 3], direction)
            )
            angle = (angles or {}).get(joint_name, 0.0)
            add_link(child_name, joint_world @ _rotation(local_axis, angle), child_index)

    if world is None:
        world = np.eye(4)
    add_link(base, world, 0)
    return robot


def load_posed_robot(name: str, seed: int) -> Mechanism:
    """Return one of the `ROBOTS`, tilted at random and with each joint at a random angle."""
    rng = np.random.default_rng(seed)
    angles = {}
    for joint in _read_urdf(name).findall("joint"):
        limit = joint.find("limit")
        if limit is not None:
            # Stay in the middle half of the range, because parts collide near its ends.
            lower = max(float(limit.attrib["lower"]), -np.pi)
            upper = min(float(limit.attrib["upper"]), np.pi)
            angles[joint.attrib["name"]] = lower + rng.uniform(0.25, 0.75) * (upper - lower)
    return load_robot(name, angles, _rotation(rng.normal(size=3), rng.uniform(0, np.pi)))


def _read_urdf(name: str) -> Element:
    return ElementTree.parse(robots_folder() / ROBOTS[name]).getroot()


def _empty_part(name: str) -> Part:
    return Part(name, np.empty((0, 3)), np.empty((0, 3), np.intp))


def _add_visual(part: Part, visual: Element, link_world: Floats) -> None:
    """Add the mesh of a URDF <visual> to the part."""
    (mesh,) = visual.findall("geometry/mesh")
    path = robots_folder() / mesh.attrib["filename"].removeprefix(_MESH_PREFIX)
    vertices, triangles = read_stl(path)
    vertices = vertices * _vector(mesh, "scale", default="1 1 1")
    world = link_world @ _origin_matrix(visual)
    part.triangles = np.concatenate([part.triangles, triangles + len(part.vertices)])
    part.vertices = np.concatenate([part.vertices, vertices @ world[:3, :3].T + world[:3, 3]])


def _link_name(joint: Element, role: str) -> str:
    """Return the name of the joint's "parent" or "child" link."""
    (link,) = joint.findall(role)
    return link.attrib["link"]


def _vector(element: Element | None, attribute: str, default: str) -> Floats:
    """Return the three numbers of an attribute. URDF allows it and its element to be left out."""
    text = default
    if element is not None:
        text = element.get(attribute, default)
    return np.array(text.split(), np.float64)


def _origin_matrix(element: Element) -> Floats:
    """Return the 4x4 matrix of the element's <origin>."""
    origin = element.find("origin")
    roll, pitch, yaw = _vector(origin, "rpy", default="0 0 0")
    x, y, z = np.eye(3)
    matrix = _rotation(z, yaw) @ _rotation(y, pitch) @ _rotation(x, roll)
    matrix[:3, 3] = _vector(origin, "xyz", default="0 0 0")
    return matrix


def _rotation(direction: Floats, angle: float) -> Floats:
    """Return the 4x4 matrix of a rotation about a direction, by Rodrigues' formula."""
    unit = direction / np.linalg.norm(direction)
    matrix = np.eye(4)
    matrix[:3, :3] = (
        np.cos(angle) * np.eye(3)
        + np.sin(angle) * np.cross(np.eye(3), unit)
        + (1 - np.cos(angle)) * np.outer(unit, unit)
    )
    return matrix
