#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "common/cli/Command.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// The index's key for a string of bits that is its own hash: `0101=0101`, in the form NAME=BITS.
/// Throws common::InputError if `token` is anything else.
std::string binary_key(std::string_view token, const Config& config);

/// Notices if the keys of a run look as if `--binary-keys` was forgotten.
class BinaryKeysReminder {
 public:
  BinaryKeysReminder(const common::Context& context, bool has_option)
      : context_(context), is_done_(has_option) {}

  void see(std::string_view key);
  /// Gives a note, once, if all the keys so far are of 0s and 1s, and of one length above two.
  void remind();

 private:
  const common::Context& context_;
  std::size_t length_ = 0;  ///< Of the latest key.
  bool is_done_;            ///< The note has been given, or is ruled out.
};

}  // namespace linhash
