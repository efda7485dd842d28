# Results are the same bytes on any thread and on any processor.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_package(Threads REQUIRED)

add_executable(test_contexts test_contexts.c workload.c)
target_link_libraries(test_contexts PRIVATE test_support Threads::Threads)
add_test(NAME test_contexts COMMAND test_contexts)

add_executable(print_digests print_digests.c workload.c)
target_link_libraries(print_digests PRIVATE vesica)

set(VESICA_REFERENCE_BUILD "" CACHE PATH "For a cross build, a native one whose results it must equal")
if(VESICA_REFERENCE_BUILD)
  add_test(NAME same_bytes
           COMMAND sh -ec [["$0" >native.txt; "$@" >cross.txt; diff --strip-trailing-cr native.txt cross.txt]]
                   ${VESICA_REFERENCE_BUILD}/tests/portable/print_digests
                   ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:print_digests>)
endif()
