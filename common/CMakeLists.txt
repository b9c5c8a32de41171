add_program_library(common)
add_compile_definitions(TRIO_VERSION="${PROJECT_VERSION}")
include(trace/viewer/embed.cmake)

find_package(Iconv REQUIRED)
target_link_libraries(common PRIVATE Iconv::Iconv)

# Uses a library if it is there and TRIO_WITH_<name> is on. One file includes it, under the
# macro TRIO_HAVE_<name>; the tests get HAVE_<name>. A library with LOAD_AS is not linked: that
# file loads it on first use, as TRIO_<name>_NAME, from the usual places or TRIO_<name>_FOLDER.
function(use_optional_library name)
  cmake_parse_arguments(ARG "" "HEADER;WITHOUT;LOAD_AS" "LIBRARIES" ${ARGN})
  option(TRIO_WITH_${name} "Use ${name} if it is found" ON)
  find_path(${name}_INCLUDE_DIR ${ARG_HEADER})
  set(paths "")
  foreach(library ${ARG_LIBRARIES})
    find_library(${library}_LIBRARY ${library})
    list(APPEND paths ${${library}_LIBRARY})
  endforeach()
  if(TRIO_WITH_${name} AND ${name}_INCLUDE_DIR AND NOT paths MATCHES "NOTFOUND")
    message(STATUS "${name}: found")
    add_compile_definitions(TRIO_HAVE_${name})
    include_directories(SYSTEM ${${name}_INCLUDE_DIR})
    if(ARG_LOAD_AS)
      get_filename_component(folder ${paths} DIRECTORY)
      target_compile_definitions(common PRIVATE TRIO_${name}_NAME="${ARG_LOAD_AS}"
                                                TRIO_${name}_FOLDER="${folder}")
      set(paths ${CMAKE_DL_LIBS})
    endif()
    target_link_libraries(common PRIVATE ${paths})
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=1)
  else()
    message(STATUS "${name}: not used, so ${ARG_WITHOUT}")
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=0)
  endif()
endfunction()

use_optional_library(LIBEDIT HEADER histedit.h LIBRARIES edit
                     WITHOUT "the prompts read plain lines")
use_optional_library(ZLIB HEADER zlib.h LIBRARIES z
                     WITHOUT "gzip is refused")
use_optional_library(ISAL HEADER isa-l/igzip_lib.h LIBRARIES isal
                     WITHOUT "zlib decompresses gzip, at under half the speed")
use_optional_library(LIBARCHIVE HEADER archive.h LIBRARIES archive
                     LOAD_AS $<IF:$<PLATFORM_ID:Darwin>,libarchive.13.dylib,libarchive.so.13>
                     WITHOUT "zstd, xz and bzip2 are refused")
use_optional_library(UTF8PROC HEADER utf8proc.h LIBRARIES utf8proc
                     WITHOUT "only ASCII letters have a case in keys")
