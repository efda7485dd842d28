# A thin front to CMake. Each target first installs what it misses, on Debian and Ubuntu.
BUILD ?= build
JOBS ?= $(shell nproc)
PREFIX ?= /usr/local
CMAKE_FLAGS ?=
CTEST_FLAGS ?=

export CMAKE_GENERATOR ?= Ninja
export CMAKE_BUILD_PARALLEL_LEVEL = $(JOBS)
export CTEST_PARALLEL_LEVEL = $(JOBS)
export CONDA_FOLDER ?= $(BUILD)/conda
export BUILD JOBS

VERSION := $(shell sed -n 's/^project.vesica VERSION \([0-9.]*\).*/\1/p' CMakeLists.txt)
NEED = @cmake/install-packages
CONFIGURE = cmake -S . --log-level=WARNING $(CMAKE_FLAGS) -B
CTEST = cmake/run-tests
LIBRARY_ONLY = -DVESICA_GDAL=OFF -DVESICA_HOSTS=OFF
GMP_ONLY = $(LIBRARY_ONLY) -DVESICA_WITH_FLINT=OFF -DVESICA_WITH_EXPAT=OFF
CROSS = $(GMP_ONLY) -DVESICA_SOURCES=$(abspath $(BUILD))/sources -DCMAKE_TOOLCHAIN_FILE=cmake/cross/$@.cmake

.PHONY: all demo install package windows test bench lint sanitize races fuzz aarch64 wine \
        test-bare test-current test-packages test-python abi abi-update abi-build clean
.NOTPARALLEL:

# For users -------------------------------------------------------------------------------------

all:
	$(NEED) build
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=OFF
	cmake --build $(BUILD)

demo: all
	samples/demo $(BUILD)

# After `make`, this builds nothing, so that sudo leaves no files of its own in the build.
install:
	@[ -f $(BUILD)/libvesica.so ] || $(MAKE) all
	cmake --install $(BUILD) --prefix "$(PREFIX)"
	@[ "$$(id -u)" != 0 ] || [ -n "$(DESTDIR)" ] || ldconfig

package:
	$(NEED) build package
	$(CONFIGURE) $(BUILD)/package -DBUILD_TESTING=OFF -DCMAKE_INSTALL_PREFIX=/usr
	cmake --build $(BUILD)/package --target package
	cp $(BUILD)/package/vesica_$(VERSION)_*.deb $(BUILD)
	find $(BUILD)/package -maxdepth 1 -name 'postgresql-*-vesica_$(VERSION)_*.deb' -exec cp {} $(BUILD) \;
	$(CONFIGURE) $(BUILD)/fallback -DBUILD_TESTING=OFF $(GMP_ONLY)
	cmake --build $(BUILD)/fallback
	cmake/package-qgis $(BUILD)/vesica_qgis-$(VERSION)-linux-$(shell uname -m).zip \
	    $(BUILD)/package/libvesica.so.0 $(BUILD)/fallback/libvesica.so.0

windows:
	$(NEED) build windows
	cmake/fetch-sources $(BUILD)/sources gmp cunit
	$(CONFIGURE) $(BUILD)/windows -DBUILD_TESTING=OFF $(CROSS)
	cmake --build $(BUILD)/windows
	cmake/package-qgis $(BUILD)/vesica_qgis-$(VERSION)-windows-x86_64.zip $(BUILD)/windows/libvesica.dll

test:
	$(NEED) build test qgis
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=ON
	cmake --build $(BUILD)
	$(CTEST) $(BUILD)

# `make bench BENCH=buffer` runs tests/bench/bench_buffer.py alone, and BENCH_FLAGS are its arguments.
# With micromamba, the scripts install the newer peers of cmake/conda/peers.yml in $(CONDA_FOLDER).
BENCH ?= *
BENCH_FLAGS ?=
bench:
	$(NEED) build test qgis bench
	$(CONFIGURE) $(BUILD) -DBUILD_TESTING=ON -DVESICA_BENCH=ON
	cmake --build $(BUILD)
	@failed=0; for script in tests/bench/bench_$(BENCH).py; do /usr/bin/python3 $$script $(BENCH_FLAGS) || failed=1; done; exit $$failed

