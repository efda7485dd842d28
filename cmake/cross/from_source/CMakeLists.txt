# Debian builds GMP and CUnit for neither cross compiler, so they are compiled here, from what
# cmake/fetch-sources put in VESICA_SOURCES. The variables set here keep the rest of the build from searching.
set_directory_properties(PROPERTIES COMPILE_OPTIONS -w)
set(CMAKE_C_EXTENSIONS ON)

set(mini ${VESICA_SOURCES}/gmp/mini-gmp)
add_library(mini_gmp STATIC ${mini}/mini-gmp.c ${mini}/mini-mpq.c)
target_include_directories(mini_gmp SYSTEM PUBLIC ${mini})
# A limb is a long by default, which has 32 bits on Windows.
target_compile_definitions(mini_gmp PUBLIC "MINI_GMP_LIMB_TYPE=long long")
# In GMP 6.2.1, mini-mpq.c uses this without defining it.
set_source_files_properties(${mini}/mini-mpq.c PROPERTIES COMPILE_DEFINITIONS "GMP_LIMB_MAX=(~(mp_limb_t)0)")
set(GMP_INCLUDE_DIR ${CMAKE_CURRENT_SOURCE_DIR} CACHE PATH "")
set(GMP_LIBRARY mini_gmp CACHE STRING "")

if(BUILD_TESTING)
  set(cunit ${VESICA_SOURCES}/cunit/CUnit)
  file(GLOB sources ${cunit}/Sources/Framework/*.c ${cunit}/Sources/Basic/*.c)
  file(GLOB headers ${cunit}/Headers/*.h)
  file(COPY ${headers} DESTINATION CUnit)
  add_library(cunit STATIC ${sources})
  target_include_directories(cunit SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR} PRIVATE ${cunit}/Headers)
  set(CUNIT_INCLUDE_DIR ${CMAKE_CURRENT_BINARY_DIR} CACHE PATH "")
  set(CUNIT_LIBRARY cunit CACHE STRING "")
endif()
