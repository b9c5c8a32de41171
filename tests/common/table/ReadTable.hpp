#pragma once

#include <gtest/gtest.h>

#include <string>

#include "common/table/FormattedOutput.hpp"
#include "common/table/TableReader.hpp"
#include "common/table/parse/Field.hpp"
#include "tests/support/MemoryFileSystem.hpp"
#include "tests/support/Process.hpp"
#include "tests/support/StringSource.hpp"

namespace test {

using common::TableOptions;

/// The guesses, the header, each row as "LINE:VALUE/VALUE/" and the other doubts, or else the
/// error. The size of the chunks must not matter.
inline Words read_table(const std::string& text, const Words& keys = {},
                        TableOptions options = {}) {
  Words first;
  for (const std::size_t chunk_bytes : {1U << 20, 1U, 5000U}) {
    Words rows;
    options.text.note = [&](const std::string& note) { rows.push_back(note); };
    try {
      common::TableReader table(source_of(text), options, keys);
      rows.emplace_back();
      for (const std::string& name : table.header()) rows.back() += name + '/';
      for (const std::size_t key : table.keys()) rows.back() += std::to_string(key);
      common::Buffer scratch;
      common::OnlyTurn turn;
      for (common::Chunk chunk; table.read(chunk, {.bytes = chunk_bytes});) {
        for (common::RowParser parser = table.take_rows(chunk, turn); parser.next();) {
          rows.push_back(std::to_string(parser.line()) + ':');
          for (const std::string_view field : parser.fields()) {
            rows.back().append(common::value_of(field, scratch)) += '/';
          }
        }
      }
      table.doubts().report_all();
    } catch (const common::Error& error) {
      rows = {error.what()};
    }
    if (first.empty()) first = rows;
    EXPECT_EQ(rows, first) << "in chunks of " << chunk_bytes;
  }
  return first;
}

/// What a FormattedOutput that keeps the table's form makes of its header and rows.
inline std::string write_back(const std::string& saved, const Words& keys = {},
                              const TableOptions& options = {}, std::size_t chunk_bytes = 1 << 20) {
  MemoryFileSystem files;
  const common::Workspace workspace{.files = files};
  common::FormattedOutput output(files.open("out", common::OpenMode::kCreateNew), workspace,
                                 {.inputs = {"text"}, .keep_format = true});
  common::TableReader table(source_of(saved), options, keys, output.link_to(0));
  if (!table.header().empty()) output.write(table.header_text() + '\n');
  for (common::Chunk chunk; table.read(chunk, {.bytes = chunk_bytes});) {
    std::string text;
    for (common::RowParser rows = table.rows_of(chunk); rows.next();)
      text.append(rows.row()) += '\n';
    // The output takes its text cut anywhere.
    output.write(text.substr(0, text.size() / 2));
    output.write(text.substr(text.size() / 2));
  }
  output.publish();
  return files.contents().at("out");
}

}  // namespace test
