#include "common/trace/Drawing.hpp"

#include "common/bytes/Ascii.hpp"
#include "common/trace/Phrases.hpp"

namespace common {
namespace {

/// viewer/page.html with the styles and scripts in it, put together by viewer/embed.cmake.
constexpr std::string_view kViewerPage =
#include "viewer_page.inc"
    ;
constexpr std::string_view kModePlaceholder = "OPENING_MODE";
constexpr std::string_view kRunPlaceholder = "RECORDED_RUN";
constexpr std::string_view kViewsPlaceholder = "VIEW_SCRIPTS";

/// A JSON string that is safe inside a script element: without `<`, nothing can end the element.
std::string json_string(std::string_view text) {
  std::string json = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || c == '"' || c == '\\' || c == '<') {
      json.append("\\u00") += hex_of(c);
    } else {
      json += c;
    }
  }
  return json + '"';
}

}  // namespace

void Drawing::require_at_most(std::size_t limit, std::size_t count, std::string_view things) {
  if (!recording_ || count <= limit) return;
  recording_ = false;
  exceeded_limit_ = concat(limit, " ", things);
}

void Drawing::begin_scene(const View& view, std::string_view title, std::string_view subtitle) {
  if (recording_ && scripts_.find(view.script) == std::string::npos) scripts_ += view.script;
  record("scene", {{"view", view.name}, {"title", title}, {"subtitle", subtitle}});
}

void Drawing::begin_phase(std::string_view name) { record("phase", {{"name", name}}); }

void Drawing::set(std::string_view name, std::uint64_t value) {
  record("set", {{"name", name}, {"value", value}});
}

void Drawing::count(std::string_view name, std::uint64_t value) {
  record("count", {{"name", name}, {"value", value}});
}

void Drawing::write(std::string_view name, std::string_view text) {
  record("write", {{"name", name}, {"text", text}});
}

void Drawing::add(std::string_view page, const DrawnCell& cell) {
  record("add",
         {{"page", page}, {"text", cell.text}, {"detail", cell.detail}, {"tone", cell.tone}});
}

void Drawing::remove(std::string_view page, std::size_t cell) {
  record("remove", {{"page", page}, {"cell", cell}});
}

void Drawing::clear(std::string_view page) { record("clear", {{"page", page}}); }

void Drawing::file_under(std::string_view page, std::string_view group) {
  record("file", {{"page", page}, {"group", group}});
}

void Drawing::copy_cell(std::string_view from, std::size_t cell, std::string_view to) {
  record("copyCell", {{"from", from}, {"cell", cell}, {"page", to}});
}

void Drawing::copy_page(std::string_view from, std::string_view to) {
  record("copyPage", {{"from", from}, {"page", to}});
}

void Drawing::spend(std::string_view page, std::size_t cell) {
  record("spend", {{"page", page}, {"cell", cell}});
}

void Drawing::mark(std::string_view page) { record("markPage", {{"page", page}}); }

void Drawing::mark(std::string_view page, std::size_t cell) {
  record("markCell", {{"page", page}, {"cell", cell}});
}

void Drawing::ask_for_page(const Question& question, std::string_view among,
                           const std::vector<std::string>& right) {
  ask("page", question, among, right);
}

void Drawing::ask_for_pages(const Question& question, std::string_view among,
                            const std::vector<std::string>& right) {
  ask("pages", question, among, right);
}

void Drawing::ask_to_choose(const Question& question,
                            std::initializer_list<std::string_view> options,
                            std::string_view right) {
  ask("option", question, "", {std::string(right)});
  for (const std::string_view option : options) record("option", {{"text", option}});
}

void Drawing::ask_whether(const Question& question, bool right) {
  ask_to_choose(question, {"Yes", "No"}, right ? "Yes" : "No");
}

void Drawing::ask_for_number(const Question& question, std::uint64_t right) {
  ask("number", question, "", {concat(right)});
}

void Drawing::explain_answer(std::string_view reason) { record("reason", {{"text", reason}}); }

void Drawing::end_step(std::string_view sentence) {
  require_at_most(kMaxSteps, ++steps_, "steps");
  record("step", {{"sentence", sentence}});
}

std::string Drawing::html() const {
  std::string page(kViewerPage);
  page.replace(page.find(kModePlaceholder), kModePlaceholder.size(),
               opens_in_practice_ ? "practice" : "watch");
  page.replace(page.find(kViewsPlaceholder), kViewsPlaceholder.size(), scripts_);
  return page.replace(page.find(kRunPlaceholder), kRunPlaceholder.size(), concat("[", json_, "]"));
}

std::string_view Drawing::html_head() { return kViewerPage.substr(0, kViewerPage.find("<style>")); }

void Drawing::record(std::string_view operation, std::initializer_list<Field> fields) {
  if (!recording_) return;
  json_ += concat(json_.empty() ? "" : ",\n", "{\"op\":", json_string(operation));
  for (const Field& field : fields) {
    json_ += concat(",", json_string(field.name), ":",
                    field.is_number ? concat(field.number) : json_string(field.text));
  }
  json_ += '}';
}

void Drawing::ask(std::string_view kind, const Question& question, std::string_view among,
                  const std::vector<std::string>& right) {
  record("ask",
         {{"kind", kind}, {"topic", question.topic}, {"text", question.text}, {"among", among}});
  for (const std::string& answer : right) record("answer", {{"text", answer}});
}

}  // namespace common
