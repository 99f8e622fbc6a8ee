# See docs/testing.md.

PYTHON ?= python3
BIN := .venv/bin

# Python that is typed; tests proper are not.
TYPED := bench tests/differential tests/metamorphic

THEORIES ?= reals ints uf arrays bv reals+ints ints+bv mixed all ff large-ff ff+arrays+uf tables steps quotients datatypes puzzles schedules curves
COUNT ?= 100
SEED ?= 0
JOBS ?= 1
PEERS ?= .peers
DIST ?= dist
ARCHIVE = mcsat-$(VERSION)-$(shell uname -sm | tr 'A-Z ' a-z-)

.PHONY: build debug test lint test-rust test-python differential differential-long differential-quantifiers campaign metamorphic bench bench-limits peers
.PHONY: bench-incremental reference dist test-packaging
.NOTPARALLEL:

build:
	cargo build --release

test: JOBS = 2
test: SLICE = --proof-share 0.2
test: lint test-rust differential differential-long differential-quantifiers metamorphic test-python

lint: .venv
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy $(TYPED)

test-rust:
	cargo test

test-python: .venv debug
	$(BIN)/python -m pytest --quiet tests

dist: .venv
	rm -rf build/$(ARCHIVE) "$(DIST)"/mcsat-*.whl "$(DIST)"/mcsat-*.tar.gz
	$(BIN)/maturin build --profile $(PROFILE) --out "$(DIST)"
	$(BIN)/maturin sdist --out "$(DIST)"
	$(MAKE) install install-dropin DESTDIR= PREFIX=build/$(ARCHIVE)
	mkdir -p build/$(ARCHIVE)/share/doc/mcsat
	cp -R README.md LICENSE-* docs examples build/$(ARCHIVE)/share/doc/mcsat
	tar -czf "$(DIST)/$(ARCHIVE).tar.gz" -C build $(ARCHIVE)
	$(BIN)/python -m tests.installation "$(DIST)" $(ARGS)

test-packaging:
	$(MAKE) dist PROFILE=dev DIST=build/packages ARGS="--git $(ARGS)"

reference:
	MCSAT_RENEW_REFERENCE=1 cargo test --package mcsat-cli --test command reference

debug:
	cargo build

differential: .venv debug
	$(BIN)/python -m tests.differential $(THEORIES) --count $(COUNT) --seed $(SEED) --jobs $(JOBS) $(SLICE) $(ARGS)

differential-quantifiers: .venv debug
	$(BIN)/python -m tests.differential reals+quantifiers ints+bv+quantifiers ints+arrays+uf+quantifiers --count 15 \
		--timeout 0.5 --jobs $(JOBS) $(SLICE)

differential-long: .venv debug
	$(BIN)/python -m tests.differential best:reals best:ints best:mixed --count 25 --jobs $(JOBS) --timeout 0.5 $(SLICE)
	$(BIN)/python -m tests.differential long:mixed long:steps --count 4 --jobs $(JOBS) --option shrink-thresholds=true

campaign: .venv $(if $(SOLVER),,build)
	$(BIN)/python -m tests.differential.campaign $(if $(SOLVER),--solver "$(SOLVER)") --seed $(SEED) --jobs $(JOBS) $(ARGS)

metamorphic: .venv debug
	$(BIN)/python -m tests.metamorphic "$(or $(CORPUS),tests/scripts)" --seed $(SEED) $(if $(CORPUS),,--timeout 2) $(ARGS)

bench-limits: build
	$(PYTHON) -m bench.limits $(ARGS)

bench-incremental: .venv build
	$(MAKE) install-dropin PREFIX=build/bench-c ABI=2.6
	$(BIN)/python -m bench.incremental --peers "$(PEERS)" --dropin build/bench-c $(ARGS) \
		--yices-library "$$($(BIN)/python -c 'from tests.c.library import real_library; print(real_library())')"

bench: .venv $(if $(CORPUS),build)
	$(if $(CORPUS),,$(error name a folder of SMT-LIB files: make bench CORPUS=DIR))
	$(BIN)/python -m bench "$(CORPUS)" --peers "$(PEERS)" $(ARGS)

peers:
	$(PYTHON) -m venv .peers
	.peers/bin/pip install --quiet --disable-pip-version-check --requirement bench/requirements.txt
	printf '#!/bin/sh\nexec "$${0%%/*}/python" -I "$${0%%/*}/../../bench/cvc5_command.py" "$$@"\n' > .peers/bin/cvc5
	chmod +x .peers/bin/cvc5

.venv: requirements-dev.txt
	$(PYTHON) -m venv $@
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement $< || { touch -t 200001010000 $@; false; }
	touch $@

include fuzz/fuzz.mk
include bindings/python/python.mk
include mcsat-capi/install.mk
