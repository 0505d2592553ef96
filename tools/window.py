"""Run scenarios from tests/gui in a real Blender window, with the zip installed.

Uses the Blender that $BLENDER names, or sets up Debian's in a tree of its own, which needs root.
Either way it runs on a virtual screen, whose frame buffer gives the screenshots.
"""

import os
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from .build import ROOT, build
from .environment import reserved
from .robots import ROBOTS, load_robot

WIDTH, HEIGHT = 1400, 900
_PACKAGES = "blender,python3-numpy,libgl1-mesa-dri,libglx-mesa0,libegl1,xvfb,xauth"
_FILM_SIZE = (980, 630)
_TIME_LIMIT = 2400
_ROBOT_POSES = {"so100": {"shoulder_lift": 1.3, "elbow_flex": -1.2, "gripper": 0.5}}
"""Joint angles in radians for the window tests. With all of them at 0, the arm is folded up."""
_OWN_BLENDER = "Or name your own: make test-gui BLENDER=/path/to/blender"


def debian_tree() -> Path:
    """Return a tree of Debian 13 with Blender in it. The Blender of Debian 12 is too old."""
    if sys.platform != "linux":
        sys.exit("The window tests need Linux, for its virtual screen; run them there")
    if os.geteuid() != 0:
        sys.exit(f"Setting up a Blender needs root. {_OWN_BLENDER}")
    with reserved("debian-13") as tree:
        if not (tree / "ready").exists():
            if not shutil.which("mmdebstrap"):
                sys.exit(f"Setting up a Blender needs mmdebstrap; install it. {_OWN_BLENDER}")
            print(f"Setting up {tree} (once)", flush=True)
            shutil.rmtree(tree, ignore_errors=True)
            options = ["--quiet", "--variant=apt", f"--include={_PACKAGES}"]
            if subprocess.run(["mmdebstrap", *options, "trixie", str(tree)]).returncode:
                sys.exit(f"mmdebstrap failed; its reason is above. {_OWN_BLENDER}")
            (tree / "ready").touch()
    return tree


def picture_from_frame_buffer(path: Path) -> Image.Image:
    """Read the X Window Dump that Xvfb keeps. Blender's own screenshots come out black there."""
    data = path.read_bytes()
    header = struct.unpack(">25I", data[:100])
    start, size, stride = header[0] + 12 * header[19], (header[4], header[5]), header[12]
    return Image.frombuffer("RGB", size, data[start:], "raw", "BGRX", stride, 1)


def save_pictures(dumps: Path, pictures: Path) -> None:
    """Write a PNG of each screenshot, and a GIF of each folder of them."""
    for dump in dumps.glob("*.xwd"):
        picture = picture_from_frame_buffer(dump)
        if dump.with_suffix(".box").exists():
            left, top, right, bottom = map(int, dump.with_suffix(".box").read_text().split())
            picture = picture.crop((left, top, right, bottom))
        picture.save(pictures / f"{dump.stem}.png", optimize=True)
    for film in dumps.glob("*.film"):
        shots = [picture_from_frame_buffer(dump) for dump in sorted(film.glob("*.xwd"))]
        shots = [shot.resize(_FILM_SIZE, Image.Resampling.LANCZOS) for shot in shots]
        # With one palette and no dithering, only what moves has to be stored.
        sheet = Image.new("RGB", (_FILM_SIZE[0], 8 * _FILM_SIZE[1]))
        for i in range(8):
            sheet.paste(shots[i * len(shots) // 8], (0, i * _FILM_SIZE[1]))
        colors = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
        first, *rest = (shot.quantize(palette=colors, dither=Image.Dither.NONE) for shot in shots)
        first.save(
            pictures / f"{film.stem}.gif", save_all=True, append_images=rest, duration=100, loop=0
        )


def run(files: str, pictures: Path, *names: str) -> None:
    """Run the tests in these files, or those named, and exit with a message unless all pass."""
    blender = os.environ.get("BLENDER")
    if blender and not shutil.which(blender):
        sys.exit(f"BLENDER is {blender}, which is not a program; give the path of Blender's")
    if blender and not shutil.which("xvfb-run"):
        sys.exit("The virtual screen is missing. On Debian or Ubuntu, install xvfb and xauth")
    tree = Path("/") if blender else debian_tree()

    with tempfile.TemporaryDirectory(dir=tree / "tmp") as folder:
        work = Path(folder)
        inside = "/" / work.relative_to(tree)
        build(work)
        shutil.copytree(ROOT / "tests" / "gui", work / "gui")
        (work / "robots").mkdir()
        for name in ROBOTS:
            load_robot(name, _ROBOT_POSES.get(name)).save(work / "robots" / f"{name}.npz")
        if samples := os.environ.get("ROTATE_AXIS_ANGLE_SAMPLES"):
            shutil.copytree(samples, work / "samples", copy_function=shutil.copyfile)
        screen = f"-screen 0 {WIDTH}x{HEIGHT}x24 -nocursor -fbdir {inside}"
        command = [
            *([] if blender else ["chroot", str(tree)]),
            *("env", f"BLENDER_USER_RESOURCES={inside}/profile"),
            "PATH=/usr/bin:/bin:" + os.environ["PATH"],
            *("xvfb-run", "-a", "-s", screen, "timeout", str(_TIME_LIMIT), blender or "blender"),
            *f"--factory-startup --enable-event-simulate -p 0 0 {WIDTH} {HEIGHT}".split(),
            *("--python", f"{inside}/gui/driver.py", "--", files, *names),
        ]
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        print(done.stdout)
        pictures.mkdir(parents=True, exist_ok=True)
        save_pictures(work, pictures)

    if "Traceback" in done.stdout:
        sys.exit("Failed: Blender printed a traceback")
    if done.returncode or " passed, 0 failed" not in done.stdout or "\n0 passed" in done.stdout:
        sys.exit(f"Failed: Blender did not finish cleanly (exit status {done.returncode})")


if __name__ == "__main__":
    run(sys.argv[1], ROOT / sys.argv[2], *sys.argv[3:])
