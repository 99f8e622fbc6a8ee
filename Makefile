# See docs/testing.md.

PYTHON ?= python3
BIN := .venv/bin

# Python that is typed; tests proper are not.
TYPED := tests/differential

THEORIES ?= reals
COUNT ?= 200
SEED ?= 0

.PHONY: build debug test lint test-rust differential
.NOTPARALLEL:

build:
	cargo build --release

test: lint test-rust differential

lint: .venv
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy $(TYPED)

test-rust:
	cargo test --workspace

debug:
	cargo build --workspace

differential: .venv debug
	$(BIN)/python -m tests.differential $(THEORIES) --count $(COUNT) --seed $(SEED)

.venv: requirements-dev.txt
	$(PYTHON) -m venv $@
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement $< || { touch -t 200001010000 $@; false; }
	touch $@
