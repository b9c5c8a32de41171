#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>

#include "common/io/SpillQueue.hpp"
#include "common/table/OutputLink.hpp"
#include "common/table/RowRewriter.hpp"
#include "common/text/ChunkReader.hpp"
#include "common/text/LineCounter.hpp"

namespace common {

/// The rows of a table without its footer, which goes to the output instead.
///
/// A row is data once `footer_rows` others have followed it. Until then it waits in a queue that
/// spills, and so do any blank lines after it. Each byte is scanned once.
class FooterFilter final : public Source {
 public:
  /// `rows` is at `format.first_row_line`. Footer rows go through `rewriter`, unless that is null.
  /// It and `format` must outlive the filter.
  FooterFilter(ChunkReader rows, const TableFormat& format, OutputLink output,
               const RowRewriter* rewriter, const Workspace* workspace);

  const std::string& name() const override { return format_.name; }
  std::size_t read(std::span<char> buffer) override;

 private:
  /// Returns false at the end of the table.
  bool queue_more_rows();
  void pass_on_footer();

  ChunkReader rows_;
  const TableFormat& format_;
  OutputLink output_;
  const RowRewriter* rewriter_;
  Chunk chunk_;
  std::unique_ptr<SpillQueue> queue_;  ///< Null once the footer has been passed on.

  // Offsets in the text of all the rows.
  std::uint64_t given_ = 0;
  std::uint64_t queued_ = 0;
  std::deque<std::uint64_t> last_rows_;  ///< The starts of as many as the footer has.

  LineCounter given_lines_{format_.first_row_line};
};

}  // namespace common
