// Compressing for gzip, through libdeflate.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_LIBDEFLATE
#include <libdeflate.h>

#include <new>

namespace common {

bool append_by_libdeflate(Buffer& output, std::string_view text) {
  // The lowest level that comes within 3% of the size of zlib's default.
  constexpr int kLevel = 4;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::size_t bound = libdeflate_deflate_compress_bound(compressor.get(), text.size());
  char* const room = output.room_for(bound);
  const std::size_t size =
      libdeflate_deflate_compress(compressor.get(), text.data(), text.size(), room, bound);
  output.end_at(room + size);
  return size > 0;
}

}  // namespace common

#else

bool common::append_by_libdeflate(Buffer& /*output*/, std::string_view /*text*/) { return false; }

#endif
