#include <gtest/gtest.h>

#include "common/table/PlainLines.hpp"
#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

using namespace std::string_literals;
using common::FormattedOutput;

/// An output among real files, which have the names that it looks at.
class Output : public testing::Test {
 protected:
  FormattedOutput& open(const std::string& name, const Words& inputs, bool keep_format = false) {
    common::OutputOptions options{dir_.path(name), {}, keep_format, true};
    for (const std::string& input : inputs) options.inputs.push_back(dir_.path(input));
    opened_ = 0;
    return output_.emplace(files_.create_output(dir_.path(name)), workspace_, options);
  }

  std::unique_ptr<common::TableReader> table(const std::string& name,
                                             const TableOptions& options = {}) {
    return std::make_unique<common::TableReader>(files_.open_input(dir_.path(name)), options,
                                                 Words{}, output_->link_to(opened_++));
  }

  static void drain(common::TableReader& table) {
    for (common::Chunk chunk; table.read(chunk);) continue;
  }

  /// The text that sort would see.
  std::string lines(const std::string& name) {
    const common::PlainLines lines = common::open_lines(files_.open_input(dir_.path(name)), {},
                                                        '\n', output_->link_to(opened_++));
    std::string text(1000, '\0');
    text.resize(lines.source->read_fully(text));
    return text;
  }

  /// Writes `text` as the whole result, and gives the error, if any.
  std::string finish(std::string_view text) {
    try {
      output_->write(text);
      output_->publish();
      return "";
    } catch (const common::Error& error) {
      return error.what();
    }
  }

  TempDir dir_;
  common::FileSystem& files_ = common::posix_file_system();
  common::Workspace workspace_{.files = files_, .temporary_directory = dir_.path()};
  std::optional<FormattedOutput> output_;
  std::size_t opened_ = 0;  ///< The inputs are opened in their order.
};

TEST(WriteBack, KeepsAllThatIsNoRowInItsPlace) {
  for (const std::string& text :
       {"Stock list\nMarch\nk,v\n2,b\n"s, "\xEF\xBB\xBFsep=;\r\nk;v\r\n\"a\n\";\"b\r\n\"\r\n"s,
        "## a\n#k,v\n# units\n1,2\n"s, "k,v\n\x81\x8D,\x8F \x90\x9D\x80\n"s, "\0k\0,\0v\0\r"s}) {
    EXPECT_EQ(write_back(text, {"v"}), text);
  }
  EXPECT_EQ(write_back("k\n\xC4\xEE\xED\xE5\n", {}, {.text = {"CP1251"}}), "k\n\xC4\xEE\xED\xE5\n");
  EXPECT_EQ(write_back("k\n \n\nb"), "k\n \nb\n\n");
  EXPECT_EQ(write_back("k,v\r\n,\r\na,1\n# c", {}, {.comment = "#"}), "k,v\r\na,1\r\n,\r\n# c\r\n");
}

