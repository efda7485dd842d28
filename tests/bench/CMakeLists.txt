# Each folder here builds the programs that one bench_*.py runs.
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
