# run.sh builds this with Clang, and with all the libraries instrumented.
add_executable(fuzzer main.cpp text_targets.cpp file_targets.cpp)
target_link_libraries(fuzzer PRIVATE linhash extsort test_support)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
