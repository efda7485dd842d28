find_library(GEOS_LIBRARY geos_c REQUIRED)
find_library(CLIPPER_LIBRARY polyclipping REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)

add_executable(time_vesica time_vesica.cpp)
target_link_libraries(time_vesica PRIVATE vesica)

add_executable(time_geos time_geos.cpp)
target_link_libraries(time_geos PRIVATE ${GEOS_LIBRARY})

add_executable(time_clipper time_clipper.cpp)
target_link_libraries(time_clipper PRIVATE ${CLIPPER_LIBRARY})

add_executable(time_cgal time_cgal.cpp)
# GCC warns inside CGAL once it has inlined it, which being a system header does not silence.
target_compile_options(time_cgal PRIVATE -frounding-math -w)
target_link_libraries(time_cgal PRIVATE ${MPFR_LIBRARY} ${GMP_LIBRARY})
