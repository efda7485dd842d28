# The ABI is compiled once, for the shared library and for the unit tests, which also reach its insides.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(vesica_abi OBJECT ${sources})
target_include_directories(vesica_abi PUBLIC . include)
target_compile_definitions(vesica_abi PRIVATE VESICA_BUILDING VESICA_VERSION="${PROJECT_VERSION}")
target_link_libraries(vesica_abi PUBLIC vesica_core)

add_library(vesica SHARED)
target_link_libraries(vesica PRIVATE vesica_abi)
target_include_directories(vesica PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set_target_properties(vesica PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_link_options(vesica PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/vesica.map)
endif()