clean:
	rm -rf $(BUILD)

# The other checks of CI ------------------------------------------------------------------------

# `make lint FILES="core/map plugin/layers/run.c"` checks only those.
lint:
	$(NEED) build test lint
	$(CONFIGURE) $(BUILD)/lint -DVESICA_BENCH=ON
	BUILD=$(BUILD)/lint cmake/lint $(FILES)

sanitize:
	$(NEED) build test
	$(CONFIGURE) $(BUILD)/sanitize -DVESICA_SANITIZE=address,undefined
	cmake --build $(BUILD)/sanitize
	$(CTEST) $(BUILD)/sanitize

races:
	$(NEED) build test
	$(CONFIGURE) $(BUILD)/races -DVESICA_GDAL=ON -DVESICA_HOSTS=OFF -DVESICA_SANITIZE=thread
	cmake --build $(BUILD)/races --target test_contexts test_workers vesica_command
	setarch -R $(CTEST) $(BUILD)/races -L races

# Fixed addresses let the seeded runs repeat.
fuzz:
	$(NEED) build test fuzz
	CC=clang CXX=clang++ $(CONFIGURE) $(BUILD)/fuzz -DVESICA_SANITIZE=address,undefined,fuzzer-no-link
	cmake --build $(BUILD)/fuzz --target fuzzers
	setarch -R $(CTEST) $(BUILD)/fuzz -L fuzz

# CI leaves out wine, to save time.
aarch64 wine:
	$(NEED) build test $@
	cmake/fetch-sources $(BUILD)/sources gmp cunit
	$(CONFIGURE) $(BUILD)/native $(GMP_ONLY)
	cmake --build $(BUILD)/native --target print_digests
	$(CONFIGURE) $(BUILD)/$@ $(CROSS) -DVESICA_REFERENCE_BUILD=$(abspath $(BUILD))/native
	cmake --build $(BUILD)/$@
	$(CTEST) $(BUILD)/$@ $(CTEST_FLAGS)

test-bare:
	$(NEED) test
	cmake/test-bare

# One build, by conda-forge's compiler, serves both environments.
test-current:
	cmake/in-conda gdal $(CONFIGURE) $(BUILD)/current -DVESICA_QGIS_LAUNCHER="$(abspath cmake/in-conda);qgis"
	cmake/in-conda gdal cmake --build $(BUILD)/current
	cmake/in-conda qgis true
	CONDA_FOLDER=$(abspath $(CONDA_FOLDER)) cmake/in-conda gdal $(CTEST) $(BUILD)/current $(CTEST_FLAGS)

test-packages: package windows
	$(NEED) test qgis
	VESICA_BUILD=$(abspath $(BUILD)) PYTHONPATH=$(abspath $(BUILD))/package/python \
	    /usr/bin/python3 -B -m pytest -q tests/packages

# The tests of Shapely, Arrow and GeoPandas run on what `pip install .` gives. -O1 is quicker to compile.
test-python:
	$(NEED) build
	cmake/in-conda python pip install --quiet --no-index --no-build-isolation --upgrade \
	    --target $(BUILD)/wheel/site --config-settings build-dir=$(BUILD)/wheel/build \
	    --config-settings cmake.define.CMAKE_C_FLAGS_RELEASE=-O1 .
	PYTHONPATH=$(abspath $(BUILD))/wheel/site cmake/in-conda python python -B -m pytest -q tests/python

abi: abi-build
	cmake/abi check $(BUILD)/abi/libvesica.so

abi-update: abi-build
	cmake/abi update $(BUILD)/abi/libvesica.so

abi-build:
	$(NEED) build abi
	$(CONFIGURE) $(BUILD)/abi -DBUILD_TESTING=OFF $(LIBRARY_ONLY) -DCMAKE_BUILD_TYPE=Debug
	cmake --build $(BUILD)/abi
