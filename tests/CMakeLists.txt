string(COMPARE NOTEQUAL "${TRIO_SANITIZE}" "" SANITIZED)

add_subdirectory(bench EXCLUDE_FROM_ALL)
add_subdirectory(checker EXCLUDE_FROM_ALL)

find_package(GTest)
if(NOT GTest_FOUND)
  message(STATUS "GoogleTest: not found, so the tests are not built")
  return()
endif()

# Tests spend their time in the libraries, so their own code is built for a quick compile.
add_compile_options(-O0)

add_precompiled(test_headers ${STANDARD_HEADERS} <gtest/gtest.h>)
if(TARGET test_headers)
  target_link_libraries(test_headers PRIVATE GTest::gtest)
endif()

add_folder_library(test_support ${CMAKE_CURRENT_SOURCE_DIR}/support)
target_link_libraries(test_support PUBLIC common GTest::gtest GTest::gtest_main)
target_compile_definitions(test_support
  PUBLIC $<TARGET_PROPERTY:common,TRIO_FEATURES> SANITIZED=${SANITIZED}
  PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

add_subdirectory(fuzz EXCLUDE_FROM_ALL)

# One GoogleTest program for each part, from the *_test.cpp files below its folder here and the
# helpers beside them. To ctest, each test is PART.SUITE.NAME.
include(GoogleTest)
foreach(part common linhash extsort ghj)
  find_sources(files ${CMAKE_CURRENT_SOURCE_DIR}/${part})
  add_executable(${part}_test)
  add_unity_sources(${part}_test ${CMAKE_CURRENT_SOURCE_DIR}/${part} "${files}")
  target_link_libraries(${part}_test PRIVATE ${part} test_support)
  use_precompiled(${part}_test test_headers)
  add_dependencies(${part}_test programs)
  gtest_discover_tests(${part}_test TEST_PREFIX ${part}. NO_PRETTY_VALUES
                       DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endforeach()
foreach(part linhash extsort ghj)
  target_link_libraries(${part}_test PRIVATE ${part}_checker)
  add_dependencies(${part}_test check_${part} ${part}_starter)
endforeach()

add_subdirectory(released)
# Each later release has a folder there.
file(GLOB later_releases CONFIGURE_DEPENDS released/*/*.cpp)
target_sources(released_test PRIVATE ${later_releases})
