// Fuzz targets for stored files. Starting a command costs far more than its work on a tiny file, so
// they call the engines. Each run opens the files once, and its input chooses what is done.

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "common/Error.hpp"
#include "linhash/index/Inspector.hpp"
#include "linhash/index/Salvage.hpp"
#include "linhash/index/batch/Batch.hpp"
#include "linhash/index/batch/Removal.hpp"
#include "linhash/malh/Reports.hpp"
#include "linhash/malh/SweepInserter.hpp"
#include "tests/fuzz/Target.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace fuzz {
namespace {

using common::Access;
using linhash::index::Index;
using linhash::index::Inspector;
using Contents = test::MemoryFileSystem::Contents;

/// An index may have buckets without any page, and some work is rightly in proportion to them.
constexpr std::uint32_t kManyBuckets = 256;

/// Runs `work` on the files, and requires that an error leaves them as they were.
template <typename Work>
void transact(const Contents& before, Work work) {
  test::MemoryFileSystem files(before);
  try {
    work(common::StoreWorkspace{{.files = files, .budget_bytes = 0}});
  } catch (const common::Error&) {
    require(files.contents() == before, "an error changes nothing");
  }
}

/// Whether `work` ends without finding damage.
template <typename Work>
bool passes(Work work) {
  try {
    work();
    return true;
  } catch (const common::CorruptionError&) {
    return false;
  }
}

/// The low bits of `choice` pick an operation, and the others its key.
void use_index(Index& index, unsigned char choice, const common::StoreWorkspace& workspace) {
  const std::string key = std::to_string(choice / 8);
  const auto ignore = [](auto... /*anything*/) {};
  switch (choice % 8) {
    case 0:
      return index.insert(key, std::string(choice, 'v'));
    case 1:
      return index.replace(key, std::string(700, 'v'));
    case 2:
      return ignore(index.remove(key));
    case 3:
      return ignore(index.remove(key, "value"));
    case 4:
      return ignore(index.scan(key, ignore));
    default:
      break;
  }
  if (choice == 5) index.scan(ignore);
  if (choice == 6) Inspector(index).statistics();
  if (choice == 7 && index.header().buckets <= kManyBuckets) Inspector(index).print(ignore);
  if (choice == 13) compact(index, workspace);
  if (choice != 14 && choice != 15) return;
  linhash::index::Batch batch(workspace, index.settings());
  for (const char* each : {"0", "1", "2", "3"}) {
    choice == 14 ? batch.add_key(each) : batch.add_request({each, "value"});
  }
  choice == 14 ? batch.look_up_in(index, ignore) : remove_all(batch, index, workspace);
}

/// Salvages `file`, whole and then with the damage that `choice` picks.
void salvage_index(const std::string& file, unsigned char choice) {
  using Entries = std::multiset<std::pair<std::string, std::string>>;
  const auto into = [](Entries& entries) {
    return
        [&entries](std::string_view key, std::string_view value) { entries.emplace(key, value); };
  };
  Entries all;
  bool is_sound = false;
  transact({{"i", file}}, [&](const common::StoreWorkspace& workspace) {
    Index index(workspace, "i", Access::kRead);
    Inspector(index).check();
    index.scan(into(all));
    is_sound = true;
  });

  std::string damaged = file;
  const std::size_t at = file.size() * choice / 256;
  damaged[at] ^= 1;
  for (const std::string& bytes : {file, damaged, file.substr(0, at)}) {
    test::MemoryFileSystem files(Contents{{"i", bytes}});
    Entries found;
    bool is_complete = false;
    passes([&] {
      is_complete =
          linhash::index::salvage({{.files = files, .budget_bytes = 0}}, "i", into(found));
    });
    require(files.contents().at("i") == bytes, "salvage changes nothing");
    if (!is_sound) continue;
    require(std::ranges::includes(all, found), "salvage makes up no entry");
    require(is_complete ? found == all : bytes != file, "salvage tells whether entries are lost");
  }
}

template <typename AnyInserter>
void insert_tuples(AnyInserter& inserter, const linhash::malh::Info& info, std::size_t padding) {
  for (std::uint32_t id = 0; id < 6; ++id) {
    std::string tuple = std::to_string(id);
    tuple.append(info.attributes - 1, ',').append(padding, 'x');
    inserter.insert(tuple, info.hash(tuple));
  }
}

}  // namespace

