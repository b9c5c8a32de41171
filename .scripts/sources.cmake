# How source files become targets.
#
# Most of a file's compile time goes into the standard headers, so the files of a folder are
# compiled as one. Their file-local names must therefore differ. An edit recompiles one folder.
option(TRIO_BATCH "Compile the files of each folder as one" ON)

# Code in these folders runs once for a command or a step, so it is built for a quick compile.
set(COLD_FOLDERS "/(cli|commands|explain|trace)$")

# Sets `result` to what has to be compiled for the .cpp files below `root`, but for main.cpp.
function(sources_below result root)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${root}/*.cpp)
  list(FILTER files EXCLUDE REGEX "/main\\.cpp$")
  set(sources "")
  foreach(file ${files})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${file})
    get_filename_component(folder ${path} DIRECTORY)
    set(source ${file})
    if(TRIO_BATCH)
      string(REPLACE "/" "-" batch ${folder})
      set(source ${PROJECT_BINARY_DIR}/batches/${batch}.cpp)
      string(APPEND includes_${batch} "#include \"${path}\"\n")
      list(APPEND batches ${batch})
    endif()
    if(folder MATCHES ${COLD_FOLDERS} AND CMAKE_BUILD_TYPE STREQUAL Release)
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

function(add_folder_library name root)
  sources_below(sources ${root})
  add_library(${name} STATIC ${sources})
  set_target_properties(${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
endfunction()
