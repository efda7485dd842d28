# A thin front to CMake. Each target first installs what it misses, on Debian and Ubuntu.
BUILD ?= build
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=

export CMAKE_GENERATOR ?= Ninja
export CMAKE_BUILD_PARALLEL_LEVEL = $(JOBS)
export CTEST_PARALLEL_LEVEL = $(JOBS)
export BUILD JOBS

NEED = @cmake/install-packages
CONFIGURE = cmake -S . --log-level=WARNING $(CMAKE_FLAGS) -B
CTEST = ctest --output-on-failure --no-tests=error --test-dir

.PHONY: all test bench lint sanitize fuzz clean
.NOTPARALLEL:

all:
	$(NEED) build
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=OFF
	cmake --build $(BUILD)

test:
	$(NEED) build test qgis
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=ON
	cmake --build $(BUILD)
	$(CTEST) $(BUILD)

# `make bench BENCH=cad` runs tests/bench/bench_cad.py alone.
BENCH ?= *
bench:
	$(NEED) build test qgis bench
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=ON -DVESICA_BENCH=ON
	cmake --build $(BUILD)
	@failed=0; for script in tests/bench/bench_$(BENCH).py; do /usr/bin/python3 $$script || failed=1; done; exit $$failed

# `make lint FILES="core/map plugin/wkb.h"` checks only those.
lint:
	$(NEED) build test lint
	$(CONFIGURE) $(BUILD)/lint
	BUILD=$(BUILD)/lint cmake/lint $(FILES)

sanitize:
	$(NEED) build test
	$(CONFIGURE) $(BUILD)/sanitize -DVESICA_SANITIZE=address,undefined
	cmake --build $(BUILD)/sanitize
	$(CTEST) $(BUILD)/sanitize

fuzz:
	$(NEED) build test fuzz
	CC=clang CXX=clang++ $(CONFIGURE) $(BUILD)/fuzz -DVESICA_SANITIZE=address,undefined,fuzzer-no-link
	cmake --build $(BUILD)/fuzz --target fuzzers
	$(CTEST) $(BUILD)/fuzz -L fuzz

clean:
	rm -rf $(BUILD)
