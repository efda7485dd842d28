# The build that pip asks for: the library alone, inside the Python package, with the optional libraries
# that this machine has.
foreach(part BUILD_TESTING VESICA_GDAL VESICA_HOSTS)
  set(${part} OFF CACHE BOOL "Not a part of the wheel" FORCE)
endforeach()

find_path(GMP_INCLUDE_DIR gmp.h)
find_library(GMP_LIBRARY gmp)
if(NOT GMP_INCLUDE_DIR OR NOT GMP_LIBRARY)
  message(FATAL_ERROR "GMP was not found. Install it: libgmp-dev on Debian and Ubuntu, or gmp with conda.")
endif()

# Turns an option off if its library is missing, unless the user has chosen.
function(use_if_found option found library loss)
  if(NOT DEFINED ${option} AND NOT found)
    message(WARNING "${library} was not found, so this wheel cannot ${loss}.")
    set(${option} OFF CACHE BOOL "Use ${library}")
  endif()
endfunction()

find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_library(ARB_LIBRARY NAMES flint-arb arb)
if(FLINT_INCLUDE_DIR AND FLINT_LIBRARY AND (ARB_LIBRARY OR EXISTS ${FLINT_INCLUDE_DIR}/flint/arb.h))
  set(has_flint ON)
endif()
use_if_found(VESICA_WITH_FLINT "${has_flint}" "FLINT with Arb" "arrange polynomial curves")

find_package(EXPAT 2.4 QUIET)
use_if_found(VESICA_WITH_EXPAT "${EXPAT_FOUND}" "expat 2.4" "read SVG")

# A wheel holds no links, so the one file has the name that the package looks for.
if(WIN32)
  set(file_name libvesica.dll)
elseif(APPLE)
  set(file_name libvesica.0.dylib)
else()
  set(file_name ${VESICA_SONAME})
endif()
install(PROGRAMS $<TARGET_FILE:vesica> DESTINATION vesica RENAME ${file_name})
