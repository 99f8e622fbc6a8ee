# The Python package; see docs/python.md.

TYPED += python/mcsat examples/python tests/installation.py

.PHONY: python test-stubs bench-python bench-cluster

# maturin finds the environment to install into by this variable.
DEVELOP := VIRTUAL_ENV="$(CURDIR)/.venv" $(BIN)/maturin develop --quiet

python: .venv
	$(DEVELOP)

test-python: python test-stubs

test-stubs: python
	$(BIN)/python -m mypy.stubtest mcsat._native

bench-python: .venv
	$(DEVELOP) --release
	$(BIN)/python -m bench.python_api

bench-cluster: .venv
	$(if $(FILES),,$(error name some SMT-LIB files: make bench-cluster FILES="a.smt2 b.smt2"))
	$(DEVELOP) --release
	$(BIN)/python -m bench.cluster $(FILES) $(ARGS)
