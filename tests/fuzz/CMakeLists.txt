# run.sh builds this with Clang, and with all the libraries instrumented.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer ${sources})
target_link_libraries(fuzzer PRIVATE linhash extsort ghj test_support)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
