#include "linhash/malh/Pattern.hpp"

namespace linhash::malh {

Pattern::Pattern(std::string_view text) : start_(text.substr(0, text.find(kAnyRun))) {
  text.remove_prefix(start_.size() + 1);
  for (std::size_t size = 0; (size = text.find(kAnyRun)) != std::string_view::npos;) {
    if (size > 0) pieces_.push_back(text.substr(0, size));
    text.remove_prefix(size + 1);
  }
  end_ = text;
}

bool Pattern::matches(std::string_view value) const {
  if (!value.starts_with(start_)) return false;
  value.remove_prefix(start_.size());
  // A piece's first occurrence leaves the most for the others, so no later one needs trying.
  for (const std::string_view piece : pieces_) {
    const std::size_t at = value.find(piece);
    if (at == std::string_view::npos) return false;
    value.remove_prefix(at + piece.size());
  }
  return value.ends_with(end_);
}

}  // namespace linhash::malh
