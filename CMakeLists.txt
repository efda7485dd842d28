cmake_minimum_required(VERSION 3.18)
project(vesica VERSION 0.1.0 DESCRIPTION "Exact overlays and Booleans on curved geometry" LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(CompilerSettings)

option(BUILD_TESTING "Build the tests" ON)
option(VESICA_GDAL "Build the command and the GDAL driver" ON)
option(VESICA_BENCH "Build the benchmarks and their peers" OFF)
# The system's Python comes before any other on the path, since GDAL and QGIS install for it.
find_program(VESICA_PYTHON python3 HINTS /usr/bin DOC "The Python to test with and to install for")

add_subdirectory(core)
add_subdirectory(plugin)
if(VESICA_GDAL)
  add_subdirectory(ogr_driver)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
