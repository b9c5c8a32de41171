#include "tests/checker/ghj/Relations.hpp"

#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "Toolchain.hpp"
#include "ghj/Disk.hpp"
#include "tests/checker/engine/System.hpp"

namespace checker {
namespace {

Words records_in(const std::string& path) {
  ghj::Disk disk;
  Words lines;
  for (auto [id, end] = disk.read_data(path.c_str()); id < end; ++id) {
    for (const ghj::Record& record : *disk.diskRead(id)) {
      lines.push_back(record.key() + ' ' + record.data());
    }
  }
  return lines;
}

/// Nothing, if the file has an option that is not one of the course's constants.
std::optional<std::vector<unsigned>> constants_in(const std::string& path) {
  std::vector<unsigned> constants = {ghj::RECORDS_PER_PAGE, ghj::MEM_SIZE_IN_PAGE};
  std::istringstream words(read_text(path));
  for (std::string option; words >> option;) {
    if (option != "--records-per-page" && option != "--mem-pages") return std::nullopt;
    words >> constants[option == "--mem-pages" ? 1 : 0];
  }
  return constants;
}

Case both_ways(const std::string& name, const std::vector<unsigned>& constants, const Words& left,
               const Words& right) {
  Case made{name, {{constants}, {constants, {}, ", with left and right swapped"}}};
  for (const bool swapped : {false, true}) {
    Words& tokens = made.inputs[swapped ? 1 : 0].tokens;
    for (const std::string& line : swapped ? right : left) tokens.push_back("L " + line);
    for (const std::string& line : swapped ? left : right) tokens.push_back("R " + line);
  }
  return made;
}

/// Records with the key 0.
Words copies(int count) {
  Words lines;
  for (int i = 1; i <= count; ++i) lines.push_back(concat("0 a", i));
  return lines;
}

/// Records with the keys from 0 up.
Words distinct(int count, const char* data = " b") {
  Words lines;
  for (int key = 0; key < count; ++key) lines.push_back(concat(key, data, key));
  return lines;
}

/// Records with distinct keys, which are all in the bucket of key 0, or else all outside it.
Words by_bucket(std::size_t count, unsigned mem_pages, bool with_key_0) {
  const auto bucket_of = [&](int key) {
    return ghj::Record(concat(key), "").partition_hash() % (mem_pages - 1);
  };
  Words lines;
  for (int key = 0; lines.size() < count; ++key) {
    if ((bucket_of(key) == bucket_of(0)) == with_key_0) lines.push_back(concat(key, " c", key));
  }
  return lines;
}

Case judged_up_to(JoinStage stage, Case made) {
  for (TestInput& input : made.inputs) input.last_stage = stage;
  return made;
}

std::vector<Case> golden_joins() {
  std::set<std::string> names;
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(kGoldenJoins)) {
    if (file.extension() == ".out") names.insert(file.stem());
  }
  std::vector<Case> cases;
  for (const std::string& name : names) {
    const std::string path = concat(kGoldenJoins, "/", name);
    const auto constants = constants_in(path + ".args");
    if (!constants) continue;
    Case golden =
        both_ways(name, *constants, records_in(path + ".left"), records_in(path + ".right"));
    if (smaller_relation_fits(golden.inputs[0])) cases.push_back(std::move(golden));
  }
  std::stable_sort(cases.begin(), cases.end(), [](const Case& a, const Case& b) {
    return a.inputs[0].tokens.size() < b.inputs[0].tokens.size();
  });
  return cases;
}

}  // namespace

ghj::Config config_of(const TestInput& input) {
  return {.records_per_page = input.constants[0], .mem_size_in_page = input.constants[1]};
}

ghj::Record record_of(const std::string& line, const ghj::Config& config) {
  const std::size_t space = line.find(' ');
  return {line.substr(0, space), line.substr(space + 1), config.mem_size_in_page};
}

Records relation_of(const TestInput& input, char side) {
  Records records;
  for (const std::string& token : input.tokens) {
    if (token[0] == side) records.push_back(record_of(token.substr(2), config_of(input)));
  }
  return records;
}

bool smaller_relation_fits(const TestInput& input) {
  const ghj::Config config = config_of(input);
  const auto fits = [&](const Records& relation) {
    std::map<std::pair<unsigned, unsigned>, unsigned> sizes;
    return std::all_of(relation.begin(), relation.end(), [&](const ghj::Record& record) {
      return ++sizes[{record.partition_hash() % (config.mem_size_in_page - 1),
                      record.probe_hash() % (config.mem_size_in_page - 2)}] <=
             config.records_per_page;
    });
  };
  // On a tie a join may build on either.
  const Records left = relation_of(input, 'L');
  const Records right = relation_of(input, 'R');
  return (left.size() > right.size() || fits(left)) && (right.size() > left.size() || fits(right));
}

std::vector<Case> join_cases() {
  const std::vector<unsigned> usual = {32, 16};
  const std::vector<unsigned> small = {4, 8};
  std::vector<Case> cases = {
      judged_up_to(kPartitions, both_ways("partition_one_key", usual, copies(1), distinct(1))),
      judged_up_to(kPartitions, both_ways("partition_one_page", usual, copies(3), distinct(20))),
      judged_up_to(kPartitions, both_ways("partition_full_pages", small, copies(9), distinct(30))),
      judged_up_to(kPairs, both_ways("pairs_of_one_key", usual, copies(1), distinct(1))),
      judged_up_to(kPairs, both_ways("pairs_on_one_page", usual, distinct(8, " d"), distinct(12))),
      judged_up_to(kPairs, both_ways("pairs_on_many_pages", small, copies(2) + distinct(12, " d"),
                                     distinct(20)))};
  for (Case& golden : golden_joins()) cases.push_back(std::move(golden));

  // In each of these the copies overflow a hash page, and belong to the larger relation.
  cases.push_back(both_ways("larger_in_fewer_pages", usual, copies(40), distinct(15)));
  cases.push_back(both_ways("larger_in_as_many_pages", small, copies(7), distinct(5)));
  cases.push_back(both_ways("larger_but_not_in_each_bucket", small,
                            copies(5) + by_bucket(2, 8, false), by_bucket(6, 8, true)));
  return cases;
}

}  // namespace checker
