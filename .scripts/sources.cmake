# How source files become targets.
#
# Most of a file's compile time goes into the standard headers and templates. So the headers are
# precompiled, and files are compiled in batches, whose file-local names must therefore differ.
# A library has a batch for its top folder, one for each engine, and one for all its cold code.

# Cold code runs once for a command, a file or a block, so it is built for a quick compile.
set(COLD_FOLDERS cli commands explain io system trace)
macro(cold folder)
  foreach(name ${ARGN})
    list(APPEND COLD_FILES ${folder}/${name}.cpp)
  endforeach()
endmacro()
cold(common/cells CellOptions ColumnSpec KeyColumns)
cold(common/storage Pager Recovery RecoveryV1 Stamp)
cold(common/table Columns Dialect HeaderSearch Misfit PlainLines Sample TableHead TableReaderHead
     Titles TopComments)
cold(common/text Compression Converter Gzip Isal LibArchive Packer)
cold(extsort/files/keys Locale)
cold(ghj/paged Limits)
cold(ghj/tables KeyNotes NearMiss TableJoin TableKeys)
cold(linhash/index Workload)

# Sets `batch` for the file at `path`, and `is_cold`.
function(classify path)
  string(REGEX MATCH "^((tests/)?[a-z]+)(/([a-z]+)/)?" batch ${path})
  set(library ${CMAKE_MATCH_1})
  set(folder "${CMAKE_MATCH_4}")
  set(is_cold FALSE)
  if(folder AND NOT library MATCHES tests AND (folder IN_LIST COLD_FOLDERS OR path IN_LIST COLD_FILES))
    set(is_cold TRUE)
    set(folder cold)
  elseif(path STREQUAL common/keys/KeySort.cpp)
    # By itself, so that a program which does not call it is spared the start of Highway.
    set(folder key-sort)
  elseif(library STREQUAL common)
    set(folder hot)
  elseif(NOT folder)
    set(folder top)
  endif()
  string(REPLACE "/" "-" batch ${library}/${folder})
  set(batch ${batch} PARENT_SCOPE)
  set(is_cold ${is_cold} PARENT_SCOPE)
endfunction()

# Sets `result` to what has to be compiled for the .cpp files below `root`, but for main.cpp.
function(sources_below result root)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${root}/*.cpp)
  list(FILTER files EXCLUDE REGEX "/main\\.cpp$")
  set(sources "")
  set(batches "")
  foreach(source ${files})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    classify(${path})
    if(TRIO_BATCH)
      set(source ${PROJECT_BINARY_DIR}/batches/${batch}.cpp)
      string(APPEND includes_${batch} "#include \"${path}\"\n")
      list(APPEND batches ${batch})
    endif()
    if(is_cold AND CMAKE_BUILD_TYPE MATCHES "^(Release|Sanitize)$")
      set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -Og)
    endif()
    list(APPEND sources ${source})
  endforeach()
  list(REMOVE_DUPLICATES sources)
  list(REMOVE_DUPLICATES batches)
  foreach(batch ${batches})
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/batches/${batch}.cpp CONTENT "${includes_${batch}}" @ONLY)
  endforeach()
  set(${result} ${sources} PARENT_SCOPE)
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
  sources_below(sources ${root})
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
endfunction()
