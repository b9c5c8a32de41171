#include "tests/checker/engine/Compiler.hpp"

#include "Toolchain.hpp"

namespace checker {
namespace {

/// The flags of the first try, with run-time constants. Nobody reads why it fails.
const Words kFirstTry = {"-Wfatal-errors"};

/// Today's compilers take some newer C++ with only a warning, where the course's refuse it.
bool warns_of_newer_language(const std::string& line) {
  return contains(line, "warning:") &&
         (contains(line, "only available with") ||
          (contains(line, "[-Wc++") && contains(line, "-extensions]")));
}

bool warns_of_undefined_behaviour(const std::string& line) {
  return contains(line, "warning:") &&
         (contains(line, "[-Wreturn-type]") || contains(line, "uninitialized]"));
}

std::string newer_language(const std::string& file, int standard) {
  return concat(file, " does not compile as C++", standard,
                ", which the course uses: it needs a newer C++.");
}

}  // namespace

Compiler::Compiler(const Part& part, const std::string& path)
    : recipe_(part.recipe()),
      sources_(recipe_, path, work_ / "copy"),
      is_of_2018_(
          !sources_.handed_in().empty() &&
          part.is_of_2018(read_text(sources_.copied_folder() + '/' + sources_.handed_in()[0]))),
      our_main_(sources_.header().empty()
                    ? ""
                    : concat(kCourseFolder, "/", recipe_.folder, "/main.cpp")) {
  try {
    program_for_all_ = build(kFirstTry);
  } catch (const BuildFailure&) {
    // Either the code needs true constants, or the same failure will come again with them.
  }
}

std::string Compiler::program_for(const std::vector<unsigned>& constants) {
  if (!program_for_all_.empty()) return program_for_all_;
  std::string& program = programs_[constants];
  if (program.empty()) program = build({"-DFIXED_CONSTANTS=" + joined(constants, ",")});
  return program;
}

std::string Compiler::build(const Words& flags) {
  warnings_.clear();
  Words objects;
  for (const std::string& file : sources_.handed_in()) objects.push_back(compile(file, flags));
  if (!our_main_.empty()) objects.push_back(compile(our_main_, flags));
  std::string program = fresh_path(".exe");
  if (!link(objects, program).ok) link_with_neighbours(objects, flags, program);
  return program;
}

std::string Compiler::compile(const std::string& file, const Words& flags) {
  std::string object = fresh_path(".o");
  const ToolResult result =
      call(compile_command(file, flags) + Words{"-c", "-o", object}, sources_.copied_folder());
  if (!result.ok) {
    throw BuildFailure{result.messages,
                       flags == kFirstTry ? "" : why_not_compiled(file, flags, result.messages)};
  }
  for (const std::string& line : split(result.messages)) {
    if (warns_of_newer_language(line)) {
      throw BuildFailure{line, newer_language(file, recipe_.standard)};
    }
    if (warns_of_undefined_behaviour(line) && !contains(joined(warnings_, "\n"), line)) {
      warnings_.push_back(line);
    }
  }
  return object;
}

std::string Compiler::why_not_compiled(const std::string& file, const Words& flags,
                                       const std::string& messages) const {
  const auto compiles_with = [&](const Words& more_flags, const std::string& folder) {
    return call(compile_command(file, flags) + more_flags + Words{"-fsyntax-only"}, folder).ok;
  };
  const std::string name = file == our_main_ ? sources_.header() : file;
  const std::string verdict = name + " does not compile. The compiler's messages are above.";
  if (our_main_.empty() &&
      (contains(messages, "is private") || contains(messages, "a private member"))) {
    return verdict + "\nIt uses a member that the course keeps private.";
  }
  if (compiles_with({"-std=c++20"}, sources_.copied_folder())) {
    return newer_language(name, recipe_.standard);
  }
  if (!sources_.replaced().empty() && compiles_with({}, sources_.original_folder())) {
    return concat(verdict, "\nIt needs something that is only in your own ",
                  joined(sources_.replaced(), " or "), ", which you do not hand in.");
  }
  return file == our_main_ ? verdict + '\n' + recipe_.required : verdict;
}

void Compiler::link_with_neighbours(const Words& objects, const Words& flags,
                                    const std::string& program) {
  if (!neighbours_) neighbours_ = sources_.copy_neighbours();
  // From an archive the linker takes only what is missing, so not a test with a main() of its own.
  const std::string archive = fresh_path(".a");
  Words members;
  std::string left_out;
  for (const std::string& file : *neighbours_) {
    const Words warnings_before = warnings_;
    try {
      members.push_back(compile(file, flags));
    } catch (const BuildFailure&) {
      left_out += concat("\n", file, " was left out, since it does not compile as C++",
                         recipe_.standard, ".");
    }
    warnings_ = warnings_before;
  }
  const bool has_archive =
      !members.empty() && call(Words{kArchiver, "rcs", archive} + members, work_ / ".").ok;
  const ToolResult result = link(has_archive ? objects + Words{archive} : objects, program);
  if (result.ok) return;
  throw BuildFailure{
      result.messages,
      concat("The code does not link. The linker's messages are above.\n", recipe_.required,
             " Each function that is called needs one definition, ", "and main() is ours.",
             left_out)};
}

Compiler::ToolResult Compiler::link(const Words& objects, const std::string& program) const {
  Words libraries = {kHarness};
  if (our_main_.empty()) {
    libraries.emplace(libraries.begin(), is_of_2018_ ? kJoinHarnessOf2018 : kJoinHarness);
  }
  return call(kCompiler + kLinkFlags + objects + libraries + Words{"-o", program}, work_ / ".");
}

Words Compiler::compile_command(const std::string& file, const Words& flags) const {
  Words command = kCompiler + kCompileFlags + flags +
                  Words{concat("-std=c++", recipe_.standard), "-idirafter", "."};
  if (is_of_2018_) command.emplace_back("-DSTARTER_OF_2018");
  if (file == our_main_) {
    command =
        command + Words{"-iquote", ".", concat("-DSTUDENT_HEADER=\"", sources_.header(), "\"")};
  }
  return command + Words{"-x", "c++", file.starts_with('-') ? "./" + file : file};
}

Compiler::ToolResult Compiler::call(const Words& command, const std::string& folder) const {
  // The messages are searched, so they have to be in English.
  const int status = execute({command, folder, {"LC_ALL=C"}, work_ / "out", work_ / "err"});
  return {status == 0, read_text(work_ / "err")};
}

std::string Compiler::fresh_path(const std::string& extension) {
  return work_ / concat(++files_made_, extension);
}

}  // namespace checker
