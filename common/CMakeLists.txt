add_program_library(common)
add_compile_definitions(TRIO_VERSION="${PROJECT_VERSION}")
include(trace/viewer/embed.cmake)

find_package(Iconv REQUIRED)
target_link_libraries(common PRIVATE Iconv::Iconv)

# Uses a library if it is there and TRIO_WITH_<name> is on. One file includes it, under the
# macro TRIO_HAVE_<name>; the tests get HAVE_<name>.
function(use_optional_library name)
  cmake_parse_arguments(ARG "" "HEADER;LIBRARY;WITHOUT" "NEEDS" ${ARGN})
  option(TRIO_WITH_${name} "Use ${name} if it is found" ON)
  find_path(${name}_INCLUDE_DIR ${ARG_HEADER})
  find_library(${ARG_LIBRARY}_LIBRARY ${ARG_LIBRARY})
  if(TRIO_WITH_${name} AND ${name}_INCLUDE_DIR AND ${ARG_LIBRARY}_LIBRARY)
    message(STATUS "${name}: found")
    add_compile_definitions(TRIO_HAVE_${name})
    include_directories(SYSTEM ${${name}_INCLUDE_DIR})
    link_archive_or_shared(common ${${ARG_LIBRARY}_LIBRARY} ${ARG_NEEDS})
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=1)
  else()
    message(STATUS "${name}: not used, so ${ARG_WITHOUT}")
    set_property(TARGET common APPEND PROPERTY TRIO_FEATURES HAVE_${name}=0)
  endif()
endfunction()

option(TRIO_WITH_LIBARCHIVE "For older scripts: OFF turns off ZSTD, LZMA and BZIP2" ON)
if(NOT TRIO_WITH_LIBARCHIVE)
  set(TRIO_WITH_ZSTD OFF)
  set(TRIO_WITH_LZMA OFF)
  set(TRIO_WITH_BZIP2 OFF)
endif()

use_optional_library(LIBEDIT HEADER histedit.h LIBRARY edit NEEDS tinfo bsd md
                     WITHOUT "the prompts read plain lines")
use_optional_library(ZLIB HEADER zlib.h LIBRARY z WITHOUT "gzip is refused")
use_optional_library(ISAL HEADER isa-l/igzip_lib.h LIBRARY isal
                     WITHOUT "zlib decompresses gzip, at under half the speed")
use_optional_library(LIBDEFLATE HEADER libdeflate.h LIBRARY deflate
                     WITHOUT "zlib compresses gzip, at under half the speed")
use_optional_library(ZSTD HEADER zstd.h LIBRARY zstd WITHOUT "zstd is refused")
use_optional_library(LZMA HEADER lzma.h LIBRARY lzma WITHOUT "xz is refused")
use_optional_library(BZIP2 HEADER bzlib.h LIBRARY bz2 WITHOUT "bzip2 is refused")
use_optional_library(UTF8PROC HEADER utf8proc.h LIBRARY utf8proc
                     WITHOUT "only ASCII letters have a case in keys")
