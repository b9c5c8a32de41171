// Fuzz targets for stored files.

#include "linhash/commands/IndexCommand.hpp"
#include "linhash/commands/MalhCommand.hpp"
#include "linhash/index/format/Header.hpp"
#include "tests/fuzz/Target.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace fuzz {
namespace {

/// Runs a command, and requires that an error leaves the files as they were.
test::Outcome run(test::MemoryFileSystem& files, const common::Command& command,
                  const std::string& arguments, std::string_view input = "") {
  const test::MemoryFileSystem::Contents before = files.contents();
  test::Outcome outcome = files.run(command, test::words_of(arguments + " --cache 64K"), input);
  require(outcome.status != command.error_status || files.contents() == before,
          "an error changes nothing");
  return outcome;
}

}  // namespace

/// The input is a file of the smallest pages. Its checksums are made right, to get past them.
void index_file(std::string_view input) {
  using linhash::index::kMinPageBytes;
  std::string file(input);
  for (std::uint32_t page = 0; page < file.size() / kMinPageBytes; ++page) {
    linhash::index::write_checksum(std::span(file).subspan(page * kMinPageBytes, kMinPageBytes),
                                   page);
  }
  test::MemoryFileSystem files(test::MemoryFileSystem::Contents{{"i", file}});
  const auto index = [&files](const std::string& arguments, std::string_view lines = "") {
    return run(files, linhash::index::kIndexCommand, arguments, lines).status;
  };
  const bool sound = index("check i") == 0;
  for (const char* arguments : {"scan i", "stats i", "print i", "get i 3", "remove i 5"}) {
    require(index(arguments) < 2 || !sound, "a sound index can be used");
  }
  index("insert i --replace", "1\tx\n77\t" + std::string(700, 'y') + "\n78\tz\n");
  index("compact i");
  require(!sound || index("check i") == 0, "a sound index stays sound");
}

/// The input is R.info, R.data and R.ovflow, one after another.
void malh_files(std::string_view input) {
  constexpr std::size_t kInfoBytes = 84;
  if (input.size() < kInfoBytes) return;
  const std::string_view data =
      input.substr(kInfoBytes, static_cast<unsigned char>(input[12]) * 1024U);
  test::MemoryFileSystem files({{"R.info", std::string(input.substr(0, kInfoBytes))},
                                {"R.data", std::string(data)},
                                {"R.ovflow", std::string(input.substr(kInfoBytes + data.size()))}});
  std::string tuples;
  for (int id = 0; id < 40; ++id) tuples += std::to_string(id) + ",some,words\n";
  for (const char* arguments :
       {"stats R", "dump R", "select R ?,?,?", "select R 7,?,?", "insert -q R"}) {
    run(files, linhash::malh::kMalhCommand, arguments, tuples);
  }
}

}  // namespace fuzz