/// The input is a file of the smallest pages. Its size and its checksums are made right, to get
/// past those checks. What stood in place of the header's checksum is a list of operations.
void index_file(std::string_view input) {
  using namespace linhash::index;
  if (input.size() < kMinPageBytes) return;
  const std::string_view choices = input.substr(kMinPageBytes - kChecksumBytes, kChecksumBytes);
  std::string file(input.substr(0, input.size() - input.size() % kMinPageBytes));
  auto header = common::load<Header>(file.data());
  if (header.settings.initial_buckets > kManyBuckets) return;
  if (header.buckets > kManyBuckets && header.settings.min_load > 0) return;
  header.pages = static_cast<std::uint32_t>(file.size() / kMinPageBytes);
  common::store(file.data(), header);
  for (PageId page = 0; page < header.pages; ++page) {
    write_checksum(std::span(file).subspan(std::size_t{page} * kMinPageBytes, kMinPageBytes), page);
  }

  if (choices[1] % 4 == 0) salvage_index(file, static_cast<unsigned char>(choices[2]));
  transact({{"i", file}}, [&](const common::StoreWorkspace& workspace) {
    Index index(workspace, "i", Access::kWrite);
    const bool is_sound = passes([&] { Inspector(index).check(); });
    const bool has_passed = passes([&] {
      for (const char choice : choices) {
        use_index(index, static_cast<unsigned char>(choice), workspace);
      }
      index.reserve({});
      if (is_sound) Inspector(index).check();
    });
    require(has_passed || !is_sound, "a sound index can be used, and stays sound");
    if (!has_passed) throw common::CorruptionError("damaged");
    if (choices[0] % 4 == 0) index.commit();
  });
}

/// The input is a byte that picks an operation, and then R.info, R.data and R.ovflow.
void malh_files(std::string_view input) {
  using namespace linhash::malh;
  if (input.size() < 1 + sizeof(Info)) return;
  const auto choice = static_cast<unsigned char>(input[0]);
  const std::string_view info = input.substr(1, sizeof(Info));
  std::string_view pages = input.substr(1 + sizeof(Info));
  pages.remove_suffix(pages.size() % kPageBytes);
  const std::string_view data =
      pages.substr(0, std::size_t{common::load<Info>(info.data()).pages} * kPageBytes);
  const Contents before = {{"R.info", std::string(info)},
                           {"R.data", std::string(data)},
                           {"R.ovflow", std::string(pages.substr(data.size()))}};

  transact(before, [&](const common::StoreWorkspace& workspace) {
    Relation relation(workspace, "R", Access::kWrite);
    const ReportSink sink{[](std::string_view /*text*/) {}};
    const std::size_t padding = std::size_t{choice} / 8 * 30;
    std::string query = choice % 16 < 8 ? "?" : "7";
    for (std::uint32_t i = 1; i < relation.info().attributes; ++i) query += ",?";
    if (choice % 8 == 0) return write_stats(relation, sink);
    if (choice % 8 == 1) return write_dump(relation, sink);
    if (choice % 8 < 4) {
      write_selection(relation, Query(query, relation.info()), sink);
      return;
    }

    const bool is_sound = passes([&] { write_stats(relation, sink); });
    if (choice % 8 == 7) {
      SweepInserter inserter(relation, workspace, false);
      insert_tuples(inserter, relation.info(), padding);
      inserter.sweep();
    } else {
      Inserter inserter(relation);
      insert_tuples(inserter, relation.info(), padding);
    }
    require(!is_sound || passes([&] { write_stats(relation, sink); }),
            "a sound relation stays sound");
    if (choice % 8 == 6) relation.commit();
  });
}

}  // namespace fuzz
