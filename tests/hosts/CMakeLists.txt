# Each test_*.py here is one ctest test, run by pytest from the checkout's root. It finds the build in
# $VESICA_BUILD, and the plugins and the Python package by their hosts' own variables.
string(JOIN : driver_path ${PROJECT_BINARY_DIR} $ENV{GDAL_DRIVER_PATH}) # Parquet may be a plugin too.
set(environment
    VESICA_BUILD=${PROJECT_BINARY_DIR} GDAL_DRIVER_PATH=${driver_path}
    PYTHONPATH=${PROJECT_BINARY_DIR}/python QGIS_PLUGINPATH=${PROJECT_BINARY_DIR}/qgis
    PYTHONDONTWRITEBYTECODE=1 QT_QPA_PLATFORM=offscreen)
set(VESICA_QGIS_LAUNCHER "" CACHE STRING "A command that enters the environment of another QGIS, for its tests")
file(GLOB tests CONFIGURE_DEPENDS test_*.py)

if(VESICA_SANITIZE)
  # A host that was built without ASan must load it first, and its own leaks are not ours.
  execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libasan.so OUTPUT_VARIABLE asan
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  list(APPEND environment VESICA_SANITIZED=1 LD_PRELOAD=${asan}:libstdc++.so.6 ASAN_OPTIONS=detect_leaks=0)
  list(FILTER tests EXCLUDE REGEX "test_(qgis|cluster|install|readme)[^/]*$")
endif()

foreach(source ${tests})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE test_ host_ name ${name})
  set(python ${VESICA_PYTHON})
  if(VESICA_QGIS_LAUNCHER AND name MATCHES qgis)
    set(python ${VESICA_QGIS_LAUNCHER} python)
  endif()
  add_test(NAME ${name} COMMAND ${python} -m pytest -q ${source} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  # pytest exits with 5 if a file skips itself whole.
  set_tests_properties(${name} PROPERTIES LABELS hosts ENVIRONMENT "${environment}" SKIP_RETURN_CODE 5)
endforeach()
