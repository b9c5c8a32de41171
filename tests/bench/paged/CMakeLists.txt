add_executable(bench_paged baselines.cpp)
target_link_libraries(bench_paged PRIVATE ghj)
set_target_properties(bench_paged PROPERTIES RUNTIME_OUTPUT_DIRECTORY ..)
