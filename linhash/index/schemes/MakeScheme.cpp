#include "linhash/index/schemes/MakeScheme.hpp"

#include "linhash/index/schemes/ExtendibleScheme.hpp"
#include "linhash/index/schemes/LinearScheme.hpp"

namespace linhash::index {

std::unique_ptr<Scheme> make_scheme(IndexFile& file, Directory& directory) {
  switch (file.settings().scheme) {
    case SchemeKind::kLinear:
      return std::make_unique<LinearScheme>(file, directory);
    case SchemeKind::kExtendible:
      return std::make_unique<ExtendibleScheme>(file, directory);
    default:
      return std::make_unique<Scheme>(file, directory);
  }
}

}  // namespace linhash::index
