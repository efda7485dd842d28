# Finds GDAL, and makes sure that its headers and its library are of one release.
find_package(GDAL CONFIG QUIET)
if(NOT GDAL_FOUND)
  find_package(GDAL MODULE REQUIRED)
endif()

if(NOT CMAKE_CROSSCOMPILING)
  try_run(differs compiles ${PROJECT_BINARY_DIR}/CMakeFiles/gdal ${CMAKE_CURRENT_LIST_DIR}/gdal_releases.c
          LINK_LIBRARIES GDAL::GDAL RUN_OUTPUT_VARIABLE releases COMPILE_OUTPUT_VARIABLE log)
  if(NOT compiles)
    message(FATAL_ERROR "A program cannot be built with this GDAL:\n${log}")
  elseif(differs)
    message(FATAL_ERROR "${releases}Name one GDAL's prefix with -DCMAKE_PREFIX_PATH, in a new build folder.")
  endif()
endif()
