#pragma once

#include <string>

namespace common {

/// Gives the open file `to`, which only its owner can use so far, the owner, group, mode, ACL
/// and extended attributes of the file `from`. Returns false if it could not keep them all;
/// then no group gains access by it.
bool copy_protection(const std::string& from, int to);

}  // namespace common
