PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -q -n auto --maxprocesses 4 --dist worksteal

.PHONY: verify test test-slow proofs proofs-debian lint benchmarks mutation mutants

verify: $(VENV)/.base
	$(BIN)/affixcodes verify

test: $(VENV)/.test
	$(PYTEST) -m 'not slow and not coq'

test-slow: $(VENV)/.test
	$(PYTEST) -m 'slow and not coq'

proofs: $(VENV)/.test
	$(BIN)/pytest -q tests/verify/test_proofs.py -k every_theorem_is_accepted
	$(PYTEST) -m coq -k 'not every_theorem_is_accepted'

# The proofs on the Coq of another Debian release, which is installed under build/. It needs root
# and debootstrap. The mirror is the one that apt uses, unless MIRROR names another.
RELEASE ?= trixie
RELEASE_ROOT ?= build/$(RELEASE)
proofs-debian: $(VENV)/.base
	bash proofs/install_coq.sh $(RELEASE) $(RELEASE_ROOT) $(MIRROR)
	PATH="$(abspath $(RELEASE_ROOT))/launchers:$$PATH" $(BIN)/affixcodes prove --fresh

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/pyright

benchmarks: $(VENV)/.dev
	$(BIN)/python benchmarks/run.py $(ONLY)

# mutmut finds modules by their path, so it works on a copy laid out as the installed package.
mutation: $(VENV)/.test
	$(BIN)/pip install --quiet 'mutmut>=3.10'
	rm -rf build/mutation
	mkdir -p build/mutation/affixcodes build/mutation/tests
	cp -r spec build/mutation/affixcodes/
	cp -r tests/spec tests/support tests/vectors build/mutation/tests/
	cp tests/mutation.toml build/mutation/pyproject.toml
	cd build/mutation && ../../$(BIN)/mutmut run > run.log && ../../$(BIN)/mutmut results --all true \
		| awk -F': ' '{ count[$$2]++ } END { for (status in count) print count[status], status }'

# Resumes where it stopped. Delete build/mutants when impl/ or the guard has changed.
mutants: $(VENV)/.test
	$(BIN)/python tests/mutants/campaign.py build/mutants

$(BIN)/pip:
	$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11+ is needed")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.test $(VENV)/.dev: $(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[$*]'
	touch $@ $(VENV)/.base
