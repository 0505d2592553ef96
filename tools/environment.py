"""Run Python in one of the project's environments, and create that first if it is missing.

    python3 -m tools.environment 4.5 -m pytest

This needs only the standard library. An environment takes about 1.5 GB, so all checkouts share
them. They are in $ROTATE_AXIS_ANGLE_CACHE, or else in the user's cache folder.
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
    # The Python version and the packages. Each has the numpy that ships in that release of Blender.
    "5.2": ("3.13", ["bpy==5.2.4", "numpy>=2,<3", *_TESTING]),
    "4.5": ("3.11", ["bpy==4.5.18", "numpy==1.26.4", *_TESTING]),
    "4.2": ("3.11", ["bpy==4.2.23", "numpy==1.24.3", *_TESTING]),
}
_LINT = ["ruff==0.17.8", "mypy==2.5.0", "fake-bpy-module-5.2==20260730", "numpy==2.5.5", "pillow"]
_ENVIRONMENTS = {**_BLENDERS, "lint": ("3.13", _LINT)}

# The system libraries that the bpy wheel links to on Linux, and their Debian packages.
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
    """Return the command that starts this version of Python, or None if there is none.

    Each candidate is really run, because a pyenv shim can be on the path and still fail.
    """
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = sorted(map(str, pyenv.glob(f"versions/{version}.*/bin/python")), reverse=True)
    commands = [[sys.executable], [f"python{version}"], ["py", f"-{version}"]]
    commands += [[path] for path in installed]
    for command in commands:
        if shutil.which(command[0]):
            answer = subprocess.run([*command, "--version"], capture_output=True, text=True)
            if answer.stdout.startswith(f"Python {version}."):
                return command
    return None


def require_libraries() -> None:
    """Exit with advice if a system library that Blender needs is missing."""
    if sys.platform != "linux":
        return
    missing = []
    for library, package in _LIBRARIES.items():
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
    """Give a folder of the cache to a `with` block. Other processes wait until the block ends."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{name}.lock").open("w") as lock:
        _lock(lock.fileno())
        yield CACHE / name


def _lock(file: int) -> None:
    """Wait for the lock on a file descriptor, and hold it until the file is closed."""
    if sys.platform == "win32":
        import msvcrt

        while True:
            try:
                msvcrt.locking(file, msvcrt.LK_LOCK, 1)
                break
            except OSError as error:
                # Windows gives up after ten seconds with EDEADLOCK. Then try again.
                if error.errno != errno.EDEADLOCK:
                    raise
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX)


def prepare(folder: Path) -> Path:
    """Return the environment's Python. It is set up anew if its list of packages has changed."""
    version, packages = _ENVIRONMENTS[folder.name]
    python = folder / "bin/python"
    if sys.platform == "win32":
        python = folder / "Scripts/python.exe"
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


def newest_release() -> str:
    """Return the newest Blender release whose version of Python is installed."""
    for release, (python_version, _) in _BLENDERS.items():
        if find_python(python_version):
            return release
    return "4.5"  # `prepare` then says which Python to install.


def main(name: str, *arguments: str) -> None:
    """Run the named environment's Python with these arguments, and exit with its status."""
    if name == "newest":
        name = newest_release()
    if name not in _ENVIRONMENTS:
        sys.exit(f'There is no environment "{name}"; choose from {", ".join(_ENVIRONMENTS)}')
    if name in _BLENDERS:
        require_libraries()
    with reserved(name) as folder:
        python = str(prepare(folder))
    sys.exit(subprocess.run([python, *arguments]).returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
