// Runs the examples of the README and the manual, and follows their links.
//
// In a ```console block, "$ " starts a command, "> " right after it continues the command, and the
// other lines are what it prints, on either stream. A line "..." stands for any lines, and "..." at
// the end of a line for the rest of that line. A page's commands share one folder, with data/ in
// it.

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>
#include <span>

#include "tests/support/Process.hpp"

namespace test {
namespace {

Words manual_pages() {
  Words pages = {"README.md"};
  for (const std::string& name : list_directory(source_path("docs"))) {
    if (name.ends_with(".md")) pages.push_back("docs/" + name);
  }
  return pages;
}

struct Example {
  std::string command;
  Words output;
};

std::vector<Example> examples_of(const std::string& page) {
  std::vector<Example> examples;
  bool in_block = false;
  for (const std::string& line : split(read_file(source_path(page)))) {
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (in_block && examples.empty()) {
      ADD_FAILURE() << page << " shows output without a command";
    } else if (in_block && line.starts_with("> ") && examples.back().output.empty()) {
      examples.back().command += '\n' + line.substr(2);
    } else if (in_block) {
      examples.back().output.push_back(line);
    }
  }
  return examples;
}

bool matches(std::span<const std::string> shown, std::span<const std::string> printed) {
  if (shown.empty())
    return std::all_of(printed.begin(), printed.end(), std::mem_fn(&std::string::empty));
  const std::string& line = shown[0];
  if (line == "...") {
    return matches(shown.subspan(1), printed) ||
           (!printed.empty() && matches(shown, printed.subspan(1)));
  }
  return !printed.empty() &&
         (line.ends_with("...") ? printed[0].starts_with(line.substr(0, line.size() - 3))
                                : printed[0] == line) &&
         matches(shown.subspan(1), printed.subspan(1));
}

TEST(Docs, EveryExamplePrintsWhatIsShown) {
  std::size_t count = 0;
  for (const std::string& page : manual_pages()) {
    const TempDir dir;
    std::filesystem::create_directory_symlink(source_path("data"), dir.path("data"));
    for (const Example& example : examples_of(page)) {
      const Outcome outcome = shell("exec 2>&1; " + example.command, dir);
      EXPECT_TRUE(matches(example.output, split(outcome.out)))
          << page << ": " << example.command << '\n'
          << outcome;
      ++count;
    }
  }
  EXPECT_GT(count, 20U);
}

/// The lines of a page that are outside its code blocks.
Words prose_of(const std::string& page) {
  Words lines;
  bool in_block = false;
  for (const std::string& line : split(read_file(source_path(page)))) {
    if (line.starts_with("```")) in_block = !in_block;
    if (!in_block) lines.push_back(line);
  }
  return lines;
}

/// What GitHub calls a heading in a link: "## A `sort`, twice" is "a-sort-twice".
std::string anchor_of(const std::string& heading) {
  std::string anchor;
  for (const char c : heading.substr(heading.find(' ') + 1)) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) != 0) anchor += static_cast<char>(std::tolower(byte));
    if (c == ' ' || c == '-') anchor += '-';
  }
  return anchor;
}

bool has_anchor(const std::string& page, const std::string& anchor) {
  const Words lines = prose_of(page);
  return std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
    return line.starts_with('#') && anchor_of(line) == anchor;
  });
}

struct Link {
  std::string file;  ///< From the top of the project.
  std::string anchor;
};

std::vector<Link> links_of(const std::string& page) {
  const std::filesystem::path folder = std::filesystem::path(page).parent_path();
  std::vector<Link> links;
  for (const std::string& line : prose_of(page)) {
    for (std::size_t at = line.find("]("); at < line.size(); at = line.find("](", at + 2)) {
      const std::string target = line.substr(at + 2, line.find(')', at) - at - 2);
      if (contains(target, "://")) continue;
      const std::size_t mark = target.find('#');
      links.push_back({mark == 0 ? page : (folder / target.substr(0, mark)).string(),
                       mark == std::string::npos ? "" : target.substr(mark + 1)});
    }
  }
  return links;
}

TEST(Docs, EveryLinkLeadsSomewhere) {
  for (const std::string& page : manual_pages()) {
    for (const auto& [file, anchor] : links_of(page)) {
      ASSERT_TRUE(std::filesystem::exists(source_path(file))) << page << " links to " << file;
      EXPECT_TRUE(anchor.empty() || has_anchor(file, anchor))
          << page << " links to " << file << '#' << anchor;
    }
  }
}

TEST(Docs, TheReadmeLinksToEveryPage) {
  std::set<std::string> linked = {"README.md"};
  for (const Link& link : links_of("README.md")) linked.insert(link.file);
  for (const std::string& page : manual_pages()) EXPECT_TRUE(linked.contains(page)) << page;
}

}  // namespace
}  // namespace test
