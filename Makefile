# Every target sets up what it needs, in a cache outside the checkout (see tools/environment.py).

PYTHON ?= python3
# The Blender release to run on: 4.2, 4.5 or 5.2. By default, the newest that has a Python here.
BPY ?= newest
IN = $(PYTHON) -m tools.environment

.PHONY: build demo test test-32 test-gui bench score explain screenshots lint clean

build:
	$(PYTHON) -m tools.build

demo:
	$(IN) $(BPY) -m tools.demo

test:
	$(IN) $(BPY) -m pytest -q $(ARGS)

# The finders with numpy's default integer cut to 32 bits, as it is on Windows before numpy 2.
# The slowest tests are left out, to keep it short.
FINDER_TESTS = tests/core/finders tests/core/view tests/core/test_mesh.py tests/scene/finders \
	tests/operators/finders/test_from_selection.py
test-32:
	$(IN) 4.2 -m pytest -q -p tests.default_integer $(FINDER_TESTS) \
		-k "not every_face and not uv_sphere and not real" $(ARGS)

# In a real window, with the Blender that BLENDER names or else one that it sets up.
test-gui:
	$(IN) $(BPY) -m tools.window scenarios,finders,viewport,hinges,languages,guide,film build/gui $(ARGS)

bench:
	$(IN) $(BPY) -m tests.benchmarks $(ARGS)

# How often the finders are right on shapes with known axes. SAMPLES adds folders of .npz files.
score:
	$(IN) $(BPY) -m tests.scoring $(SAMPLES) $(ARGS)

# What Pick tries on one face of one file, e.g. ARGS="part.stl 142".
explain:
	$(IN) $(BPY) -m tools.explain_pick $(ARGS)

# The README's animation and the guide's pictures. Some need the samples.
screenshots:
	$(IN) $(BPY) -m tools.window guide,film docs/images $(ARGS)

lint:
	$(IN) lint -m ruff check
	$(IN) lint -m ruff format --check
	$(IN) lint -m mypy

clean:
	rm -rf build dist
