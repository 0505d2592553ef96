"""Print what Pick tries on one face of one file, and why it accepts or rejects each fit.

    make explain ARGS="bracket.stl 142"
    make explain ARGS="robot.blend 9488 --object Forearm"
    make explain ARGS="panda.npz 9488 --link 5"

The face is numbered as in the evaluated mesh. Lengths and vectors are in the mesh's own space, and
the angles in the reasons are in radians.
"""

import argparse
import math
import os
import sys
from pathlib import Path

import bpy
import numpy as np
from bpy.types import Object

from rotate_axis_angle.core import RotationError
from rotate_axis_angle.core.finders.surfaces.attempts import Attempts
from rotate_axis_angle.core.finders.surfaces.mesh_features import MeshFeatures
from rotate_axis_angle.core.progress import finish
from rotate_axis_angle.scene.finders.pick_surfaces import triangle_at_face

_IMPORTERS = {
    ".stl": bpy.ops.wm.stl_import,
    ".obj": bpy.ops.wm.obj_import,
    ".ply": bpy.ops.wm.ply_import,
    ".glb": bpy.ops.import_scene.gltf,
    ".gltf": bpy.ops.import_scene.gltf,
}


def explain(obj: Object, face_index: int) -> list[str]:
    """Return one line for each step that Pick takes on this face, and then its answer."""
    surface, triangle, _ = triangle_at_face(obj, face_index)
    attempts = Attempts()
    # A new instance remembers no earlier answer, so it takes every step.
    feature = finish(MeshFeatures(surface.points, surface.triangles).search(triangle, attempts))
    lines = [f"{entry.step}: {entry.outcome}" for entry in attempts.entries]
    if feature is None:
        return [*lines, "answer: no axis"]
    return [
        *lines,
        f"answer: {feature.name}, from {feature.triangle_count} triangles",
        f"  direction {feature.direction.round(6)} ±{math.degrees(feature.tolerance):.3f}°",
        f"  pivot {feature.pivot.round(6)}",
        f"  radius {feature.radius:.6g}",
    ]


def load(path: Path, link: int | None) -> None:
    """Replace the scene with the contents of a file."""
    suffix = path.suffix.lower()
    if not path.is_file():
        raise RotationError(f"There is no file {path}")
    if suffix == ".blend":
        bpy.ops.wm.open_mainfile(filepath=str(path), use_scripts=False)
        return
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    if suffix == ".npz":
        _add_arrays(path, link)
    elif suffix in _IMPORTERS:
        _IMPORTERS[suffix](filepath=str(path))
    else:
        raise RotationError(f"Cannot read {path.name}; use .blend, .npz, {', '.join(_IMPORTERS)}")


def _add_arrays(path: Path, link: int | None) -> None:
    """Add the mesh of a part, or of one link of a mechanism, in the scorer's format."""
    ending = ""
    if link is not None:
        ending = f"_{link}"
    with np.load(path) as arrays:
        if f"vertices{ending}" not in arrays:
            raise RotationError(f"{path.name} has no such mesh; use --link only for a mechanism")
        vertices, triangles = arrays[f"vertices{ending}"], arrays[f"triangles{ending}"]
    mesh = bpy.data.meshes.new(path.stem)
    mesh.from_pydata(vertices.tolist(), [], triangles.tolist())
    bpy.data.scenes[0].collection.objects.link(bpy.data.objects.new(path.stem, mesh))


def choose_object(name: str | None) -> Object:
    """Return the mesh object with this name, or the only one."""
    meshes = [obj for obj in bpy.data.objects if obj.type == "MESH"]
    matches = [obj for obj in meshes if name in (None, obj.name)]
    if len(matches) != 1:
        names = ", ".join(obj.name for obj in meshes)
        raise RotationError(f"Name one of the file's mesh objects with --object: {names}")
    return matches[0]


def main() -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("file", type=Path)
    parser.add_argument("face", type=int)
    parser.add_argument("--object", help="the object's name, if the file has several")
    parser.add_argument("--link", type=int, help="the link's number, for a mechanism's .npz file")
    options = parser.parse_args()
    try:
        load(options.file.resolve(), options.link)
        lines = explain(choose_object(options.object), options.face)
    except RotationError as error:
        print(error, file=sys.stderr, flush=True)
        return 1
    print("\n".join(lines), flush=True)
    return 0


if __name__ == "__main__":
    os._exit(main())  # The bpy wheel can hang in a normal exit.
