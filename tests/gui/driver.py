"""Runs inside Blender: installs the zip, then steps through a scenario's tests from a timer.

A test is a generator. Each `yield` lets Blender handle the simulated input and redraw.
"""

import faulthandler
import importlib
import sys
import time
import traceback
from pathlib import Path

import bpy

faulthandler.enable()
sys.path.insert(0, str(Path(__file__).parent))
user, parts = map(importlib.import_module, ("user", "parts"))


def run_all(files, *names):
    preferences = bpy.context.preferences
    preferences.view.show_developer_ui = preferences.view.show_tooltips = False
    preferences.view.smooth_view = 0
    preferences.use_preferences_save = False
    yield from user.press("ESC")  # The splash screen.
    (archive,) = user.WORK.glob("*.zip")
    bpy.ops.extensions.package_install_files(
        filepath=str(archive), repo="user_default", enable_on_install=True
    )
    assert user.EXTENSION in preferences.addons

    tests = [
        item for name in files.split(",") for item in vars(importlib.import_module(name)).items()
    ]
    outcomes = []
    for name, test in tests:
        if name.startswith("test_") and (not names or any(part in name for part in names)):
            start = time.process_time()
            try:
                yield from user.start_afresh()
                yield from test()
                outcomes.append(True)
            except parts.Skipped:
                print("skipped", name, "without ROTATE_AXIS_ANGLE_SAMPLES", flush=True)
                continue
            except Exception:
                traceback.print_exc()
                yield from user.screenshot(f"failed_{name}")
                yield from user.press("ESC")
                outcomes.append(False)
            outcome = "passed" if outcomes[-1] else "FAILED"
            print(f"{outcome} {name} in {time.process_time() - start:.0f} s of CPU", flush=True)
    print(f"{sum(outcomes)} passed, {outcomes.count(False)} failed", flush=True)


steps = run_all(*sys.argv[sys.argv.index("--") + 1 :])


def step():
    try:
        return next(steps) or 0.02
    except StopIteration:
        pass
    except Exception:
        traceback.print_exc()
    bpy.context.preferences.view.use_save_prompt = False
    bpy.ops.wm.quit_blender()
    return None


bpy.app.timers.register(step, first_interval=1, persistent=True)