TEST(WriteBack, HoldsAnyAmountAboveAndBelow) {
  std::string comments;
  while (comments.size() < 700'000) comments += "# é" + std::to_string(comments.size()) + '\n';
  EXPECT_TRUE(write_back(comments + "k,v\n" + comments + "a,1\n", {"k"}, {.comment = "#"}) ==
              comments + "k,v\na,1\n" + comments);
}

TEST_F(Output, TakesTheFormOfWhicheverInputItReplaces) {
  dir_.write("a", "k,v\n,kg\n1,a\nSum a\n");
  dir_.write("b", "# b\r\nk;v\r\n;g\r\n2;b\r\nSum b\r\n");
  open("b", {"a", "b"}, true);
  const auto a = table("a", {.header_rows = 2, .footer_rows = 1});
  const auto b = table("b", {.header_rows = 2, .footer_rows = 1});
  drain(*a);
  drain(*b);
  EXPECT_EQ(output_->model(), 1U);
  EXPECT_EQ(finish("k;v\nrow\n"), "");
  EXPECT_EQ(dir_.read("b"), "# b\r\nk;v\r\n;g\r\nrow\r\nSum a\r\nSum b\r\n");
}

TEST_F(Output, KnowsItsModelByPositionAndNotByName) {
  dir_.write("a", "");
  dir_.write("b", "");
  open("b", {"a", "b", "b"});
  // All three sources have one name.
  for (const std::size_t input : {0U, 1U, 2U}) {
    const std::string text = "# " + std::to_string(input) + "\nk,v\n";
    common::TableReader reader(source_of(text), {}, {"k"}, output_->link_to(input));
    drain(reader);
  }
  EXPECT_EQ(finish("k,v\n"), "");
  EXPECT_EQ(dir_.read("b"), "# 1\nk,v\n");
}

TEST_F(Output, AFileCalledStandardInputIsAnotherInput) {
  const auto replaced_by = [&](const std::string& command, const std::string& saved) {
    dir_.write("standard input", "k,v\na,1\n");
    dir_.write("b", saved);
    EXPECT_EQ(shell(command + " 'standard input' - -o b < b", dir_).status, 0);
    return dir_.read("b");
  };
  EXPECT_EQ(replaced_by("externalMergeSort.exe sort --by k", "# b\r\nk,v\r\nb,2\r\n"),
            "# b\r\nk,v\r\na,1\r\nb,2\r\n");
  EXPECT_EQ(replaced_by("GHJ join --on k", "# b\r\nk;v\r\na;2\r\n"),
            "# b\r\nk;v;v_right\r\na;1;2\r\n");
}

TEST_F(Output, ANewFileIsCleanButHasTheHeaderAndFooterRows) {
  dir_.write("a", "\xEF\xBB\xBF# a\r\nk,v\r\n,kg\r\n1,a\r\n,\r\nSum\r\n");
  open("new", {"a"});
  drain(*table("a", {.header_rows = 2, .footer_rows = 1}));
  EXPECT_EQ(finish("k,v\nrow\n"), "");
  EXPECT_EQ(dir_.read("new"), "k,v\n,kg\nrow\nSum\n");
}

TEST_F(Output, WaitsForAnEncodingThatShowsLate) {
  dir_.write("a",
             "k\n" + std::string(20'000, 'x') + "\n" + std::string(1'200'000, '\n') + "\xE9\n");
  open("a", {"a"});
  const auto a = table("a");
  output_->write("k\n€\n");
  drain(*a);
  EXPECT_EQ(finish("é\n"), "");
  EXPECT_EQ(dir_.read("a").substr(0, 6), "k\n\x80\n\xE9\n");
}

TEST_F(Output, RefusesWhatTheFormCannotHold) {
  dir_.write("a", "k\n\xE9\n");
  open("a", {"a"});
  drain(*table("a"));
  EXPECT_TRUE(contains(finish("k\nЖ\n"), "WINDOWS-1252 has no 'Ж'"));
  output_.reset();
  EXPECT_EQ(dir_.read("a"), "k\n\xE9\n");

  common::Buffer text;
  EXPECT_THROW(common::append_field(text, "a,b", common::Dialect{.quote = std::nullopt}),
               common::InputError);
}

TEST_F(Output, PlainLinesGoBackAsTheyCame) {
  dir_.write("u",
             "\xFF\xFE"
             "b\0\r\0\n\0"s);
  open("u", {"u", "u"});
  EXPECT_EQ(lines("u") + lines("u"), "b\r\nb\r\n");
  EXPECT_EQ(finish("é\n"), "");
  EXPECT_EQ(dir_.read("u"), "\xFF\xFE\xE9\0\r\0\n\0"s);

  dir_.write("bytes", "\xEF\xBB\xBF\xFF\r\n");
  open("bytes", {"bytes"});
  EXPECT_EQ(lines("bytes"), "\xEF\xBB\xBF\xFF\r\n");
  EXPECT_EQ(finish("\xFF\r\n"), "");
  EXPECT_EQ(dir_.read("bytes"), "\xFF\r\n");
}

TEST_F(Output, IsCompressedAsItsNameOrItsModelIs) {
  if (!HAVE_ZLIB) GTEST_SKIP();
  const auto unzipped = [&](const std::string& name) {
    return run({"gzip", "-dc"}, dir_.read(name));
  };
  const std::string compressed = run({"gzip"}, "k\na\n").out;
  dir_.write("a", compressed);
  dir_.write("a.gz", compressed);
  open("new.gz", {"a", "a.gz"});
  EXPECT_EQ(lines("a"), compressed);
  EXPECT_EQ(lines("a.gz"), "k\na\n");
  EXPECT_EQ(finish("b\n"), "");
  EXPECT_EQ(unzipped("new.gz"), (Outcome{.out = "b\n"}));

  open("a", {"a"});
  EXPECT_EQ(lines("a"), "k\na\n");
  EXPECT_EQ(finish(""), "");
  EXPECT_EQ(unzipped("a"), Outcome{});

  dir_.write("a", compressed + "more");
  open("a", {"a"});
  EXPECT_THROW(table("a"), common::InputError);
}

}  // namespace
}  // namespace test
