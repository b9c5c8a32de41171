#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tests/checker/engine/Part.hpp"
#include "tests/checker/engine/Sources.hpp"
#include "tests/checker/engine/System.hpp"

namespace checker {

/// The student's files make no program.
struct BuildFailure {
  std::string messages;  ///< The compiler's.
  std::string explanation;
};

/// Makes programs of a student's files and of ours in course/, with the compiler that built the
/// project and the course's language standard.
class Compiler {
 public:
  Compiler(const Part& part, const std::string& path);

  /// The path of a program for these constants. If the student's code can take them at run time,
  /// it is the same for all. Throws BuildFailure.
  std::string program_for(const std::vector<unsigned>& constants);

  /// Those of the compiler's warnings that point to undefined behaviour.
  const Words& warnings() const { return warnings_; }

 private:
  struct ToolResult {
    bool ok;
    std::string messages;
  };

  /// `flags` say where the constants come from. Throws BuildFailure.
  std::string build(const Words& flags);
  std::string compile(const std::string& file, const Words& flags);
  std::string why_not_compiled(const std::string& file, const Words& flags,
                               const std::string& messages) const;
  /// Links the student's other source files too, as far as `objects` need them.
  void link_with_neighbours(const Words& objects, const Words& flags, const std::string& program);
  ToolResult link(const Words& objects, const std::string& program) const;

  Words compile_command(const std::string& file, const Words& flags) const;
  ToolResult call(const Words& command, const std::string& folder) const;
  std::string fresh_path(const std::string& extension);

  WorkFolder work_;
  Recipe recipe_;
  Sources sources_;
  bool is_of_2018_;
  std::string our_main_;  ///< Empty where the harness has it.
  std::optional<Words> neighbours_;
  std::string program_for_all_;
  std::map<std::vector<unsigned>, std::string> programs_;
  Words warnings_;
  int files_made_ = 0;
};

}  // namespace checker
