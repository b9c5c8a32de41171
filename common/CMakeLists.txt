add_folder_library(common .)
set_source_files_properties(cli/Command.cpp PROPERTIES
                            COMPILE_DEFINITIONS TRIO_VERSION="${PROJECT_VERSION}")
include(trace/viewer/embed.cmake)

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
target_link_libraries(common PUBLIC Threads::Threads PRIVATE Iconv::Iconv)

# Uses a library if it is there and TRIO_WITH_<name> is on. Only SOURCE may include it, under
# the macro TRIO_HAVE_<name>.
function(use_optional_library name)
  cmake_parse_arguments(ARG "" "HEADER;SOURCE;WITHOUT" "LIBRARIES" ${ARGN})
  option(TRIO_WITH_${name} "Use ${name} if it is found" ON)
  find_path(${name}_INCLUDE_DIR ${ARG_HEADER})
  set(paths "")
  foreach(library ${ARG_LIBRARIES})
    find_library(${library}_LIBRARY ${library})
    list(APPEND paths ${${library}_LIBRARY})
  endforeach()
  if(TRIO_WITH_${name} AND ${name}_INCLUDE_DIR AND NOT paths MATCHES "NOTFOUND")
    message(STATUS "${name}: found")
    set_source_files_properties(${ARG_SOURCE} PROPERTIES COMPILE_DEFINITIONS TRIO_HAVE_${name})
    target_include_directories(common SYSTEM PRIVATE ${${name}_INCLUDE_DIR})
    target_link_libraries(common PRIVATE ${paths})
    set(TRIO_HAVE_${name} 1 PARENT_SCOPE)
  else()
    message(STATUS "${name}: not used, so ${ARG_WITHOUT}")
    set(TRIO_HAVE_${name} 0 PARENT_SCOPE)
  endif()
endfunction()

use_optional_library(HIGHWAY HEADER hwy/contrib/sort/vqsort.h LIBRARIES hwy_contrib hwy
                     SOURCE keys/KeySort.cpp WITHOUT "keys are sorted by portable code")
use_optional_library(LIBEDIT HEADER histedit.h LIBRARIES edit
                     SOURCE cli/LineEditor.cpp WITHOUT "the prompts read plain lines")
use_optional_library(ZLIB HEADER zlib.h LIBRARIES z
                     SOURCE text/Gunzip.cpp WITHOUT "gzip input is refused")
set(TRIO_FEATURES HAVE_LIBEDIT=${TRIO_HAVE_LIBEDIT} HAVE_ZLIB=${TRIO_HAVE_ZLIB} PARENT_SCOPE)
