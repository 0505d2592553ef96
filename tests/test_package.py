"""The package as a whole: its layers, its registration, and the ways to install it."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

import bpy

import rotate_axis_angle
from tools.build import build

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "rotate_axis_angle"
LAYERS = ["core", "scene", "api", "operators", "ui", "__init__"]


def run_python(code, folder, **options):
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, **options
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def imports(path, nodes):
    """The outside packages that these statements import, and the package's own modules."""
    outside, own = set(), set()
    for node in nodes:
        if isinstance(node, ast.Import):
            outside |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            outside.add(node.module.split(".")[0])
        elif isinstance(node, ast.ImportFrom):
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                places = [
                    base / alias.name,
                    base / alias.name / "__init__",
                    base,
                    base / "__init__",
                ]
                files = [place.with_suffix(".py") for place in places]
                own.add(module_name(next(file for file in files if file.exists())))
    return outside, own


def all_imports():
    return {
        module_name(path): imports(path, ast.walk(ast.parse(path.read_text("utf-8"))))
        for path in PACKAGE.rglob("*.py")
    }


def test_imports_point_one_way():
    def rank(module):
        return LAYERS.index(module.split(".")[0])

    found = all_imports()
    assert "core.rotation" in found["scene.transforms.channel_solver"][1]
    for module, (outside, own) in found.items():
        assert all(rank(other) <= rank(module) for other in own), module
        blender = {"bpy", "bpy_extras", "bmesh", "mathutils", "gpu", "gpu_extras", "blf"}
        allowed = {"numpy"} | (blender if rank(module) else set())
        assert outside - sys.stdlib_module_names <= allowed, module


def test_the_paper_stands_on_none_of_the_core_s_folders():
    for module, (_, own) in all_imports().items():
        if module.startswith("core.") and module.count(".") == 1:
            assert all(other.count(".") == 1 for other in own), module


def test_no_files_import_each_other():
    graph = {module: own for module, (_, own) in all_imports().items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_no_folders_import_each_other():
    graph = {}
    for module, (_, own) in all_imports().items():
        folder = module.rpartition(".")[0]
        others = {other.rpartition(".")[0] for other in own} - {folder}
        # A layer's `__init__` registers the classes of its folders, which build on its files.
        if not module.endswith("__init__"):
            graph.setdefault(folder, set()).update(others)
    assert "scene.transforms" in graph["scene.animation"]
    assert "ui" in graph["ui.viewport"]
    TopologicalSorter(graph).prepare()  # Raises CycleError, which names the folders.


def test_one_module_knows_the_blender_release():
    found = [
        path.name for path in PACKAGE.rglob("*.py") if "app.version" in path.read_text("utf-8")
    ]
    assert found == ["compat.py"]


def test_nothing_reads_the_members_that_spoil_the_context():
    """In Blender 4.2, reading either one leaves a pointer to the scene in `bpy.context`.

    Once another file is opened, a glTF export or import writes through that pointer and can crash.
    The scene's `tool_settings` and the view layer's `active_layer_collection` are safe.
    """
    unsafe = re.compile(r"context(\(\))?\.(tool_settings|layer_collection|copy)\b")
    paths = [*PACKAGE.rglob("*.py"), *ROOT.glob("tests/**/*.py"), *ROOT.glob("tools/*.py")]
    assert [path.name for path in paths if unsafe.search(path.read_text("utf-8"))] == []


def test_versions_agree():
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert manifest["version"] == project["version"]


def test_disabling_leaves_nothing_behind(scene):
    def traces():
        handlers = [getattr(bpy.app.handlers, name) for name in dir(bpy.app.handlers)]
        menus = [bpy.types.VIEW3D_MT_transform_object, bpy.types.VIEW3D_MT_transform]
        return (
            set(dir(bpy.types)),
            set(dir(bpy.ops.rotate_axis_angle)),
            set(bpy.types.Scene.bl_rna.properties.keys()),
            [len(handler) for handler in handlers if isinstance(handler, list)],
            [len(menu._dyn_ui_initialize()) for menu in menus],
        )

    before = traces()
    for _ in range(2):
        rotate_axis_angle.register()
        during = traces()
        rotate_axis_angle.unregister()
        assert during != before
        assert traces() == before


def test_blender_s_validator_accepts_the_zip(tmp_path):
    scripts = next(Path(sysconfig.get_path("platlib")).glob("bpy/*/scripts"))
    tool = scripts / "addons_core/bl_pkg/cli/blender_ext.py"
    # On its own, the validator checks tags only against a list that it is given.
    tags = scripts / "modules/_bpy_internal/extensions/tags.py"
    command = [sys.executable, tool, "validate", "--valid-tags", tags, build(tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_bare_python_builds_the_same_bytes_from_a_windows_checkout(tmp_path):
    for source in (*PACKAGE.rglob("*.py"), *ROOT.glob("tools/*.py"), *ROOT.glob("[Lb]*")):
        if source.is_file():
            copy = tmp_path / source.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(b"\r\n".join(source.read_bytes().split(b"\n")))
    ast.parse((ROOT / "tools/build.py").read_text("utf-8"), feature_version=(3, 9))
    subprocess.run([sys.executable, "-S", "-m", "tools.build"], cwd=tmp_path, check=True)
    (archive,) = tmp_path.glob("dist/*.zip")
    assert archive.read_bytes() == build(tmp_path / "here").read_bytes()


def test_the_zip_installs_and_rotates(tmp_path):
    archive = build(tmp_path)
    assert not [name for name in zipfile.ZipFile(archive).namelist() if "pycache" in name]
    output = run_python(
        f"""
import math, os
os.environ["BLENDER_USER_RESOURCES"] = os.getcwd()
import bpy
name = "bl_ext.user_default.rotate_axis_angle"
bpy.ops.extensions.package_install_files(
    filepath={str(archive)!r}, repo="user_default", enable_on_install=True
)
from bl_ext.user_default.rotate_axis_angle import api, core
cube = bpy.context.object
bpy.ops.rotate_axis_angle.rotate(angle=math.pi / 2, pivot=(1, 0, 0))
api.rotate_objects([cube], core.Axis((1, 0, 0)), math.pi / 2)
bpy.ops.preferences.addon_disable(module=name)
print("at", *cube.location)
""",
        tmp_path,
        timeout=120,
    )
    assert "at 1.0 0.0 -1.0" in output


def test_pip_installs_the_same_package_and_core_needs_no_blender(tmp_path):
    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(PACKAGE, source / PACKAGE.name)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-index", "--target", target, source], check=True)

    def modules(folder):
        return {path.relative_to(folder) for path in folder.rglob("*.py")}

    assert modules(target / PACKAGE.name) == modules(PACKAGE)
    code = """
import sys
sys.modules["bpy"] = sys.modules["mathutils"] = None
from rotate_axis_angle import core
print(core.__file__, *core.Axis((0, 0, 1)).rotate((1, 0, 0), 3.141592653589793))
"""
    assert run_python(code, target).split() == [
        str(target / "rotate_axis_angle/core/__init__.py"),
        *("-1.0", "0.0", "0.0"),
    ]
