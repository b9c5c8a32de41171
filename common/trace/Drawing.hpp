#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace common {

/// A run as the viewer replays it: steps, each a sentence and some changes to named pages of cells.
/// It says nothing of layout. viewer/model.js reads what this writes.
class Drawing {
 public:
  /// The most that fits on a screen, or that anybody would step through.
  static constexpr std::size_t kMaxItems = 400;
  static constexpr std::size_t kMaxPages = 64;
  static constexpr std::size_t kMaxSteps = 5000;

  /// One that is not `recording` ignores every call.
  explicit Drawing(bool recording) : recording_(recording) {}

  bool recording() const { return recording_; }

  /// Stops the recording for good if the run has more than `limit` of `things`.
  void require_at_most(std::size_t limit, std::size_t count, std::string_view things);
  /// The limit that was exceeded, such as "64 buckets". Empty if none was.
  const std::string& exceeded_limit() const { return exceeded_limit_; }

  /// A part's own script, which lays a scene out, and the name under which it enters `VIEWS`.
  struct View {
    std::string_view name;
    std::string_view script;
  };
  /// Starts afresh, with no pages.
  void begin_scene(const View& view, std::string_view title, std::string_view subtitle);
  /// Names the part of the algorithm that the steps from now on belong to.
  void begin_phase(std::string_view name);
  /// Sets a number that the view needs, and one that is shown to the reader as well.
  void set(std::string_view name, std::uint64_t value);
  void count(std::string_view name, std::uint64_t value);
  /// Sets a text that the view needs.
  void write(std::string_view name, std::string_view text);

  struct DrawnCell {
    std::string text;
    std::string detail;     ///< Smaller, below the text.
    std::string_view tone;  ///< A class in figure.css.
  };
  void add(std::string_view page, const DrawnCell& cell);
  /// The cells behind it close up.
  void remove(std::string_view page, std::size_t cell);
  void clear(std::string_view page);
  /// Tells the view where a page belongs.
  void file_under(std::string_view page, std::string_view group);

  /// These show as a movement. A cell is appended to `to`; a page replaces it.
  void copy_cell(std::string_view from, std::size_t cell, std::string_view to);
  void copy_page(std::string_view from, std::string_view to);
  /// Fades a cell that has been processed.
  void spend(std::string_view page, std::size_t cell);
  /// These highlight for one step.
  void mark(std::string_view page);
  void mark(std::string_view page, std::size_t cell);

  /// What a learner who practises has to answer before the step is shown. A step may have several.
  /// The learner sees what has been drawn up to the call that asks, so ask before drawing the
  /// answer, or naming a phase after it.
  struct Question {
    /// The same for all questions of one form. The quiz leaves some of them out, if one answer
    /// would be right for most.
    std::string_view topic;
    std::string text;  ///< With every number and convention that the picture does not show.
  };
  /// The choices are the pages whose names start with `among`. Any one of `right` will do.
  void ask_for_page(const Question& question, std::string_view among,
                    const std::vector<std::string>& right);
  /// The same, but the answer is all of `right`.
  void ask_for_pages(const Question& question, std::string_view among,
                     const std::vector<std::string>& right);
  void ask_to_choose(const Question& question, std::initializer_list<std::string_view> options,
                     std::string_view right);
  void ask_whether(const Question& question, bool right);
  void ask_for_number(const Question& question, std::uint64_t right);
  /// Gives the reason for the latest answer. The last question of a step needs none, if the step's
  /// sentence has it.
  void explain_answer(std::string_view reason);

  /// Makes a step of the changes since the last.
  void end_step(std::string_view sentence);

  /// Makes the page start as a quiz, at its first question.
  void open_in_practice() { opens_in_practice_ = true; }

  /// The whole self-contained page.
  std::string html() const;
  /// What every such page starts with, whichever release wrote it.
  static std::string_view html_head();

 private:
  /// A member of a JSON object.
  struct Field {
    std::string_view name;
    std::string_view text;
    std::uint64_t number = 0;
    bool is_number = false;

    Field(std::string_view key, std::string_view value) : name(key), text(value) {}
    Field(std::string_view key, std::uint64_t value) : name(key), number(value), is_number(true) {}
  };
  void record(std::string_view operation, std::initializer_list<Field> fields);
  void ask(std::string_view kind, const Question& question, std::string_view among,
           const std::vector<std::string>& right);

  bool recording_;
  bool opens_in_practice_ = false;
  std::string exceeded_limit_;
  std::size_t steps_ = 0;
  std::string scripts_;
  std::string json_;  ///< The members of one flat array of operations.
};

}  // namespace common
