# Each fuzz_NAME.c here is a libFuzzer target that starts from the files in seeds/NAME, and from the words
# in NAME.dict if that exists. Without libFuzzer, its test runs the seeds alone.
set(VESICA_FUZZ_RUNS 30000 CACHE STRING "How many inputs each fuzzer tries under ctest")

add_custom_target(fuzzers)
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz_*.c)
if(NOT VESICA_GDAL)
  list(FILTER fuzzers EXCLUDE REGEX fuzz_csv)
endif()
foreach(source ${fuzzers})
  get_filename_component(target ${source} NAME_WE)
  string(REPLACE fuzz_ "" name ${target})
  add_executable(${target} ${source})
  if(name STREQUAL csv)
    target_link_libraries(${target} PRIVATE vesica_tools)
  else()
    target_link_libraries(${target} PRIVATE vesica_abi)
  endif()
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(fuzzers ${target})

  set(seeds ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name})
  if(VESICA_SANITIZE MATCHES fuzzer)
    target_link_options(${target} PRIVATE -fsanitize=fuzzer)
    file(GLOB dictionary ${name}.dict)
    list(TRANSFORM dictionary PREPEND -dict=)
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/corpus/${name})
    # Compared values include addresses, so mutating by them would make each run differ despite the seed.
    add_test(NAME ${target} COMMAND ${target} -seed=1 -runs=${VESICA_FUZZ_RUNS} -max_total_time=10 -timeout=30
                                    -use_cmp=0 -use_memmem=0 -reload=0 -verbosity=0 ${dictionary}
                                    corpus/${name} ${seeds})
  else()
    target_sources(${target} PRIVATE replay.c)
    file(GLOB inputs CONFIGURE_DEPENDS ${seeds}/*)
    add_test(NAME ${target} COMMAND ${target} ${inputs})
  endif()
  set_tests_properties(${target} PROPERTIES LABELS fuzz)
endforeach()
