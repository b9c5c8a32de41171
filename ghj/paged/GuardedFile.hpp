#pragma once

#include <memory>
#include <string>

#include "common/NoteSink.hpp"
#include "common/io/FileSystem.hpp"
#include "ghj/paged/Layout.hpp"

// Guards a user's file by one rule: bytes that this program did not write (see Label.hpp) are saved
// in a backup before they are overwritten, unless a join finds only zeros there.
//
//   Origin      must be                     join saves it             gen saves it
//   kOurs       joined at the same sizes    never                     never
//   kModified                               unless zeros follow S     always
//   kForeign    a page file                 unless zeros follow S     always

namespace ghj::paged {

/// A user's page file, locked for one join. However that ends, the scratch pages that it added are
/// truncated, and the file is labelled.
class GuardedFile {
 public:
  /// Throws if this is no page file, or is too short for `layout`, or is labelled with another.
  /// If it has to save a copy, it tells `note`.
  GuardedFile(common::FileSystem& files, const std::string& path, Layout layout,
              const common::NoteSink& note);
  GuardedFile(const GuardedFile&) = delete;
  GuardedFile& operator=(const GuardedFile&) = delete;
  ~GuardedFile();

  common::File& bytes() const { return *file_; }
  /// Truncates and labels the file now, and throws if it cannot.
  void finish();

 private:
  std::unique_ptr<common::File> file_;
  Layout layout_;
  std::uint64_t kept_bytes_ = 0;
  bool is_finished_ = false;
};

/// Before new tables are written to `path`: throws if it holds something other than a page file,
/// and saves a copy of a page file that others have written.
void make_way_for_tables(common::FileSystem& files, const std::string& path,
                         const common::NoteSink& note);

}  // namespace ghj::paged
