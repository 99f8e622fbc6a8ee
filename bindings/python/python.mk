# The Python package; see docs/python.md.

TYPED += python/mcsat examples/python tests/installation.py

.PHONY: python test-stubs test-packaging bench-python

# maturin finds the environment to install into by this variable.
DEVELOP := VIRTUAL_ENV="$(CURDIR)/.venv" $(BIN)/maturin develop --quiet

python: .venv
	$(DEVELOP)

test-python: python test-stubs

test-stubs: python
	$(BIN)/python -m mypy.stubtest mcsat._native

test-packaging: .venv
	$(BIN)/python -m tests.installation $(ARGS)

bench-python: .venv
	$(DEVELOP) --release
	$(BIN)/python -m bench.python_api
