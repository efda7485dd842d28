find_package(GDAL REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)

add_executable(time_buffers time_buffers.c)
target_link_libraries(time_buffers PRIVATE vesica GDAL::GDAL ${GEOS_LIBRARY} m)
