# The PostgreSQL extension. It goes into that server's own folders, whatever the prefix, so it is installed
# only on request: cmake --install build --component postgis
if(DEFINED ENV{CONDA_PREFIX} AND CMAKE_PREFIX_PATH STREQUAL "$ENV{CONDA_PREFIX}")
  set(only_there NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH) # The system's server cannot load its libraries.
endif()
find_program(PG_CONFIG pg_config ${only_there} DOC "That of the PostgreSQL to build the extension for")
if(NOT PG_CONFIG)
  message(STATUS "Leaving out the PostgreSQL extension: there is no pg_config")
  return()
endif()
foreach(item version includedir-server pkglibdir sharedir)
  execute_process(COMMAND ${PG_CONFIG} --${item} OUTPUT_VARIABLE pg_${item} OUTPUT_STRIP_TRAILING_WHITESPACE
                  ERROR_QUIET)
endforeach()
string(REGEX MATCH "[0-9]+" pg_major "${pg_version}")
if(NOT EXISTS "${pg_includedir-server}/postgres.h" OR pg_major LESS 15)
  message(STATUS "Leaving out the PostgreSQL extension: it needs the server's headers, of release 15 or later")
  return()
endif()

# It carries the library, so that a server needs nothing else of Vesica.
add_library(vesica_postgis MODULE buffers.c call.c functions.c geometry.c index.c layers.c overlay.c predicates.c
                                  union.c windows.c)
target_link_libraries(vesica_postgis PRIVATE vesica_abi)
target_include_directories(vesica_postgis SYSTEM PRIVATE ${pg_includedir-server})
target_compile_definitions(vesica_postgis PRIVATE _GNU_SOURCE)
target_compile_options(vesica_postgis PRIVATE -fno-strict-aliasing -fwrapv) # As PostgreSQL's headers assume.
target_link_options(vesica_postgis PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(vesica_postgis PROPERTIES PREFIX "" OUTPUT_NAME vesica C_EXTENSIONS ON
                      C_VISIBILITY_PRESET default INSTALL_RPATH_USE_LINK_PATH ON
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/postgis POSTGRESQL_MAJOR ${pg_major})

set(first_release 0.2.0)
file(GLOB upgrades CONFIGURE_DEPENDS vesica--*--*.sql)
if(PROJECT_VERSION VERSION_GREATER first_release AND NOT upgrades MATCHES "--${PROJECT_VERSION}[.]sql")
  message(FATAL_ERROR "Databases cannot upgrade: add plugin/postgis/vesica--OLD--${PROJECT_VERSION}.sql")
endif()
configure_file(vesica.control.in vesica.control @ONLY)

set(on_request COMPONENT postgis EXCLUDE_FROM_ALL)
install(TARGETS vesica_postgis LIBRARY DESTINATION ${pg_pkglibdir} ${on_request})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vesica.control ${upgrades} DESTINATION ${pg_sharedir}/extension ${on_request})
install(FILES vesica.sql RENAME vesica--${PROJECT_VERSION}.sql DESTINATION ${pg_sharedir}/extension ${on_request})
set(docs ${CMAKE_INSTALL_DATAROOTDIR}/doc/postgresql-${pg_major}-vesica)
install(FILES ${PROJECT_SOURCE_DIR}/docs/postgis.md DESTINATION ${docs} ${on_request})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE RENAME copyright DESTINATION ${docs} ${on_request})
