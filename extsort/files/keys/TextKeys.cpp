#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {

void append_escaped_text_key(common::Buffer& key, std::string_view text) {
  // 0 ends the text, so the bytes 0 and 1 become the pairs 1 1 and 1 2.
  char* out = key.room_for(2 * text.size() + 1);
  for (const char c : text) {
    if (static_cast<unsigned char>(c) > 1) [[likely]] {
      *out++ = c;
    } else {
      *out++ = 1;
      *out++ = static_cast<char>(c + 1);
    }
  }
  *out++ = 0;
  key.end_at(out);
}

}  // namespace extsort::files
