#pragma once

#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "extsort/files/keys/Locale.hpp"
#include "extsort/files/runs/SortRecord.hpp"

// Keys that hold text in a locale's order.
//
// strxfrm promises bytes that compare as strcoll does, but in glibc the two differ on texts such as
// `1-a` and `1a`, and it is strcoll that GNU sort, comm and join go by. They do agree on the first
// level, which ignores accents and case, and decides nearly every comparison. So a key has that
// level, and then the text itself for strcoll to break ties. Where the texts lie is told at its
// end:
//
//     bytes, first level   text 0   bytes, first level   text 0   bytes   places   their offset
//     \---- the head ---/

namespace extsort::files {

/// Writes such keys, one at a time, among whatever other normalised keys go into them.
class CollatedKeyWriter {
 public:
  explicit CollatedKeyWriter(const Locale& locale) : locale_(locale) {}

  void append(common::Buffer& key, std::string_view text, bool reversed);
  /// Ends the key that began at offset `start`.
  void finish(common::Buffer& key, std::size_t start);

 private:
  struct Text {
    std::size_t offset;
    std::size_t size;
    bool reversed;
  };

  const Locale& locale_;
  std::vector<Text> texts_;
};

/// Compares them.
class Collation final : public KeyOrder {
 public:
  explicit Collation(Locale locale) : locale_(std::move(locale)) {}

  int compare(std::string_view a, std::string_view b) const override;
  std::string_view head(std::string_view key) const override;

 private:
  Locale locale_;
};

}  // namespace extsort::files
