"""Write the extension's zip: `python -m tools.build`, with nothing but Python 3.9 or later."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_PACKAGE = ROOT / "rotate_axis_angle"
_MANIFEST = ROOT / "blender_manifest.toml"


def _contents() -> dict[str, Path]:
    """Each name in the zip, and its source. Blender wants the manifest beside __init__.py."""
    files = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*.py")}
    return {**files, _MANIFEST.name: _MANIFEST, "LICENSE": ROOT / "LICENSE"}


def build(destination: Path) -> Path:
    """Write the one zip in `destination`, and return it. Every system writes the same bytes."""
    (version,) = re.findall(r'^version = "(.+)"', _MANIFEST.read_text("utf-8"), re.MULTILINE)
    destination.mkdir(parents=True, exist_ok=True)
    for old in destination.glob(f"{_PACKAGE.name}-*.zip"):
        old.unlink()

    path = destination / f"{_PACKAGE.name}-{version}.zip"
    # Not compressed, since the result of that depends on the system's zlib.
    with zipfile.ZipFile(path, "w", zipfile.ZIP_STORED) as archive:
        for name, source in sorted(_contents().items()):
            entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # A plain Unix file.
            # Git may check text out with Windows line ends.
            archive.writestr(entry, source.read_bytes().replace(b"\r\n", b"\n"))
    return path


if __name__ == "__main__":
    print(f"Wrote {build(ROOT / 'dist')}")
