# How source files become targets.
#
# Most of a file's compile time goes into the standard headers and templates. So the headers are
# precompiled, and each folder of a target is one unity build, with all that lies below it. The
# file-local names in such a folder must therefore differ.

# Their code runs once for a command or a step of an explanation, and is built for a quick compile.
set(FRONT_END_FOLDERS "^(cli|cost|commands|exercise|explain|trace)/")

# Adds `files`, which are relative to `root`, to `target`.
function(add_unity_sources target root files)
  foreach(file ${files})
    set(group top)
    if(file MATCHES "^([^/]+)/")
      set(group ${CMAKE_MATCH_1})
    endif()
    target_sources(${target} PRIVATE ${root}/${file})
    set_source_files_properties(${root}/${file} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${TRIO_BATCH} UNITY_BUILD_MODE GROUP)
endfunction()

# Sets `result` to the .cpp files below `root`, but for main.cpp.
function(find_sources result root)
  file(GLOB_RECURSE files RELATIVE ${root} CONFIGURE_DEPENDS ${root}/*.cpp)
  list(REMOVE_ITEM files main.cpp)
  set(${result} ${files} PARENT_SCOPE)
endfunction()

# Makes `name` a target that precompiles the headers, for use_precompiled.
function(add_precompiled name)
  if(TRIO_BATCH)
    file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
    add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
    target_precompile_headers(${name} PRIVATE ${ARGN})
  endif()
endfunction()

function(use_precompiled target name)
  if(TRIO_BATCH)
    target_precompile_headers(${target} REUSE_FROM ${name})
  endif()
endfunction()

set(STANDARD_HEADERS <algorithm> <array> <atomic> <charconv> <functional> <memory> <mutex>
                     <optional> <span> <sstream> <string> <vector>)
add_precompiled(standard_headers ${STANDARD_HEADERS})

function(add_folder_library name root)
  find_sources(files ${root})
  add_library(${name} STATIC)
  add_unity_sources(${name} ${root} "${files}")
  set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
endfunction()

# The library of common/ or of a part. Its front end is a target of its own only because a unity
# build takes no options for single files.
function(add_program_library name)
  set(root ${PROJECT_SOURCE_DIR}/${name})
  find_sources(back_end ${root})
  set(front_end ${back_end})
  list(FILTER front_end INCLUDE REGEX ${FRONT_END_FOLDERS})
  list(REMOVE_ITEM back_end ${front_end})

  add_library(${name}_front_end OBJECT)
  add_unity_sources(${name}_front_end ${root} "${front_end}")
  if(CMAKE_BUILD_TYPE MATCHES "^(Release|Sanitize)$")
    target_compile_options(${name}_front_end PRIVATE -Og)
  endif()
  use_precompiled(${name}_front_end standard_headers)

  add_library(${name} STATIC $<TARGET_OBJECTS:${name}_front_end>)
  add_unity_sources(${name} ${root} "${back_end}")
  set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  use_precompiled(${name} standard_headers)
endfunction()
