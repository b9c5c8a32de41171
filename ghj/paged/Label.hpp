#pragma once

#include <string>

#include "common/io/File.hpp"
#include "ghj/paged/Layout.hpp"

// A page file has no header. So only its label (see File::label) can tell the tables' sizes, and
// that what follows them is a join's own work.

namespace ghj::paged {

/// What a file's label says of it.
struct Provenance {
  enum class Kind {
    kUnknown,  ///< It has no label, or one that was made for other tables.
    kChanged,  ///< It has the label's tables, but something else has written to it since.
    kOurs,     ///< It is as this program left it.
  };
  Kind kind = Kind::kUnknown;
  Layout layout;  ///< Unless it is unknown.
};

Provenance provenance_of(common::File& file);

/// Records that `file` has these tables, and that it is now as this program left it.
void label_tables(common::File& file, Layout layout);

/// Zeros stand for what the file lacks of the page.
std::string page_of(common::File& file, int number);

}  // namespace ghj::paged
