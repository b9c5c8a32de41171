add_executable(bench_paged baselines.cpp)
target_link_libraries(bench_paged PRIVATE ghj)
