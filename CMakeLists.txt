cmake_minimum_required(VERSION 3.18)
project(vesica VERSION 0.2.0 DESCRIPTION "Exact overlays and Booleans on curved geometry" LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(CompilerSettings)
include(CopyFiles)

# An active conda environment that has GDAL supplies every library, so that none is mixed with the system's.
if(DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/include/gdal.h" AND NOT CMAKE_PREFIX_PATH)
  set(CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
endif()

option(BUILD_TESTING "Build the tests" ON)
option(VESICA_GDAL "Build the command and the GDAL driver" ON)
option(VESICA_HOSTS "Build the SQLite extension, the Python package and the QGIS plugin" ON)
option(VESICA_BENCH "Build the benchmarks and their peers" OFF)
# After that of CMAKE_PREFIX_PATH comes the system's Python, since GDAL and QGIS install for it.
find_program(VESICA_PYTHON python3 HINTS /usr/bin DOC "The Python to test with and to install for")
set(VESICA_SOURCES "" CACHE PATH "For a cross build, where cmake/fetch-sources put gmp and cunit")
set(VESICA_SONAME libvesica.so.0)

if(VESICA_SOURCES)
  add_subdirectory(cmake/cross/from_source)
endif()
add_subdirectory(core)
add_subdirectory(plugin)
if(VESICA_GDAL)
  enable_language(CXX) # Here, so that the fuzzers of the tools are linked with the C++ runtime too.
  add_subdirectory(ogr_driver)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
include(Install)
include(Package)
