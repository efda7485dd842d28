add_subdirectory(unit)

# Tests of the decimal comma find their locale here, so that the system needs none.
find_program(LOCALEDEF localedef PATHS /usr/bin NO_DEFAULT_PATH)
set(locales ${PROJECT_BINARY_DIR}/locales)
if(LOCALEDEF AND EXISTS /usr/share/i18n/locales/de_DE AND NOT CMAKE_CROSSCOMPILING)
  file(MAKE_DIRECTORY ${locales})
  add_custom_command(OUTPUT ${locales}/de_DE.UTF-8/LC_NUMERIC
                     COMMAND ${LOCALEDEF} -i de_DE -f UTF-8 ${locales}/de_DE.UTF-8)
  add_custom_target(locales ALL DEPENDS ${locales}/de_DE.UTF-8/LC_NUMERIC)
endif()

add_subdirectory(portable)
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(fuzz)
endif()
if(VESICA_HOSTS AND VESICA_GDAL)
  add_subdirectory(hosts)
endif()
if(VESICA_BENCH AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/bench/CMakeLists.txt)
  add_subdirectory(bench)
endif()
