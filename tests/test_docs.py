"""The manual's examples run, its links work, and it lists the public names as they are."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import bpy
import pytest

from rotate_axis_angle import api, core
from tools.build import build

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCRIPTING = (ROOT / "docs/scripting.md").read_text()

RUNNER = """
import os, sys
os.environ["BLENDER_USER_RESOURCES"] = os.getcwd()
import bpy
archive, root, *examples = sys.argv[1:]
sys.path.append(root)
bpy.ops.extensions.package_install_files(
    filepath=archive, repo="user_default", enable_on_install=True
)
try:
    os.mkdir("parts")
    bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("parts/part.blend"))
    for example in examples:
        bpy.ops.wm.read_homefile(use_factory_startup=True)
        exec(example, {})
    bpy.ops.wm.open_mainfile(filepath=os.path.abspath("upright/part.blend"))
    assert tuple(bpy.data.meshes["Cube"].vertices[0].co) == (1, -1, 1)
finally:
    bpy.ops.preferences.addon_disable(module="bl_ext.user_default.rotate_axis_angle")
"""


def test_every_example_runs(tmp_path):
    examples = [
        code
        for page in PAGES
        for code in re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
    ]
    command = [sys.executable, "-c", RUNNER, build(tmp_path), ROOT, *examples]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "part.blend turned 1 skipped 2" in done.stdout


def test_links():
    links = [
        (page, link) for page in PAGES for link in re.findall(r"\]\(([^)]+)\)", page.read_text())
    ]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def call_text(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    return f"{name}({', '.join(str(p.replace(annotation=p.empty)) for p in parameters)})"


def test_the_public_functions_are_those_documented():
    functions = {name: getattr(module, name) for module in (api, core) for name in module.__all__}
    functions = {
        name: f for name, f in functions.items() if inspect.isfunction(f) or f is core.Axis
    }
    for name, method in inspect.getmembers(core.Axis, inspect.isroutine):
        if not name.startswith("_"):
            functions[f"Axis.{name}"] = method
    documented = set(re.findall(r"^\| `([\w.]+\(.*?\))` \|", SCRIPTING, re.M))
    assert {call_text(*item) for item in functions.items()} == documented


@pytest.mark.usefixtures("panel")
def test_the_public_operators_take_the_arguments_documented():
    table = SCRIPTING.partition("| operator | arguments |")[2].partition("\n\n")[0]
    rows = dict(re.findall(r"^\| `(\w+)` \| (.*) \|$", table, re.M))
    rows["dial"] = rows["rotate"]
    for name, text in rows.items():
        expected = {"rna_type", *re.findall(r"`([a-z_]+)`", text)}
        if "axis arguments" in text:
            expected |= {"axis", "pivot", "orientation", "pivot_point", "exact"}
        properties = getattr(bpy.ops.rotate_axis_angle, name).get_rna_type().properties
        assert set(properties.keys()) - {"typed", "loose"} == expected, name
