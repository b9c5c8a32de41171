#pragma once

#include <memory>

#include "linhash/index/schemes/Scheme.hpp"

namespace linhash::index {

/// The scheme that the file's header names.
std::unique_ptr<Scheme> make_scheme(IndexFile& file, Directory& directory);

}  // namespace linhash::index
