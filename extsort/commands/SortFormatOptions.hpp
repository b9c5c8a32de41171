#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/cli/OptionParser.hpp"
#include "extsort/files/formats/LineFormat.hpp"
#include "extsort/files/formats/RowFormat.hpp"

namespace extsort::files {

/// The options of `sort` that decide the RecordFormat. Some suit only lines, and some only tables.
class SortFormatOptions {
 public:
  /// The group of --help for the less common options that suit both.
  static constexpr std::string_view kSharedSubject = "lines and tables";

  /// `locale` holds unless --locale names another.
  SortFormatOptions(const common::Context& context, Locale locale);

  void add_to(common::OptionParser& parser);

  common::TableOptions& table() { return rows_.table; }

  /// Whether whole lines are compared, with no word of columns, keys or separators.
  bool ignores_fields() const {
    return rows_.keys.empty() && lines_.keys.empty() && separators_.empty();
  }

  bool sorts_tables() const { return !rows_.keys.empty(); }

  /// Call it once, after parsing. Throws UsageError for options that conflict.
  std::unique_ptr<RecordFormat> make_format() {
    return rows_.keys.empty() ? make_lines() : make_rows();
  }

 private:
  void add_common(common::OptionParser& parser);
  void add_for_order(common::OptionParser& parser);
  void add_for_lines(common::OptionParser& parser);
  void add_for_tables(common::OptionParser& parser);
  /// Adds an option such as -n, which is also a letter of -k.
  void add_ordering(common::OptionParser& parser, std::string_view declaration, std::string help);

  /// The options of lines or of cells, remembering that `option` needs them.
  LineOptions& lines(std::string_view option);
  common::CellOptions& cells(std::string_view option);
  void for_each_separator(const common::OptionParser::Handler& use) const;
  std::string draw_salt() const;
  std::unique_ptr<RecordFormat> make_lines();
  std::unique_ptr<RecordFormat> make_rows();

  const common::Context& context_;
  Locale locale_;
  LineOptions lines_;
  RowOptions rows_;
  bool reverse_ = false;
  std::optional<std::string> random_source_;
  std::vector<std::string> separators_;  ///< Each -t, whose meaning depends on --by.
  std::string_view line_option_;
  std::string_view cell_option_;
};

}  // namespace extsort::files
