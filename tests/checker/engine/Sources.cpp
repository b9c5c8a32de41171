#include "tests/checker/engine/Sources.hpp"

#include <filesystem>
#include <utility>

#include "Toolchain.hpp"
#include "tests/checker/engine/System.hpp"

namespace checker {
namespace {

namespace fs = std::filesystem;

const Words kSourceExtensions = {".cpp", ".cc", ".cxx"};
const Words kHeaderExtensions = {".hpp", ".h", ".hh"};

bool is_among(const std::string& word, const Words& words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

/// The names in the #include lines, whether in quotes or in angle brackets.
Words includes_of(const std::string& source) {
  Words names;
  for (const std::string& line : split(source)) {
    const std::size_t open = line.find_first_of("\"<");
    if (open == std::string::npos) continue;
    const std::string directive = without_spaces(line.substr(0, open));
    if (!directive.ends_with("#include") || contains(directive, "//")) continue;
    names.push_back(line.substr(open + 1, line.find_first_of("\">", open + 1) - open - 1));
  }
  return names;
}

}  // namespace

bool names_code(const std::string& path) {
  return is_among(fs::path(path).extension(), kSourceExtensions + kHeaderExtensions);
}

Sources::Sources(Recipe recipe, std::string path, std::string root)
    : recipe_(std::move(recipe)), root_(std::move(root)) {
  if (path.empty()) throw common::UsageError("name what to check: " + recipe_.usage);
  path = with_home_expanded(std::move(path));
  if (!is_file(path) && !fs::is_directory(path)) {
    throw common::UsageError(path + " is not a file or folder that can be read");
  }
  const fs::path given = fs::absolute(path);
  folder_ = fs::canonical(is_file(given) ? given.parent_path() : given);

  const std::string& first = recipe_.handed_in.front();
  if (is_supplied(first)) {
    // One source file is all there is, so it may have any name.
    handed_in_ = {is_file(given) ? given.filename().string() : find(first, kSourceExtensions)};
    if (handed_in_[0].empty()) {
      throw common::UsageError(concat(path, " is not a file, and has no ", first, ".cpp in it"));
    }
  } else {
    header_ = find(first, kHeaderExtensions);
    if (header_.empty()) throw common::UsageError(concat(folder_, " has no ", first, ".hpp in it"));
    copy_with_includes(fs::path(folder_) / header_);
    for (const std::string& stem : recipe_.handed_in) {
      const std::string name = find(stem, kSourceExtensions);
      if (!name.empty()) handed_in_.push_back(name);
    }
  }
  for (const std::string& name : handed_in_) copy_with_includes(fs::path(folder_) / name);
}

Words Sources::copy_neighbours() {
  std::set<fs::path> folders;
  for (const std::string& file : copied_) folders.insert(fs::path(file).parent_path());
  // Beside a lone file may lie other tries at it, which must not make up for what it lacks.
  const auto has_copied_header = [&](fs::path file) {
    return std::any_of(
        kHeaderExtensions.begin(), kHeaderExtensions.end(),
        [&](const std::string& end) { return copied_.contains(file.replace_extension(end)); });
  };
  std::set<fs::path> files;
  for (const fs::path& folder : folders) {
    for (const fs::path& file : fs::directory_iterator(folder)) {
      const std::string stem = file.stem();
      if (is_file(file) && is_among(file.extension(), kSourceExtensions) &&
          !copied_.contains(file) && !is_supplied(stem) && stem != "main" &&
          (!header_.empty() || has_copied_header(file))) {
        files.insert(file);
      }
    }
  }
  Words names;
  for (const fs::path& file : files) {
    copy_with_includes(file);
    names.push_back(file.lexically_relative(folder_));
  }
  return names;
}

std::string Sources::find(const std::string& stem, const Words& extensions) const {
  for (const std::string& extension : extensions) {
    if (is_file(fs::path(folder_) / (stem + extension))) return stem + extension;
  }
  return "";
}

bool Sources::is_supplied(const std::string& stem) const {
  return is_among(stem, recipe_.supplied);
}

void Sources::copy_with_includes(const std::string& file) {
  if (!copied_.insert(file).second) return;
  const std::string source = read_text(file);
  put(file, source);
  for (const std::string& name : includes_of(source)) {
    for (const fs::path& folder : {fs::path(file).parent_path(), fs::path(folder_)}) {
      const fs::path included = (folder / name).lexically_normal();
      if (is_supplied(included.stem()) && is_among(included.extension(), kHeaderExtensions)) {
        supply(included);
      } else if (is_file(included)) {
        copy_with_includes(included);
      }
    }
  }
}

void Sources::supply(const std::string& header) {
  const fs::path path = header;
  if (is_file(path)) replaced_.insert(path.filename());
  // Apart from the constants, one header declares all that the course supplies.
  const std::string ours = path.stem() == "constants" ? "constants" : recipe_.handed_in.front();
  put(header, concat("#include \"", kCourseFolder, "/", recipe_.folder, "/", ours, ".hpp\"\n"));
}

void Sources::put(const std::string& file, const std::string& text) const {
  fs::create_directories(fs::path(root_ + file).parent_path());
  write_text(root_ + file, text);
}

}  // namespace checker
