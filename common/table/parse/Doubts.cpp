#include "common/table/parse/Doubts.hpp"

#include <algorithm>

#include "common/Error.hpp"

namespace common {

Doubts::~Doubts() {
  for (const std::string& note : unreported_) options_.note(note);
}

void Doubts::add_guess(const std::string& note) {
  const std::scoped_lock lock(mutex_);
  unreported_.push_back(note);
}

void Doubts::add(const Findings& findings) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t kind = 0; kind < kRowKinds; ++kind) {
    const Findings::Tally& part = findings.tallies[kind];
    Findings::Tally& whole = found_.tallies[kind];
    if (static_cast<RowKind>(kind) == RowKind::kTotals) {
      if (findings.last_row > found_.last_row) whole = part;
    } else if (part.count > 0) {
      if (whole.count == 0 || part.first_line < whole.first_line)
        whole.first_line = part.first_line;
      whole.count += part.count;
    }
  }
  found_.last_row = std::max(found_.last_row, findings.last_row);
  found_.parsed_bytes += findings.parsed_bytes;
}

void Doubts::set_size(std::uint64_t bytes) {
  const std::scoped_lock lock(mutex_);
  size_ = bytes;
}

void Doubts::report_guesses() {
  const std::scoped_lock lock(mutex_);
  report();
}

void Doubts::report_all() {
  const std::scoped_lock lock(mutex_);
  add_row_notes();
  report();
}

void Doubts::report() {
  for (const std::string& note : std::exchange(unreported_, {})) {
    if (options_.strict) throw InputError(note + "; --strict makes this an error");
    options_.note(note);
  }
}

std::string Doubts::note_on_bad_rows(const std::string& file) {
  const std::scoped_lock lock(mutex_);
  if (found_[RowKind::kSetAside].count == 0) return "";
  return note_on(RowKind::kSetAside, "the row does not fit", "see " + file);
}

std::string Doubts::note_on(RowKind kind, const std::string& finding, const std::string& advice) {
  const auto [count, line] = found_[kind];
  const std::string rows = std::to_string(count) + (count == 1 ? " such row" : " such rows") +
                           (found_.parsed_bytes == size_ ? "" : " so far");
  return options_.table + ": line " + std::to_string(line) + ": " + finding +
         (kind == RowKind::kTotals ? "" : " (" + rows + ")") + "; " + advice;
}

void Doubts::add_row_notes() {
  const auto add = [this](RowKind kind, const std::string& finding, const std::string& advice) {
    if (found_[kind].count == 0) return;
    if (std::ranges::count(options_.settled, kind) == 0)
      unreported_.push_back(note_on(kind, finding, advice));
    found_[kind] = {};
  };
  // For an option that would change how the other table of a join is read.
  const auto one_sided = [this](const std::string& name) {
    return options_.side.empty() ? "" : " (for this table alone: --" + options_.side + name + ")";
  };
  add(RowKind::kOnlySeparators, "skipping a row of only separators", "--match-empty keeps it");
  add(RowKind::kOddSurplus,
      "the row differs from others by an empty field at its end, so an unquoted separator may "
      "have shifted its cells",
      "--bad-rows FILE sets it aside, and --ragged confirms it");
  add(RowKind::kTextAfterQuote, "text follows a closing quote, so the field is read as it stands",
      R"(--quote '"' confirms it; if \" stands for a quote, give --escape '\', and if no field is )"
      "quoted, --quote none");
  add(RowKind::kRepeatedHeader, "skipping a repeat of the header",
      "--bad-rows FILE sets it aside; if the table has no header, give --no-header");
  if (found_.parsed_bytes != size_) return;  // The rest takes all the rows to know.
  if (found_[RowKind::kBareKey].count == 0) {
    add(RowKind::kQuotedKey, "every key is in single quotes, which count as part of it",
        R"(--quote "'" reads them as quotes, and --quote '"' confirms it)" + one_sided("-quote"));
  }
  add(RowKind::kTotals, "the last row looks like totals or a footnote, but is read as data",
      "--footer-rows 1 sets it aside, and --footer-rows 0 confirms it" + one_sided("-footer-rows"));
}

}  // namespace common
