#pragma once

#include <memory>
#include <string>

#include "common/io/FileSystem.hpp"
#include "common/text/TextDecoder.hpp"
#include "ghj/paged/Layout.hpp"

namespace ghj::paged {

/// A user's page file, locked for one join. However that ends, the scratch pages that it added are
/// given back.
class PageFile {
 public:
  /// Throws if the file is text, or too short for `layout`. If its tables look larger than that,
  /// saves a copy and tells `note`.
  PageFile(common::FileSystem& files, const std::string& path, Layout layout,
           const common::NoteSink& note);
  PageFile(const PageFile&) = delete;
  PageFile& operator=(const PageFile&) = delete;
  ~PageFile();

  common::File& bytes() const { return *file_; }

 private:
  std::unique_ptr<common::File> file_;
  std::uint64_t kept_bytes_ = 0;
};

}  // namespace ghj::paged
