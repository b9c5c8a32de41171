# Our classes under the starter code's global names. PART.hpp has them all, and each of the course's
# header names only includes that.
function(add_starter part)
  foreach(header ${ARGN} constants)
    file(CONFIGURE OUTPUT ${part}/${header}.hpp
         CONTENT "#include \"tests/checker/starter/${part}.hpp\"\n")
  endforeach()
  add_library(${part}_thin_headers INTERFACE)
  target_include_directories(${part}_thin_headers INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/${part})
  target_link_libraries(${part}_thin_headers INTERFACE ${part})

  # With the tests' main.
  add_executable(${part}_starter ${part}_main.cpp)
  target_link_libraries(${part}_starter PRIVATE ${part}_thin_headers)

  # With a student's, which checks.mk copies here.
  set(own_main ${PROJECT_BINARY_DIR}/starter/${part}.cpp)
  if(EXISTS ${own_main})
    add_executable(${part}_with_own_main ${own_main})
    target_compile_options(${part}_with_own_main PRIVATE -w)
    target_link_libraries(${part}_with_own_main PRIVATE ${part}_thin_headers)
    set_target_properties(${part}_with_own_main PROPERTIES OUTPUT_NAME ${part}
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/starter)
  endif()
endfunction()

add_starter(linhash LinHashIdx Bucket)
add_starter(extsort ExtSortRange Page)
add_starter(ghj Join Bucket Mem Disk Page Record)
