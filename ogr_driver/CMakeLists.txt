# All that stands on GDAL: the tools, and their two hosts, the command and the driver.
enable_language(CXX)
include(MatchingGDAL)
find_package(Iconv REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

file(GLOB sources CONFIGURE_DEPENDS job/*.c io/*.c io/*.cpp gpkg/*.c certify/*.c csv/*.c tools/*.c tools/geom/*.c)
add_library(vesica_tools STATIC ${sources})
target_include_directories(vesica_tools PUBLIC .)
target_include_directories(vesica_tools SYSTEM PRIVATE ${SQLite3_INCLUDE_DIRS})
target_compile_definitions(vesica_tools PUBLIC _GNU_SOURCE _FILE_OFFSET_BITS=64 DO_NOT_USE_DEBUG_BOOL)
target_link_libraries(vesica_tools PUBLIC vesica GDAL::GDAL ${SQLite3_LIBRARIES} Iconv::Iconv Threads::Threads m)

file(GLOB sources CONFIGURE_DEPENDS command/*.c)
add_executable(vesica_command ${sources})
target_link_libraries(vesica_command PRIVATE vesica_tools)
set_target_properties(vesica_command PROPERTIES OUTPUT_NAME vesica)

add_library(ogr_VESICA MODULE driver/connection.c driver/open_options.c driver/outcome.c driver/dataset.cpp
                              driver/driver.cpp)
if(GDAL_VERSION VERSION_GREATER_EQUAL 3.12)
  target_sources(ogr_VESICA PRIVATE driver/subcommands.cpp driver/table_algorithm.cpp)
  target_compile_definitions(ogr_VESICA PRIVATE VESICA_SUBCOMMANDS)
endif()
target_link_libraries(ogr_VESICA PRIVATE vesica_tools)
set_target_properties(ogr_VESICA PROPERTIES PREFIX "")

# The command prints its own man page and completion.
set(share ${PROJECT_BINARY_DIR}/share)
add_custom_command(
  OUTPUT ${share}/vesica.1 ${share}/vesica.bash ${share}/_vesica
  COMMAND ${CMAKE_COMMAND} -E make_directory ${share}
  COMMAND vesica_command --man-page > ${share}/vesica.1
  COMMAND vesica_command --bash-completion > ${share}/vesica.bash
  COMMAND vesica_command --zsh-completion > ${share}/_vesica
  DEPENDS vesica_command)
add_custom_target(vesica_manual ALL DEPENDS ${share}/vesica.1)
