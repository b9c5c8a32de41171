#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace test {

/// A path in the source tree, and one in the build tree.
std::string source_path(const std::string& relative);
std::string build_path(const std::string& relative);

/// These throw if they fail.
std::string read_file(const std::string& path);
void write_file(const std::string& path, std::string_view contents);

/// The names in a directory, sorted.
std::vector<std::string> list_directory(const std::string& path);

/// The pieces of `text`, each of which `terminator` ends; the last need not have one.
std::vector<std::string> split(std::string_view text, char terminator = '\n');
std::vector<std::string> sorted_lines(std::string_view text);

/// A fresh directory, removed with its contents at the end of the scope.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::string& path() const { return path_; }
  std::string path(const std::string& name) const { return path_ + '/' + name; }
  /// Writes a file here and returns its path.
  std::string write(const std::string& name, std::string_view contents) const;
  std::string read(const std::string& name) const { return read_file(path(name)); }

 private:
  std::string path_;
};

}  // namespace test
