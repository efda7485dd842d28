# The language, the warnings and the floating-point rules of every target.
option(VESICA_WERROR "Treat warnings as errors" OFF)
option(VESICA_CHECKS "Check invariants, and abort if one is broken. A build with sanitizers always does." OFF)
set(VESICA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A fused multiply-add would change the output's bytes from one processor to the next, and break
# the error-free transformations.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)
# A function that is called undeclared is taken to return an int, which cuts a pointer in half.
add_compile_options($<$<COMPILE_LANGUAGE:C>:-Werror=implicit-function-declaration>)
if(VESICA_WERROR)
  add_compile_options(-Werror)
endif()
if(VESICA_CHECKS OR VESICA_SANITIZE)
  add_compile_definitions(VESICA_CHECKS)
endif()
if(VESICA_SANITIZE)
  add_compile_options(-fsanitize=${VESICA_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -UNDEBUG)
  add_compile_options(-O1) # More takes minutes longer to compile than it saves in the tests.
  if(CMAKE_C_COMPILER_ID STREQUAL GNU) # At -O1, GCC 12 mistakes the size of Arb's arrays of one struct.
    add_compile_options(-Wno-stringop-overread -Wno-stringop-overflow)
  endif()
  add_compile_definitions(VESICA_SANITIZED)
  add_link_options(-fsanitize=${VESICA_SANITIZE})
endif()
