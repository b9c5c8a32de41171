#include "extsort/files/keys/Collation.hpp"

#include <string>

#include "common/cells/KeyBytes.hpp"

namespace extsort::files {
namespace {

/// Where a text lies in its key.
struct TextPlace {
  std::uint32_t offset;
  std::uint32_t size : 31;
  std::uint32_t reversed : 1;
};

template <typename Value>
void append_value(common::Buffer& key, const Value& value) {
  key.append({reinterpret_cast<const char*>(&value), sizeof value});
}

/// Takes a key apart, from the front.
class CollatedKeyReader {
 public:
  explicit CollatedKeyReader(std::string_view key) {
    const std::size_t end = key.size() - sizeof(std::uint32_t);
    body_ = key.substr(0, common::load<std::uint32_t>(key.data() + end));
    places_ = key.substr(body_.size(), end - body_.size());
  }

  bool has_text() const { return !places_.empty(); }
  TextPlace place() const { return common::load<TextPlace>(places_.data()); }
  /// What lies before the next text, or before the end.
  std::string_view bytes() const {
    return body_.substr(at_, (has_text() ? place().offset : body_.size()) - at_);
  }
  std::string_view take_text() {
    const std::string_view text = body_.substr(place().offset, place().size);
    at_ = place().offset + text.size() + 1;
    places_.remove_prefix(sizeof(TextPlace));
    return text;
  }

 private:
  std::string_view body_;
  std::string_view places_;
  std::size_t at_ = 0;
};

}  // namespace

void CollatedKeyWriter::append(common::Buffer& key, std::string_view text, bool reversed) {
  const std::size_t start = key.size();
  locale_.append_first_level(key, std::string(text).c_str());
  if (reversed) common::invert_key(key, start);
  texts_.push_back({key.size(), text.size(), reversed});
  key.append(text);
  key.append('\0');
}

void CollatedKeyWriter::finish(common::Buffer& key, std::size_t start) {
  const auto places_offset = static_cast<std::uint32_t>(key.size() - start);
  for (const Text& text : texts_) {
    append_value(key, TextPlace{static_cast<std::uint32_t>(text.offset - start),
                                static_cast<std::uint32_t>(text.size) & 0x7FFFFFFF, text.reversed});
  }
  append_value(key, places_offset);
  texts_.clear();
}

int Collation::compare(std::string_view a, std::string_view b) const {
  CollatedKeyReader first(a);
  CollatedKeyReader second(b);
  while (true) {
    // No normalised key is a prefix of another, so after equal bytes both have a text or neither.
    const int by_bytes = first.bytes().compare(second.bytes());
    if (by_bytes != 0 || !first.has_text()) return by_bytes;
    const bool reversed = first.place().reversed;
    const int by_text = locale_.collate(first.take_text(), second.take_text());
    if (by_text != 0) return (by_text < 0) == reversed ? 1 : -1;
  }
}

std::string_view Collation::head(std::string_view key) const {
  return CollatedKeyReader(key).bytes();
}

}  // namespace extsort::files
