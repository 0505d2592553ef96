# Every target sets up what it needs, in a cache outside the checkout (see tools/environment.py).

PYTHON ?= python3
# The Blender release to run on: 4.2, 4.5 or 5.2. By default, the newest that has a Python here.
BPY ?= newest
IN = $(PYTHON) -m tools.environment

.PHONY: build demo test test-gui bench score screenshots lint clean

build:
	$(PYTHON) -m tools.build

demo:
	$(IN) $(BPY) -m tools.demo

test:
	$(IN) $(BPY) -m pytest -q $(ARGS)

# In a real window, with the Blender that BLENDER names or else one that it sets up.
test-gui:
	$(IN) $(BPY) -m tools.window scenarios,finders,viewport,guide,film build/gui $(ARGS)

bench:
	$(IN) $(BPY) -m tests.benchmarks $(ARGS)

# Pick's share of right answers on CAD parts whose true surfaces are known.
SAMPLES ?= $(or $(ROTATE_AXIS_ANGLE_SAMPLES),../shared/samples)
score:
	$(IN) $(BPY) $(SAMPLES)/score_axes.py $(ARGS)

# The README's animation and the guide's pictures. Some need the samples.
screenshots:
	$(IN) $(BPY) -m tools.window guide,film docs/images $(ARGS)

lint:
	$(IN) lint -m ruff check
	$(IN) lint -m ruff format --check
	$(IN) lint -m mypy

clean:
	rm -rf build dist
