#include "ghj/tables/Result.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "common/table/Field.hpp"
#include "common/text/Ascii.hpp"

namespace ghj::tables {

Result::Result(const common::TableReader& left, const common::TableReader& right,
               const JoinKind& kind, common::File& file)
    : kind_(kind),
      separator_(left.format().separator),
      key_part_of_(left.format().columns, -1),
      file_(file) {
  for (std::size_t column = 0; kind.pairs && column < right.format().columns; ++column) {
    if (std::count(right.keys().begin(), right.keys().end(), column) == 0) {
      right_columns_.push_back(column);
    }
  }
  no_right_fields_.assign(right_columns_.size() + common::kPaddingBytes, separator_);
  for (std::size_t part = left.keys().size(); part-- > 0;) {
    key_part_of_[left.keys()[part]] = static_cast<int>(part);
  }
  if (!left.header().empty()) write_header(left, right);
}

void Result::write_header(const common::TableReader& left, const common::TableReader& right) {
  std::unordered_set<std::string> taken(left.header().begin(), left.header().end());
  std::unordered_map<std::string, std::string> last_given;
  common::Buffer header;
  for (const std::string& name : left.header()) {
    if (&name != &left.header().front()) header.append(separator_);
    common::append_field(header, name, separator_);
  }
  for (const std::size_t column : right_columns_) {
    // A repeated name goes on from where its last search ended.
    std::string& name =
        last_given.try_emplace(right.header()[column], right.header()[column]).first->second;
    while (!taken.insert(name).second) name += "_right";
    header.append(separator_);
    common::append_field(header, name, separator_);
  }
  if (header.empty()) header.append("\"\"");
  header.append('\n');
  file_.write(header.view());
}

void ResultWriter::add_alone(Side side, const Row& row) {
  if (side == kLeft) {
    return add(row.text(), {result_.no_right_fields_.data(), result_.right_columns_.size()});
  }
  key_parts_.clear();
  for (std::string_view key = row.key();; key.remove_prefix(key_parts_.back().size() + 1)) {
    key_parts_.push_back(key.substr(0, key.find(kKeyPartSeparator)));
    if (key_parts_.back().size() == key.size()) break;
  }
  left_fields_.reset(buffer_bytes_);
  for (const int part : result_.key_part_of_) {
    if (part >= 0) {
      common::append_field(left_fields_, key_parts_[static_cast<std::size_t>(part)],
                           result_.separator_);
    }
    left_fields_.append(result_.separator_);
  }
  add(left_fields_.view().substr(0, left_fields_.size() - 1), row.text());
}

void ResultWriter::add_only_field(std::string_view field) {
  const bool is_blank = common::trimmed(field).empty();
  if (is_blank) buffer_.append('"');
  buffer_.append(field);
  buffer_.append(is_blank ? "\"\n" : "\n");
}

void ResultWriter::flush() {
  if (buffer_.empty()) return;
  {
    const std::scoped_lock lock(result_.writing_);
    result_.file_.write(buffer_.view());
    result_.rows_ += std::exchange(rows_, 0);
  }
  buffer_.reset(buffer_bytes_);
}

}  // namespace ghj::tables
