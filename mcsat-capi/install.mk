# Installs the C library. See docs/c.md.

PREFIX ?= /usr/local
ABI ?= 2.7
PROFILE ?= release

BUILT = $(or $(CARGO_TARGET_DIR),target)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
BUILD_C = cargo build --profile $(PROFILE) --package mcsat-capi --package mcsat-cli --lib
ROOT = $(DESTDIR)$(PREFIX)
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

# The shared libraries, by the names that build.rs gives the linker.
SYSTEM := $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
SO = dylib
MCSAT_SONAME = libmcsat.0.dylib
YICES_SONAME = libyices.2.dylib
else
SO = so
MCSAT_SONAME = libmcsat.so.0
YICES_SONAME = libyices.so.$(ABI)
endif

.PHONY: install install-dropin header bench-c c-tools

install:
	$(BUILD_C) --package mcsat-check --bin mcsat --bin mcsat-check
	install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/lib/pkgconfig" "$(ROOT)/lib/cmake/mcsat"
	install $(BUILT)/mcsat $(BUILT)/mcsat-check "$(ROOT)/bin"
	install $(BUILT)/libmcsat.$(SO) "$(ROOT)/lib/$(MCSAT_SONAME)"
	ln -sf $(MCSAT_SONAME) "$(ROOT)/lib/libmcsat.$(SO)"
	install -m 644 $(BUILT)/libmcsat.a "$(ROOT)/lib"
	install -m 644 include/mcsat.h "$(ROOT)/include"
	sed 's/@VERSION@/$(VERSION)/' mcsat-capi/package/mcsat.pc > "$(ROOT)/lib/pkgconfig/mcsat.pc"
	sed 's/@SONAME@/$(MCSAT_SONAME)/' mcsat-capi/package/mcsat-config.cmake > "$(ROOT)/lib/cmake/mcsat/mcsat-config.cmake"
	sed 's/@VERSION@/$(VERSION)/' mcsat-capi/package/mcsat-config-version.cmake \
		> "$(ROOT)/lib/cmake/mcsat/mcsat-config-version.cmake"

# The header is made whole, so that one of libmcsat, with other numbers, can stand beside it.
install-dropin:
	$(if $(filter-out 2.6 2.7,$(ABI)),$(error ABI must be 2.6 or 2.7, not $(ABI)))
	$(BUILD_C) --bin yices-smt2 --features mcsat-capi/abi-$(subst .,-,$(ABI))
	install -d "$(ROOT)/bin" "$(ROOT)/include" "$(ROOT)/lib"
	install $(BUILT)/yices-smt2 "$(ROOT)/bin"
	for name in yices yices-sat; do ln -sf yices-smt2 "$(ROOT)/bin/$$name"; done
	install $(BUILT)/libmcsat.$(SO) "$(ROOT)/lib/$(YICES_SONAME)"
	ln -sf $(YICES_SONAME) "$(ROOT)/lib/libyices.$(SO)"
	install -m 644 $(BUILT)/libmcsat.a "$(ROOT)/lib/libyices.a"
	{ $(if $(filter 2.6,$(ABI)),echo '#define MCSAT_ABI_2_6';) \
		sed -e '/#include "mcsat.h"/{r include/mcsat.h' -e 'd' -e '}' include/yices.h; } > "$(ROOT)/include/yices.h"
	for part in types limits; do echo '#include "yices.h"' > "$(ROOT)/include/yices_$$part.h"; done
	install -m 644 include/yices_exit_codes.h "$(ROOT)/include"

test-python: c-tools

# What tests/c needs and pip lacks. Nothing is installed where that would take a password.
LACKING = $(strip $(foreach tool,valgrind yosys,$(if $(shell command -v $(tool)),,$(tool))))
APT = $(if $(filter 0,$(shell id -u)),,sudo -n) env DEBIAN_FRONTEND=noninteractive apt-get -qq

c-tools:
	$(if $(LACKING),@{ $(APT) update && $(APT) install --yes --no-install-recommends $(LACKING); } >/dev/null \
		|| echo "warning: could not install $(LACKING); the tests that need that will be SKIPPED" >&2)

header:
	MCSAT_RENEW_HEADER=1 cargo test --package mcsat-capi --test header

bench-c: .venv
	$(MAKE) install-dropin PREFIX=build/bench-c ABI=2.6
	$(BIN)/python -m tests.c.benchmark build/bench-c
