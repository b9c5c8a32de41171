#include "common/io/Paths.hpp"

#include <unistd.h>

#include <array>
#include <charconv>
#include <filesystem>
#include <string_view>
#include <system_error>
#include <vector>

#include "common/bytes/Ascii.hpp"

namespace common {
namespace {

/// `start`, and each path that its symlinks lead to.
std::vector<std::string> chain_of_links(const std::string& start) {
  constexpr std::size_t kMaxLinks = 40;
  std::vector<std::string> chain = {start};
  std::array<char, 4096> target{};
  while (chain.size() <= kMaxLinks) {
    const std::string& link = chain.back();
    const ssize_t size = ::readlink(link.c_str(), target.data(), target.size());
    if (size <= 0) break;
    const std::string base = target[0] == '/' ? "" : link.substr(0, link.rfind('/') + 1);
    chain.push_back(base + std::string(target.data(), static_cast<std::size_t>(size)));
  }
  return chain;
}

}  // namespace

std::string directory_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash == 0 ? 1 : slash);
}

bool has_extension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() &&
         equal_ignoring_case(path.substr(path.size() - extension.size()), extension);
}

std::string follow_symlinks(const std::string& start) { return chain_of_links(start).back(); }

std::optional<int> descriptor_named_by(const std::string& start) {
  for (const std::string& path : chain_of_links(start)) {
    for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
      if (!path.starts_with(folder)) continue;
      const char* end = path.data() + path.size();
      int descriptor = -1;
      if (std::from_chars(&path[folder.size()], end, descriptor).ptr == end) return descriptor;
    }
  }
  return std::nullopt;
}

bool is_same_output(FileSystem& files, const std::string& a, const std::string& b) {
  if (a == "-" || b == "-") return a == b || files.is_same_file("/dev/stdout", a == "-" ? b : a);
  if (files.exists(a)) return files.is_same_file(a, b);
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(
        std::filesystem::absolute(follow_symlinks(path), ignored), ignored);
  };
  return resolved(a) == resolved(b);
}

}  // namespace common
