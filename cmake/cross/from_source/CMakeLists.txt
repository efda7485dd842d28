# Debian builds GMP and CUnit for neither cross compiler, so they are compiled here, from what
# cmake/fetch-sources put in VESICA_SOURCES. The variables set here keep the rest of the build from searching.
set_directory_properties(PROPERTIES COMPILE_OPTIONS -w)
set(CMAKE_C_EXTENSIONS ON)

set(mini ${VESICA_SOURCES}/gmp/mini-gmp)
# Vesica needs limbs of 64 bits, and a long has 32 on Windows. In GMP 6.2, mpz_gcd then takes a short cut
# that passes a limb as a long, and mini-mpq.c lacks a definition.
file(READ ${mini}/mini-gmp.c text)
string(REPLACE "(tv->_mp_size == 1)" "(tv->_mp_size == 1 && tv->_mp_d[0] <= ULONG_MAX)" text "${text}")
file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/mini-gmp.c CONTENT "${text}")
set_source_files_properties(${mini}/mini-mpq.c PROPERTIES COMPILE_DEFINITIONS "GMP_LIMB_MAX=(~(mp_limb_t)0)")

# For tests it is shared, like the system's GMP, so that it is out of reach of the allocations that they fail.
set(BUILD_SHARED_LIBS ${BUILD_TESTING})
add_library(mini_gmp ${CMAKE_CURRENT_BINARY_DIR}/mini-gmp.c ${mini}/mini-mpq.c)
set_target_properties(mini_gmp PROPERTIES C_VISIBILITY_PRESET default)
target_include_directories(mini_gmp SYSTEM PUBLIC ${mini})
target_compile_definitions(mini_gmp PUBLIC "MINI_GMP_LIMB_TYPE=long long")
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
