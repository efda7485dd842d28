# The ABI is compiled once, for the shared library and for the unit tests, which also reach its insides.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS abi/*.c context/*.c formats/*.c layers/*.c)
add_library(vesica_abi OBJECT ${sources})
target_include_directories(vesica_abi PUBLIC . include)
target_compile_definitions(vesica_abi PRIVATE VESICA_BUILDING VESICA_VERSION="${PROJECT_VERSION}")
target_link_libraries(vesica_abi PUBLIC vesica_core)
if(NOT WIN32) # For the code pages of DXF, which Windows converts itself.
  find_package(Iconv REQUIRED)
  target_link_libraries(vesica_abi PUBLIC Iconv::Iconv)
endif()

option(VESICA_WITH_EXPAT "Use expat, to read SVG" ON)
if(VESICA_WITH_EXPAT)
  find_package(EXPAT 2.4 QUIET) # The first release that limits the expansion of entities.
  if(NOT EXPAT_FOUND)
    message(FATAL_ERROR "expat 2.4 or later was not found. Install it (libexpat1-dev), or do without reading "
                        "SVG with -DVESICA_WITH_EXPAT=OFF.")
  endif()
  target_link_libraries(vesica_abi PUBLIC EXPAT::EXPAT)
  target_compile_definitions(vesica_abi PUBLIC VESICA_WITH_EXPAT)
endif()

add_library(vesica SHARED)
target_link_libraries(vesica PRIVATE vesica_abi)
target_include_directories(vesica PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set_target_properties(vesica PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(vesica PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/vesica.map)
endif()

if(VESICA_HOSTS)
  add_subdirectory(python)
  add_subdirectory(qgis)
  add_subdirectory(sqlite)
endif()

option(VESICA_POSTGIS "With the other hosts, build the PostgreSQL extension where pg_config is found" ON)
if(VESICA_HOSTS AND VESICA_POSTGIS AND CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(postgis)
endif()
