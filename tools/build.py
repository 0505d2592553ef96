"""Write the extension's zip: `python -m tools.build`, with nothing but Python 3.9 or later."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_PACKAGE = ROOT / "rotate_axis_angle"
_MANIFEST = ROOT / "blender_manifest.toml"

# How the zip format marks an ordinary Unix file that everyone may read.
_UNIX = 3
_PLAIN_FILE_MODE = 0o100644


def _contents() -> dict[str, Path]:
    """Return the source of each file in the zip. Blender wants the manifest beside __init__.py."""
    files = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*.py")}
    return {**files, _MANIFEST.name: _MANIFEST, "LICENSE": ROOT / "LICENSE"}


def build(destination: Path) -> Path:
    """Write the zip into a folder, in place of older ones, and return its path.

    Every system writes the same bytes.
    """
    (version,) = re.findall(r'^version = "(.+)"', _MANIFEST.read_text("utf-8"), re.MULTILINE)
    destination.mkdir(parents=True, exist_ok=True)
    for old in destination.glob(f"{_PACKAGE.name}-*.zip"):
        old.unlink()

    path = destination / f"{_PACKAGE.name}-{version}.zip"
    # The zip is not compressed, because the compressed bytes depend on the system's zlib.
    with zipfile.ZipFile(path, "w", zipfile.ZIP_STORED) as archive:
        for name, source in sorted(_contents().items()):
            entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system = _UNIX
            entry.external_attr = _PLAIN_FILE_MODE << 16
            # Git may check text out with Windows line endings.
            archive.writestr(entry, source.read_bytes().replace(b"\r\n", b"\n"))
    return path


if __name__ == "__main__":
    print(f"Wrote {build(ROOT / 'dist')}")
