#include "common/io/Protection.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <optional>
#include <string_view>

#if defined(__linux__)
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#include <fcntl.h>
#endif

namespace common {
namespace {

#if defined(__linux__)

/// Setting it changes the mode too.
constexpr const char* kAclAttribute = "system.posix_acl_access";

/// The value of an extended attribute, or the list of their names.
struct AttributeValue {
  std::optional<std::string> bytes;
  bool has_failed = false;  ///< Otherwise, no bytes mean that there is no such thing.
};

/// Calls `get(buffer, size)` with the 64 KiB that the kernel allows.
template <typename Get>
AttributeValue read_attribute(Get get) {
  std::string bytes(64 << 10, '\0');
  const ssize_t size = get(bytes.data(), bytes.size());
  if (size < 0) return {.has_failed = errno != ENODATA && errno != ENOTSUP};
  return {bytes.substr(0, static_cast<std::size_t>(size))};
}

/// Makes `to` agree with `from` on one attribute, which `from` may lack.
bool copy_attribute(const std::string& from, int to, const char* name) {
  const auto [wanted, has_failed] = read_attribute(
      [&](char* bytes, std::size_t size) { return ::getxattr(from.c_str(), name, bytes, size); });
  if (has_failed) return false;
  const AttributeValue found = read_attribute(
      [&](char* bytes, std::size_t size) { return ::fgetxattr(to, name, bytes, size); });
  if (!found.has_failed && found.bytes == wanted) return true;
  return (wanted ? ::fsetxattr(to, name, wanted->data(), wanted->size(), 0)
                 : ::fremovexattr(to, name)) == 0;
}

bool copy_attributes(const std::string& from, int to) {
  const AttributeValue list = read_attribute(
      [&](char* bytes, std::size_t size) { return ::listxattr(from.c_str(), bytes, size); });
  const std::string names = list.bytes.value_or("");
  bool kept = !list.has_failed;
  for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const std::string_view name = &names[at];
    // These three vouch for the old contents, and the kernel would drop or renew them at a write.
    if (name == "security.capability" || name == "security.ima" || name == "security.evm") continue;
    if (name != kAclAttribute) kept &= copy_attribute(from, to, name.data());
  }
  return kept;
}

/// Also removes an ACL that `to` has inherited from its directory.
bool copy_acl(const std::string& from, int to) { return copy_attribute(from, to, kAclAttribute); }

#elif defined(__APPLE__)

bool copy_metadata(const std::string& from, int to, copyfile_flags_t what) {
  const int source = ::open(from.c_str(), O_RDONLY | O_CLOEXEC);
  if (source < 0) return false;
  const bool kept = ::fcopyfile(source, to, nullptr, what) == 0 || errno == ENOTSUP;
  ::close(source);
  return kept;
}
bool copy_attributes(const std::string& from, int to) {
  return copy_metadata(from, to, COPYFILE_XATTR);
}
bool copy_acl(const std::string& from, int to) { return copy_metadata(from, to, COPYFILE_ACL); }

#else

bool copy_attributes(const std::string& /*from*/, int /*to*/) { return true; }
bool copy_acl(const std::string& /*from*/, int /*to*/) { return true; }

#endif

}  // namespace

bool copy_protection(const std::string& from, int to) {
  struct stat wanted {};
  struct stat found {};
  if (::stat(from.c_str(), &wanted) != 0) return false;
  const bool has_attributes = copy_attributes(from, to);
  // Only root may give a file away, and some file systems have one owner and mode for all files.
  // So what counts is the result, and not whether the calls succeed.
  [[maybe_unused]] const bool owned = ::fchown(to, wanted.st_uid, wanted.st_gid) == 0 ||
                                      ::fchown(to, static_cast<uid_t>(-1), wanted.st_gid) == 0;
  if (::fstat(to, &found) != 0) return false;
  const bool has_group = found.st_gid == wanted.st_gid && copy_acl(from, to);
  // The rights of an owner or a group, and a program's use of them, must not pass to another.
  mode_t mode = wanted.st_mode & (has_group ? 07777 : 0707);
  if (found.st_uid != wanted.st_uid) mode &= static_cast<mode_t>(~S_ISUID);
  ::fchmod(to, mode);
  return has_attributes && has_group && ::fstat(to, &found) == 0 && found.st_uid == wanted.st_uid &&
         found.st_mode == wanted.st_mode;
}

}  // namespace common
