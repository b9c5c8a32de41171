cmake_minimum_required(VERSION 3.18)
project(disktrio VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Linear hashing, external merge sort and Grace hash join")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(.scripts/platform.cmake)

option(BUILD_TESTING "Build the tests, if GoogleTest is found" ON)
option(TRIO_BATCH "Use unity builds and precompiled headers" ON)
option(TRIO_STATIC "Link libraries statically where possible, for a quick start" ON)
option(TRIO_WITH_HIGHWAY "Accepted for older scripts, and ignored" OFF)
option(TRIO_WERROR "Treat compiler warnings as errors" OFF)
set(TRIO_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

add_compile_options(-Wall -Wextra -Wconversion -Wno-missing-field-initializers
                    $<$<BOOL:${TRIO_WERROR}>:-Werror>)
# GCC spends a tenth of its time collecting garbage, unless it may take 400 MB first.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<BOOL:${TRIO_BATCH}>>:--param=ggc-min-heapsize=400000>)
add_compile_definitions(_FILE_OFFSET_BITS=64)
# For every target, since a precompiled header needs the same flags as its users.
find_package(Threads REQUIRED)
link_libraries(Threads::Threads)
include_directories(${PROJECT_SOURCE_DIR})
if(TRIO_SANITIZE)
  add_compile_options(-fsanitize=${TRIO_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${TRIO_SANITIZE})
endif()

include(.scripts/sources.cmake)
include(.scripts/static.cmake)

# A part is the library `part` and the executable `part`_program, which lands in build/`file`.
function(add_part part file)
  add_program_library(${part})
  target_link_libraries(${part} PUBLIC common)
  embed_view_scripts(${part})
  add_executable(${part}_program ${part}/main.cpp)
  target_link_libraries(${part}_program PRIVATE ${part})
  link_runtime_statically(${part}_program)
  use_precompiled(${part}_program standard_headers)
  set_target_properties(${part}_program PROPERTIES OUTPUT_NAME ${file} SUFFIX "")
  add_dependencies(programs ${part}_program)
endfunction()

add_custom_target(programs)
add_subdirectory(common)
add_part(linhash linhash.exe)
add_part(extsort externalMergeSort.exe)
add_part(ghj GHJ)
include(linhash/malh/links.cmake)

file(COPY data DESTINATION . NO_SOURCE_PERMISSIONS)
configure_file(data/ghj/left_rel.txt left_rel.txt COPYONLY)
configure_file(data/ghj/right_rel.txt right_rel.txt COPYONLY)

include(.scripts/install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
