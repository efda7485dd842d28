# Results are the same bytes on any thread and on any processor.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_package(Threads REQUIRED)

add_executable(test_contexts test_contexts.c workload.c)
target_link_libraries(test_contexts PRIVATE test_support Threads::Threads)
add_test(NAME test_contexts COMMAND test_contexts)

add_executable(test_workers test_workers.c thread_count.c)
target_link_libraries(test_workers PRIVATE test_support Threads::Threads)
target_link_options(test_workers PRIVATE LINKER:--wrap=pthread_create)
add_test(NAME test_workers COMMAND test_workers)
set_tests_properties(test_contexts test_workers PROPERTIES LABELS races)

if(VESICA_GDAL AND VESICA_SANITIZE STREQUAL thread)
  target_sources(vesica_command PRIVATE thread_count.c)
  target_link_options(vesica_command PRIVATE LINKER:--wrap=pthread_create)
  add_test(NAME test_writer COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/test_writer $<TARGET_FILE:vesica_command>)
  set_tests_properties(test_writer PROPERTIES LABELS races
                       ENVIRONMENT TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/gdal.supp)
endif()

add_executable(print_digests print_digests.c workload.c)
target_link_libraries(print_digests PRIVATE vesica)

set(VESICA_REFERENCE_BUILD "" CACHE PATH "For a cross build, a native one whose results it must equal")
if(VESICA_REFERENCE_BUILD)
  add_test(NAME same_bytes
           COMMAND sh -ec [["$0" >native.txt; "$@" >cross.txt; diff --strip-trailing-cr native.txt cross.txt]]
                   ${VESICA_REFERENCE_BUILD}/tests/portable/print_digests
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:print_digests>)
endif()
