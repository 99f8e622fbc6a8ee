# Coverage-guided fuzzing with libFuzzer, on the stable toolchain. See docs/testing.md.

PARSER ?= smtlib
SECONDS ?= 60
FUZZ_SEEDS_smtlib := tests/scripts
FUZZ_SEEDS_yices := fuzz/seeds
FUZZ_SEEDS_certificate := mcsat-check/tests/stored

# An explicit target keeps the flags from build scripts, which do not link libFuzzer.
FUZZ_HOST = $(shell rustc --print host-tuple)
FUZZ_FLAGS := -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
	-Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
	-Cllvm-args=-sanitizer-coverage-trace-compares

.PHONY: fuzz
fuzz:
	RUSTFLAGS="$(FUZZ_FLAGS)" cargo build --manifest-path fuzz/Cargo.toml --target $(FUZZ_HOST) --target-dir target/fuzz --bin $(PARSER)
	mkdir -p build/fuzz/$(PARSER)
	target/fuzz/$(FUZZ_HOST)/debug/$(PARSER) build/fuzz/$(PARSER) $(FUZZ_SEEDS_$(PARSER)) -seed=$$(($(SEED) + 1)) \
		-max_total_time=$(SECONDS) -max_len=$(if $(filter certificate,$(PARSER)),20000,2000) -timeout=60 -artifact_prefix=build/fuzz/$(PARSER)- $(ARGS)
