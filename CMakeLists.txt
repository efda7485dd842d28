cmake_minimum_required(VERSION 3.18)
project(vesica VERSION 0.1.0 DESCRIPTION "Exact overlays and Booleans on curved geometry" LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(CompilerSettings)
include(CTest)

add_subdirectory(core)
add_subdirectory(plugin)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
