find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)

# Only the folders named exact and the files named flint_*.c call FLINT.
option(VESICA_WITH_FLINT "Use FLINT and Arb, for curves of degree 2 and more given as polynomials" ON)
if(NOT VESICA_WITH_FLINT)
  list(FILTER sources EXCLUDE REGEX "/exact/[^/]*$|/flint_[^/]*$")
endif()

add_library(vesica_core STATIC ${sources})
target_include_directories(vesica_core PUBLIC . ${GMP_INCLUDE_DIR})
target_link_libraries(vesica_core PUBLIC ${GMP_LIBRARY} Threads::Threads m)

if(VESICA_WITH_FLINT)
  find_path(FLINT_INCLUDE_DIR flint/flint.h)
  find_library(FLINT_LIBRARY flint)
  if(NOT FLINT_INCLUDE_DIR OR NOT FLINT_LIBRARY)
    message(FATAL_ERROR "FLINT was not found. Install it (libflint-dev and libflint-arb-dev), or do without "
                        "polynomial curves with -DVESICA_WITH_FLINT=OFF.")
  endif()
  if(NOT EXISTS ${FLINT_INCLUDE_DIR}/flint/arb.h) # Arb is a library of its own before FLINT 3.
    find_library(ARB_LIBRARY NAMES flint-arb arb REQUIRED)
    target_link_libraries(vesica_core PUBLIC ${ARB_LIBRARY})
  endif()
  target_include_directories(vesica_core SYSTEM PUBLIC ${FLINT_INCLUDE_DIR})
  target_link_libraries(vesica_core PUBLIC ${FLINT_LIBRARY})
  target_compile_definitions(vesica_core PUBLIC VESICA_WITH_FLINT)
endif()
