# Loading a shared library takes longer than sorting a small file. So with TRIO_STATIC, the programs
# link statically what they can, but for the C library, whose locales and encodings are plug-ins.
include(CheckCXXSourceCompiles)

# Sets `result` to whether a program links with these flags and libraries.
function(check_links result)
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
  set(CMAKE_REQUIRED_QUIET ON)
  string(MD5 id "${ARGN}")
  check_cxx_source_compiles("int main() { return 0; }" LINKS_${id})
  set(${result} ${LINKS_${id}} PARENT_SCOPE)
endfunction()

# Links `target` with the archive beside `shared`, if there is one that a program can use, and
# otherwise with `shared`. The further arguments name the libraries that the archive may need.
function(link_archive_or_shared target shared)
  string(REGEX REPLACE "[.]so$" ".a" archive ${shared})
  set(usable FALSE)
  if(TRIO_STATIC AND EXISTS ${archive})
    list(TRANSFORM ARGN REPLACE "(.+)" "-l:lib\\1.a" OUTPUT_VARIABLE needed)
    check_links(usable -Wl,--whole-archive ${archive} -Wl,--no-whole-archive ${needed})
  endif()
  if(usable)
    target_link_libraries(${target} PRIVATE ${archive} ${needed})
  else()
    target_link_libraries(${target} PRIVATE ${shared})
  endif()
endfunction()

function(link_runtime_statically program)
  set(flags -static-libstdc++ -static-libgcc -Wl,--gc-sections)
  if(TRIO_STATIC AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT TRIO_SANITIZE)
    check_links(usable ${flags})
    if(usable)
      target_link_options(${program} PRIVATE ${flags})
    endif()
  endif()
endfunction()
