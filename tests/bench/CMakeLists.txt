# Generators and peers. bench.py builds each when a workload asks for it.
add_executable(bench_generate generate.cpp)
target_link_libraries(bench_generate PRIVATE common)
add_subdirectory(paged)
