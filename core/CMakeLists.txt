find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(vesica_core STATIC ${sources})
target_include_directories(vesica_core PUBLIC . ${GMP_INCLUDE_DIR})
target_link_libraries(vesica_core PUBLIC ${GMP_LIBRARY} Threads::Threads m)
