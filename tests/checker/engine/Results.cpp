#include "tests/checker/engine/Results.hpp"

#include <filesystem>
#include <iostream>

#include "common/bytes/Ascii.hpp"
#include "common/cli/Command.hpp"
#include "common/io/FileSystem.hpp"
#include "common/io/Paths.hpp"
#include "common/text/Utf8.hpp"
#include "tests/checker/engine/Sources.hpp"
#include "tests/checker/engine/System.hpp"

namespace checker {
namespace {

constexpr std::size_t kMaxAdviceBytes = 8000;

/// The faults come first and the likely mistake last, so both ends stay.
std::string bounded(const std::string& advice) {
  if (advice.size() <= kMaxAdviceBytes) return advice;
  constexpr std::size_t kEnd = kMaxAdviceBytes / 2;
  return concat(advice.substr(0, kEnd), "\n...\n", advice.substr(advice.size() - kEnd));
}

/// A JSON string, in which a control or a byte that is not UTF-8 reads \xHH.
std::string as_json(std::string_view text) {
  std::string json = "\"";
  while (!text.empty()) {
    // The valid characters, and the stray byte after them.
    const std::size_t valid = common::valid_utf8_prefix(text).length;
    const std::string_view piece = text.substr(0, valid + 1);
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const char c = piece[i];
      if (c == '\n') {
        json += "\\n";
      } else if (i == valid || static_cast<unsigned char>(c) < ' ') {
        json.append("\\\\x") += common::hex_of(c);
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "") += c;
      }
    }
    text.remove_prefix(piece.size());
  }
  return json + '"';
}

}  // namespace

std::vector<Mark> all_failed(const std::vector<Case>& cases, const std::string& reason) {
  std::vector<Mark> marks(cases.size(), {.advice = reason});
  for (std::size_t i = 0; i < cases.size(); ++i) marks[i].name = cases[i].name;
  return marks;
}

std::string results_json(const std::vector<Mark>& marks) {
  Words tests;
  for (const Mark& mark : marks) {
    tests.push_back(concat(R"(  {"name": )", as_json(mark.name), R"(, "score": )",
                           mark.passed ? 1 : 0, R"(, "max_score": 1, "status": )",
                           as_json(mark.passed ? "passed" : "failed"), R"(, "output": )",
                           as_json(bounded(mark.advice)), "}"));
  }
  return concat("{\"tests\": [\n", joined(tests, ",\n"), "\n]}\n");
}

ResultsFile::ResultsFile(const std::string& path, const std::vector<Case>& cases)
    : path_(with_home_expanded(path)) {
  if (names_code(path_)) {
    throw common::UsageError("the results would overwrite " + path + "; name a .json file");
  }
  // A pipe or a device keeps nothing, and would get both versions.
  if (!std::filesystem::is_other(path_) && !common::descriptor_named_by(path_)) {
    write(all_failed(cases, "The check was stopped before it ended."));
  }
}

void ResultsFile::write(const std::vector<Mark>& marks) const {
  const auto file = common::Context{common::posix_file_system(), std::cerr}.create_output(path_);
  file->write(results_json(marks));
  file->publish();
}

}  // namespace checker
