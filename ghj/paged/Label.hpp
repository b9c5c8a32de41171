#pragma once

#include <string>

#include "common/io/File.hpp"
#include "ghj/paged/Layout.hpp"

// A page file has no header. So only its label (see File::label) can tell the tables' sizes, and
// that what follows them is a join's own work.

namespace ghj::paged {

/// Who wrote a file last, as far as its label shows.
enum class Origin {
  kOurs,      ///< This program: the file is as `gen` or `join` left it.
  kModified,  ///< It has the label's tables, but another program has written to it since.
  kForeign,   ///< It has no label, or one that was made for other tables.
};

struct Provenance {
  Origin origin = Origin::kForeign;
  Layout layout;  ///< As labelled, unless the file is foreign.
};

Provenance provenance_of(common::File& file);

/// Records that `file` has these tables, and that it is now as this program left it.
void label_tables(common::File& file, Layout layout);

/// Zeros stand for what the file lacks of the page.
std::string page_of(common::File& file, int number);

}  // namespace ghj::paged
