# A few shortcuts over CMake. BUILD chooses the build folder; CMAKE_FLAGS go to the configure step.
include .scripts/build-folder.mk
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
FUZZ_SECONDS ?= 180
TESTS ?= .
MAKEFLAGS += --no-print-directory

.PHONY: all demo test test-viewer bench fuzz lint install package clean

# `make clean` removes build/, but another folder only if it has this file: if we made it, or found
# it empty.
MARK = $(BUILD)/.made-by-disktrio

# $(call prepare,PACKAGE GROUPS)
define prepare
@.scripts/packages $(1)
@mkdir -p $(BUILD) && { test -n "$$(ls -A $(BUILD))" || touch $(MARK); }
endef

# $(call build,PACKAGE GROUPS,TARGETS)
define build
$(call prepare,$(1))
@.scripts/build $(BUILD) $(JOBS) '$(2)' $(CMAKE_FLAGS)
endef

all:
	$(call build,programs,programs)

# One program, for the Makefile in its folder.
%_program:
	$(call build,programs,$@)

demo: all
	@echo
	$(BUILD)/linhash.exe < data/linhash/test.txt
	$(BUILD)/externalMergeSort.exe < data/extsort/test.txt
	@echo
	$(BUILD)/GHJ data/ghj/left_rel.txt data/ghj/right_rel.txt

# TESTS is a regular expression that picks tests by name, such as linhash.Golden.
test:
	$(call build,programs tests,all)
	cd $(BUILD) && ctest --parallel $(JOBS) --progress --output-on-failure --no-tests=error -R '$(TESTS)'

test-viewer:
	$(call build,programs viewer,programs)
	for test in tests/viewer/*_test.py; do python3 -B $$test $(BUILD) || exit; done

include tests/checker/checks.mk

bench:
	$(call build,programs bench,programs)
	python3 -B tests/bench/bench.py --build $(BUILD) $(BENCH)

fuzz:
	$(call prepare,programs tests fuzz)
	tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ)

lint:
	$(call prepare,programs tests lint)
	.scripts/lint $(BUILD)/lint $(FILES)

install: all
	cmake --install $(BUILD) --prefix $(PREFIX)

package:
	$(call build,programs package,programs)
	cd $(BUILD) && cpack

clean:
ifneq ($(filter build,$(BUILD))$(wildcard $(MARK)),)
	rm -rf $(BUILD)
else ifneq ($(wildcard $(BUILD)),)
	@echo "$(BUILD) stays, since make did not create it." >&2
	@test ! -f $(BUILD)/CMakeCache.txt || cmake --build $(BUILD) --target clean
endif
