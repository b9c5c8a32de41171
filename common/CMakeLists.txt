add_folder_library(common ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(common PRIVATE TRIO_VERSION="${PROJECT_VERSION}")
include(trace/viewer/embed.cmake)

find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
target_link_libraries(common PUBLIC Threads::Threads PRIVATE Iconv::Iconv)

# Uses a library if it is there and TRIO_WITH_<name> is on. One file includes it, under the
# macro TRIO_HAVE_<name>; the tests get HAVE_<name>.
function(use_optional_library name)
  cmake_parse_arguments(ARG "" "HEADER;WITHOUT" "LIBRARIES" ${ARGN})
  option(TRIO_WITH_${name} "Use ${name} if it is found" ON)
  find_path(${name}_INCLUDE_DIR ${ARG_HEADER})
  set(paths "")
  foreach(library ${ARG_LIBRARIES})
    find_library(${library}_LIBRARY ${library})
    list(APPEND paths ${${library}_LIBRARY})
  endforeach()
  if(TRIO_WITH_${name} AND ${name}_INCLUDE_DIR AND NOT paths MATCHES "NOTFOUND")
    message(STATUS "${name}: found")
    target_compile_definitions(common PRIVATE TRIO_HAVE_${name})
    target_include_directories(common SYSTEM PRIVATE ${${name}_INCLUDE_DIR})
    target_link_libraries(common PRIVATE ${paths})
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=1)
  else()
    message(STATUS "${name}: not used, so ${ARG_WITHOUT}")
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=0)
  endif()
endfunction()

use_optional_library(HIGHWAY HEADER hwy/contrib/sort/vqsort.h LIBRARIES hwy_contrib hwy
                     WITHOUT "keys are sorted by portable code")
use_optional_library(LIBEDIT HEADER histedit.h LIBRARIES edit
                     WITHOUT "the prompts read plain lines")
use_optional_library(ZLIB HEADER zlib.h LIBRARIES z
                     WITHOUT "gzip input is refused")
use_optional_library(LIBARCHIVE HEADER archive.h LIBRARIES archive
                     WITHOUT "zstd, xz and bzip2 are refused")
use_optional_library(UTF8PROC HEADER utf8proc.h LIBRARIES utf8proc
                     WITHOUT "only ASCII letters have a case in keys")
