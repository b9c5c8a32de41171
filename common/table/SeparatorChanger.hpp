#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "common/table/RowRewriter.hpp"
#include "common/table/parse/DialectEndFinder.hpp"

namespace common {

/// Puts the text of a table through a RowRewriter. Line ends, blank lines and comments pass
/// through.
class SeparatorChanger {
 public:
  /// Gets whole lines, and never an empty text.
  using Emit = std::function<void(std::string_view)>;

  /// `from` is how to parse the rows.
  SeparatorChanger(TableFormat from, Dialect to, Emit emit);
  SeparatorChanger(const SeparatorChanger&) = delete;
  SeparatorChanger& operator=(const SeparatorChanger&) = delete;

  /// `text` may be cut anywhere. Throws InputError for a value that `to` cannot represent.
  void write(std::string_view text);
  /// Needed only if the last line may lack its LF, or `from` has comments.
  void finish();

 private:
  /// Rewrites so many bytes of `pending_`, which are whole rows.
  void convert(std::size_t bytes);

  TableFormat from_;
  RowRewriter rewriter_;
  Emit emit_;
  DialectEndFinder find_end_{from_};
  std::string pending_;
  std::size_t searched_bytes_ = 0;  ///< Of `pending_`, and no row ends among them.
  Buffer converted_;
  Buffer scratch_;
};

}  // namespace common
