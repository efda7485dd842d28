find_library(MPFR_LIBRARY mpfr REQUIRED)

add_executable(cgal_algebraic cgal_algebraic.cpp)
# GCC reports warnings from the inlined templates of CGAL, even though its headers are a system's.
target_compile_options(cgal_algebraic PRIVATE -frounding-math -Wno-error -Wno-uninitialized
                       -Wno-maybe-uninitialized -Wno-use-after-free)
target_link_libraries(cgal_algebraic PRIVATE ${MPFR_LIBRARY} ${GMP_LIBRARY})

add_executable(sweep_experiments experiments.c cascade.c trac_errors.c triples.c)
target_link_libraries(sweep_experiments PRIVATE test_support)
