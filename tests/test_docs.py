"""The manual's examples run, its links work, and it quotes names and messages as they are."""

import ast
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
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
USERS_PAGES = [page for page in PAGES if "contributing" not in str(page.relative_to(ROOT))]
SCRIPTING = (ROOT / "docs/scripting.md").read_text("utf-8")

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
        for page in USERS_PAGES
        for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
    ]
    command = [sys.executable, "-c", RUNNER, build(tmp_path), ROOT, *examples]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "part.blend rotated 1 skipped 2" in done.stdout


def anchors_of(page):
    """Return the names by which a link can point at the page's headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / (name or page.name)
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page for page in ROOT.glob("docs/*.md") if f"(docs/{page.name}" not in readme] == []


@pytest.fixture(scope="module")
def source_texts():
    """Every string in the add-on that a user could see, which leaves out the docstrings."""
    texts = set()
    for path in (ROOT / "rotate_axis_angle").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
            if is_text and node not in docstrings:
                texts.add(node.value)
    return texts


def test_the_troubleshooting_page_quotes_real_messages(source_texts):
    page = (ROOT / "docs/troubleshooting.md").read_text("utf-8")
    rows = re.findall(r"^\| \*(.+?)\* \|", page, re.M)
    assert len(rows) > 20
    fragments = " … ".join(rows).split(" … ")  # The dots stand for a name or a number.
    everything = "\n".join(source_texts)
    assert [fragment for fragment in fragments if fragment not in everything] == []


def test_the_labels_in_bold_are_those_of_the_interface(source_texts):
    keys_and_icons = {"Shift+Alt+R", "R", "S", "+"}
    labels = source_texts | keys_and_icons | {"Align to Z"}  # That label is made from two texts.
    unknown = []
    for page in USERS_PAGES:
        if page.stem not in ("README", "architecture", "glossary", "mathematics", "measurements"):
            for bold in re.findall(r"\*\*(.+?)\*\*", page.read_text("utf-8"), re.S):
                if " ".join(bold.split()) not in labels:
                    unknown.append(f"{page.name}: {bold}")
    assert unknown == []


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
