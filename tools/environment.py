"""Run Python in one of the project's environments, creating it first if need be.

    python3 -m tools.environment 4.5 -m pytest

Needs only the standard library. Environments are about 1 GB each, so checkouts share them, under
$ROTATE_AXIS_ANGLE_CACHE or else the user's cache folder.
"""

from __future__ import annotations

import ctypes
import errno
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CACHE = Path(
    os.environ.get("ROTATE_AXIS_ANGLE_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rotate-axis-angle")
)

_TESTING = [
    "pytest>=8,<10",
    "scipy",
    "mpmath",
    "pillow",
    "setuptools>=77",
    "pip",
    "example-robot-data==6.0.0",  # See robots.py.
]
_BLENDERS = {
    # Each with the numpy that ships in that release of Blender.
    "5.2": ("3.13", ["bpy==5.2.4", "numpy>=2,<3", *_TESTING]),
    "4.5": ("3.11", ["bpy==4.5.18", "numpy==1.26.4", *_TESTING]),
    "4.2": ("3.11", ["bpy==4.2.23", "numpy==1.24.3", *_TESTING]),
}
_LINT = ["ruff==0.17.8", "mypy==2.5.0", "fake-bpy-module-5.2==20260730", "numpy==2.5.5", "pillow"]
_ENVIRONMENTS = {**_BLENDERS, "lint": ("3.13", _LINT)}

_LIBRARIES = {
    "libX11.so.6": "libx11-6",
    "libXi.so.6": "libxi6",
    "libXfixes.so.3": "libxfixes3",
    "libXrender.so.1": "libxrender1",
    "libXext.so.6": "libxext6",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libSM.so.6": "libsm6",
    "libICE.so.6": "libice6",
    "libGL.so.1": "libgl1",
}


def find_python(version: str) -> list[str] | None:
    """The command of an interpreter. A pyenv shim can be on the path and fail, so each is tried."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(map(str, pyenv.glob(f"versions/{version}.*/bin/python")), reverse=True)
    commands = [[sys.executable], [f"python{version}"], ["py", f"-{version}"]]
    for command in commands + [[path] for path in installed]:
        if shutil.which(command[0]):
            answer = subprocess.run([*command, "--version"], capture_output=True, text=True)
            if answer.stdout.startswith(f"Python {version}."):
                return command
    return None


def require_libraries() -> None:
    missing = []
    for library, package in _LIBRARIES.items() if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    if missing:
        sys.exit(
            "Blender needs system libraries that are missing. On Debian or Ubuntu:\n"
            f"    sudo apt-get install {' '.join(missing)}"
        )


@contextmanager
def reserved(name: str) -> Iterator[Path]:
    """A folder of the cache that no other run sets up meanwhile."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        _wait_for(lock.fileno())
        yield CACHE / name


def _wait_for(file: int) -> None:
    """Lock a file until it is closed."""
    if sys.platform == "win32":
        import msvcrt

        while True:
            try:
                msvcrt.locking(file, msvcrt.LK_LOCK, 1)
                break
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # Which only means that ten seconds have passed.
                    raise
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX)


def prepare(folder: Path) -> Path:
    """The environment's interpreter."""
    version, packages = _ENVIRONMENTS[folder.name]
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    stamp = folder / "installed.txt"
    if python.exists() and stamp.exists() and stamp.read_text().split() == packages:
        return python

    base = find_python(version)
    if base is None:
        sys.exit(
            f'The "{folder.name}" environment needs Python {version}, which was not found. '
            f"Install it so that python{version} is on the path, or: pyenv install {version}"
        )
    print(f"Setting up {folder} (once)", flush=True)
    if subprocess.run([*base, "-m", "venv", "--clear", str(folder)]).returncode:
        sys.exit(f"Python's venv module failed. On Debian or Ubuntu, install python{version}-venv")
    if subprocess.run([str(python), "-m", "pip", "install", "--quiet", *packages]).returncode:
        sys.exit(f"pip could not install {' '.join(packages)}; its reason is above")
    stamp.write_text("\n".join(packages))
    return python


def main(name: str, *arguments: str) -> None:
    if name == "newest":
        name = next((key for key, (python, _) in _BLENDERS.items() if find_python(python)), "4.5")
    if name not in _ENVIRONMENTS:
        sys.exit(f'There is no environment "{name}"; choose from {", ".join(_ENVIRONMENTS)}')
    if name in _BLENDERS:
        require_libraries()
    with reserved(name) as folder:
        python = str(prepare(folder))
    sys.exit(subprocess.run([python, *arguments]).returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
