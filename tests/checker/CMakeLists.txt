# engine/    compiles a student's files, runs them, shortens and explains a failure, and marks
# PART/      each part's cases, its judge, and the mistakes that it knows
# course/    what a student's files are compiled with: constants, a main, and the harness
# sample/    a right solution of each part, in the course's style
# starter/   the other way round: our classes for a student's main.cpp

# All of this is built for a quick compile.
add_compile_options(-O0)

# The harness limits memory and takes over `new`, so a student's program is never sanitized.
add_library(harness STATIC course/Harness.cpp)
target_compile_options(harness PUBLIC -fno-sanitize=all)
foreach(library join_harness join_harness_2018)
  add_folder_library(${library} ${CMAKE_CURRENT_SOURCE_DIR}/course/ghj)
  target_link_libraries(${library} PRIVATE harness)
endforeach()
target_compile_definitions(join_harness_2018 PRIVATE STARTER_OF_2018)

separate_arguments(compiler UNIX_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS}")
list(PREPEND compiler ${CMAKE_CXX_COMPILER})
if(IS_DIRECTORY "${CMAKE_OSX_SYSROOT}")
  list(APPEND compiler -isysroot ${CMAKE_OSX_SYSROOT})
endif()
set(compile_flags -O0 -fno-sanitize=all -D_GLIBCXX_ASSERTIONS -Wno-error -Wno-narrowing
                  -Wreturn-type -Wuninitialized -fdiagnostics-color=never)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang OR CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
  # A local variable that was never set then has the same value on every run.
  list(APPEND compile_flags -ftrivial-auto-var-init=pattern)
endif()
separate_arguments(link_flags UNIX_COMMAND "${CMAKE_EXE_LINKER_FLAGS} -fno-sanitize=all")
foreach(words compiler compile_flags link_flags)
  list(TRANSFORM ${words} REPLACE "^(.+)$" "R\"~(\\1)~\"")
  list(JOIN ${words} ", " ${words})
endforeach()
string(REPLACE "${PROJECT_SOURCE_DIR}/" "" program_folder "${PROJECT_BINARY_DIR}")
configure_file(engine/Toolchain.hpp.in Toolchain.hpp.in @ONLY)
file(GENERATE OUTPUT Toolchain.hpp INPUT ${CMAKE_CURRENT_BINARY_DIR}/Toolchain.hpp.in)

add_folder_library(checker_engine ${CMAKE_CURRENT_SOURCE_DIR}/engine)
target_include_directories(checker_engine PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(checker_engine PUBLIC common)
add_library(checker_main OBJECT main.cpp)

foreach(part linhash extsort ghj)
  add_folder_library(${part}_checker ${CMAKE_CURRENT_SOURCE_DIR}/${part})
  target_link_libraries(${part}_checker PUBLIC checker_engine ${part})
  add_executable(check_${part})
  target_link_libraries(check_${part} PRIVATE checker_main ${part}_checker)
  add_dependencies(check_${part} harness)
endforeach()
add_dependencies(check_ghj join_harness join_harness_2018)

# The name under which check-join.sh's needs were first built.
add_custom_target(join_checker)
add_dependencies(join_checker check_ghj)

# Never built: these give `make lint` the flags for what only the checkers compile.
function(add_for_lint part header)
  add_library(${part}_sample OBJECT ${ARGN})
  target_include_directories(${part}_sample BEFORE PRIVATE course/${part} sample)
  target_compile_definitions(${part}_sample PRIVATE STUDENT_HEADER="${header}")
endfunction()
add_for_lint(linhash LinHashIdx.hpp sample/LinHashIdx.cpp sample/Bucket.cpp course/linhash/main.cpp)
add_for_lint(extsort ExtSortRange.hpp sample/ExtSortRange.cpp sample/Page.cpp course/extsort/main.cpp)
add_for_lint(ghj Join.hpp sample/Join.cpp)

add_subdirectory(starter)
