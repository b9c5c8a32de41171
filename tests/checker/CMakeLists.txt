# What check-join.sh links a student's Join.cpp with. The course classes are compiled once more,
# because include/ghj/constants.hpp makes their constants run-time values.
set(classes Record Page Disk Mem Bucket)
list(TRANSFORM classes REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/ghj/\\1.cpp" OUTPUT_VARIABLE sources)
add_library(join_checker STATIC run_case.cpp ${sources} ${PROJECT_SOURCE_DIR}/ghj/Join.cpp)
target_include_directories(join_checker BEFORE PRIVATE include)
target_compile_definitions(join_checker PRIVATE SANITIZED=${SANITIZED})
target_compile_options(join_checker PRIVATE -O0)
target_link_libraries(join_checker PRIVATE common)

foreach(header ${classes} constants)
  file(CONFIGURE OUTPUT course/${header}.hpp CONTENT "#include \"Join.hpp\"\n")
endforeach()

# The system libraries behind `common`.
get_target_property(optional_libraries common LINK_LIBRARIES)
list(FILTER optional_libraries INCLUDE REGEX "^/")
find_package(Iconv REQUIRED)
set(system_libraries -pthread ${Iconv_LIBRARIES} ${optional_libraries}
                     $<${SANITIZED}:-fsanitize=${TRIO_SANITIZE}>)
list(JOIN system_libraries " " system_libraries)
file(GENERATE OUTPUT settings.sh CONTENT "\
compiler=('${CMAKE_CXX_COMPILER}' ${CMAKE_CXX_FLAGS})
compile_flags=(-std=gnu++20 -w -D_GLIBCXX_ASSERTIONS
  -I '${CMAKE_CURRENT_SOURCE_DIR}/course' -I '${CMAKE_CURRENT_BINARY_DIR}/course'
  -I '${CMAKE_CURRENT_SOURCE_DIR}/include' -I '${PROJECT_SOURCE_DIR}')
libraries=('$<TARGET_FILE:join_checker>' '$<TARGET_FILE:common>' ${system_libraries})
")

# Never built: it gives `make lint` the flags for the sample.
add_library(sample_join OBJECT EXCLUDE_FROM_ALL sample/Join.cpp)
target_include_directories(sample_join BEFORE PRIVATE course ${CMAKE_CURRENT_BINARY_DIR}/course
                           include)
