PYTHON ?= python3
BIN := .venv/bin
INSTALL := install --quiet --disable-pip-version-check

.PHONY: demo test test-all test-lowest constraints lint docs notes bench fuzz soak clean

$(BIN)/python:
	$(PYTHON) -m venv .venv

# One stamp for each set of extras, so that the demo does not wait for the test tools.
.venv/has-base: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip $(INSTALL) --constraint constraints.txt --editable .
	@touch $@

.venv/has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip $(INSTALL) --constraint constraints.txt --editable ".[$*]"
	@touch $@

# The fixtures include a damaged package, so exit code 1 is the right one.
demo: .venv/has-base
	@rm -rf build/demo
	$(BIN)/sip-rights process fixtures/packages/* --out build/demo \
		--catalogue fixtures/titles.pp --table fixtures/rights.csv; test $$? -eq 1
	@echo "To open the desk: $(BIN)/sip-rights serve build/demo (it prints the address)"

test: .venv/has-test
	@$(BIN)/python -m compileall -q sip_rights
	$(BIN)/pytest --numprocesses auto -m "$(MARKS)"
MARKS ?= not slow

test-all:
	$(MAKE) test MARKS=

# The tests again, in an environment of their own, with each dependency at its declared lower bound.
LOWEST := build/lowest
test-lowest: .venv/has-test
	$(PYTHON) -m venv --clear $(LOWEST)
	$(BIN)/python -m tools.requirements lowest > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/pip $(INSTALL) --constraint $(LOWEST)/constraints.txt --editable ".[test]"
	$(LOWEST)/bin/pytest --numprocesses auto -m "$(MARKS)" $(ONLY)

# To move to a newer version, delete its line from the file, upgrade it in .venv, and run this.
constraints: .venv/has-test .venv/has-lint
	$(BIN)/python -m tools.requirements installed > .venv/constraints.txt
	mv .venv/constraints.txt constraints.txt

lint: .venv/has-test .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The reference pages and the report's JSON Schema come from the code. A test fails when they are out of date.
docs: .venv/has-base
	$(BIN)/python -m tools.reference

# Trains the classifier for notes, and prints its figures. It needs the corpus: see docs/notes.md.
notes: .venv/has-train
	$(BIN)/python -m tools.notes

bench: .venv/has-test
	$(BIN)/python -m benchmarks $(ONLY)

FUZZ_SECONDS ?= 180
fuzz: .venv/has-test .venv/has-fuzz
	$(BIN)/python -m tools.fuzz $(FUZZ_SECONDS) $(ONLY)

# The mount namespace lets it fill and unmount a file system without being root, and takes its mounts along.
soak: .venv/has-test
	unshare --map-root-user --mount $(BIN)/python -m tools.soak $(if $(SEED),--seed $(SEED)) --faults $(or $(FAULTS),2000)

clean:
	rm -rf .venv build
