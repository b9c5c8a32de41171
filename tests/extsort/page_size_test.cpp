// On musl, <limits.h> defines PAGE_SIZE as a macro, and the course has a constant of that name.

#include "Toolchain.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

TEST(PageSize, CompilesWhereLimitsHMakesItAMacro) {
  const TempDir folder;
  folder.write("limits.h",
               "#pragma once\n#include_next <limits.h>\n"
               "#undef PAGE_SIZE\n#define PAGE_SIZE 4096\n");
  const Words compile =
      checker::kCompiler + Words{"-std=c++20", "-fsyntax-only", "-I",    source_path("."),
                                 "-isystem",   folder.path(),   "-xc++", "-"};
  const std::string limits = "#include <limits.h>\n";
  const std::string use = "const auto* constant = &PAGE_SIZE;\n";
  ASSERT_NE(run(compile, limits + "int PAGE_SIZE;\n").status, 0);

  for (const std::string header : {
           "#include \"extsort/constants.hpp\"\nusing namespace extsort;\n",
           "#include \"tests/checker/starter/extsort.hpp\"\n",
           "#include \"tests/checker/course/extsort/constants.hpp\"\n",
       }) {
    for (const std::string& includes : {limits + header, header + limits}) {
      const Outcome outcome = run(compile, includes + use);
      EXPECT_EQ(outcome.status, 0) << includes << outcome.err;
    }
  }
}

}  // namespace
}  // namespace test
