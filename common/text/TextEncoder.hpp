#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "common/io/SpillBuffer.hpp"
#include "common/text/Converter.hpp"
#include "common/text/RoundTrip.hpp"
#include "common/text/TextForm.hpp"

namespace common {

class Compressor;

/// Undoes a TextDecoder: writes UTF-8 to a file in a given form.
///
/// The form may come from a text that is still being read, and has been only ASCII so far. Then
/// everything from the first other character on is held until the encoding is known.
class TextEncoder {
 public:
  /// A Compressor gets `compressor_bytes` as its share.
  TextEncoder(File& file, const Workspace& workspace, std::size_t compressor_bytes);
  ~TextEncoder();

  /// The first call comes before any `write`, and fixes the compression.
  void set_form(const TextForm& form);

  /// `text` may be cut anywhere. Throws InputError for a character that the encoding lacks.
  void write(std::string_view text);
  void finish();

 private:
  void encode(std::string_view text);
  [[noreturn]] void refuse(std::string_view text) const;
  void send(std::string_view bytes);

  File& file_;
  std::size_t threads_;
  std::size_t compressor_bytes_;
  TextForm form_;
  bool has_form_ = false;
  bool started_ = false;
  SpillBuffer undecided_;
  std::unique_ptr<Converter> converter_;  ///< Null for UTF-8.
  std::unique_ptr<RoundTrip> round_trip_;
  std::string pending_;  ///< Not yet converted: part of a character.
  std::unique_ptr<Compressor> compressor_;
};

}  // namespace common
