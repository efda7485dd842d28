find_library(GEOS_LIBRARY geos_c REQUIRED)

add_executable(time_join time_join.cpp)
target_link_libraries(time_join PRIVATE vesica ${GEOS_LIBRARY})
