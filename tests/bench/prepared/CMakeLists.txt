find_library(GEOS_LIBRARY geos_c REQUIRED)

add_executable(time_prepared time_prepared.cpp)
target_link_libraries(time_prepared PRIVATE vesica ${GEOS_LIBRARY} ${CMAKE_DL_LIBS})
