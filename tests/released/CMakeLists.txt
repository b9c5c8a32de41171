# Each file is compiled alone, with only the headers that release 0.1.0 offers.
add_executable(released_test linhash_test.cpp extsort_test.cpp ghj_test.cpp)
target_link_libraries(released_test PRIVATE linhash extsort ghj GTest::gtest GTest::gtest_main)
gtest_discover_tests(released_test TEST_PREFIX released. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
