# Each test_*.c here is one CUnit program and one ctest test.
find_path(CUNIT_INCLUDE_DIR CUnit/Basic.h REQUIRED)
find_library(CUNIT_LIBRARY cunit REQUIRED)

file(GLOB support CONFIGURE_DEPENDS ../support/*.c)
add_library(test_support STATIC ${support} $<TARGET_OBJECTS:vesica_abi>)
target_include_directories(test_support PUBLIC .. ${CUNIT_INCLUDE_DIR})
target_link_libraries(test_support PUBLIC vesica_abi ${CUNIT_LIBRARY})

file(GLOB tests CONFIGURE_DEPENDS test_*.c)
foreach(source ${tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS unit
                       ENVIRONMENT LOCPATH=${PROJECT_BINARY_DIR}/locales)
endforeach()
target_link_options(test_allocation PRIVATE LINKER:--wrap=malloc,--wrap=realloc,--wrap=free)
if(WIN32) # It would count the C runtime's memory as the library frees it, but not as it is allocated.
  set_tests_properties(test_allocation PROPERTIES DISABLED ON)
endif()
