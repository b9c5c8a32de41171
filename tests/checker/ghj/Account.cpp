#include "tests/checker/ghj/Account.hpp"

#include <iterator>
#include <sstream>

#include "ghj/Join.hpp"

namespace checker {
namespace {

ghj::PageRange store(const Records& relation, ghj::Disk& disk, const ghj::Config& config) {
  std::vector<unsigned> ids;
  ghj::Page page(config.records_per_page);
  for (const ghj::Record& record : relation) {
    if (page.full()) {
      ids.push_back(disk.diskWrite(page));
      page.reset();
    }
    page.loadRecord(record);
  }
  ids.push_back(disk.diskWrite(page));
  return {ids.front(), ids.back() + 1};
}

std::string as_sorted_lines(Words lines) {
  std::sort(lines.begin(), lines.end());
  return lines.empty() ? "" : joined(lines, "\n") + '\n';
}

}  // namespace

Account account_of_student(const Execution& run, const ghj::Config& config) {
  Account account;
  for (const std::string& line : run.log) {
    std::istringstream words(line);
    std::string kind;
    const auto rest = [&] {
      words.ignore();
      return std::string(std::istreambuf_iterator<char>(words), {});
    };
    words >> kind;
    if (kind == "buckets") {
      words >> account.buckets;
    } else if (kind == "left" || kind == "right") {
      std::size_t bucket = 0;
      words >> bucket;
      (kind == "left" ? account.left : account.right)
          .push_back({record_of(rest(), config), bucket});
    } else if (kind == "input") {
      words >> account.input_pages.emplace_back();
    } else if (kind == "page") {
      account.result.emplace_back();
    } else if (kind == "record" && !account.result.empty()) {
      account.result.back().push_back(record_of(rest(), config));
    } else if (kind == "traffic") {
      Traffic& traffic = account.traffic.emplace_back();
      words >> traffic.reads >> traffic.writes >> traffic.empty_writes;
    } else if (kind == "outside") {
      account.has_table_outside = true;
    } else if (kind == "overlap") {
      account.has_table_overlap = true;
    } else if (kind == "clue" && account.traffic.size() < account.clues.size()) {
      account.clues[account.traffic.size()] = rest();
    }
  }
  return account;
}

Account account_of_reference(const TestInput& input) {
  const ghj::Config config = config_of(input);
  ghj::Disk disk(config);
  ghj::Mem mem(config);
  const ghj::PageRange left = store(relation_of(input, 'L'), disk, config);
  const ghj::PageRange right = store(relation_of(input, 'R'), disk, config);
  Account account;
  std::vector<ghj::Bucket> buckets = ghj::partition(&disk, &mem, left, right);
  account.buckets = buckets.size();
  for (std::size_t i = 0; i < buckets.size(); ++i) {
    for (const unsigned id : buckets[i].get_left_rel()) {
      for (const ghj::Record& record : *disk.diskRead(id)) account.left.push_back({record, i});
    }
    for (const unsigned id : buckets[i].get_right_rel()) {
      for (const ghj::Record& record : *disk.diskRead(id)) account.right.push_back({record, i});
    }
  }
  account.traffic.push_back({mem.loadFromDiskTimes(), mem.flushToDiskTimes()});
  for (const unsigned id : ghj::probe(&disk, &mem, buckets)) {
    account.result.emplace_back(disk.diskRead(id)->begin(), disk.diskRead(id)->end());
  }
  account.traffic.push_back({mem.loadFromDiskTimes(), mem.flushToDiskTimes()});
  return account;
}

std::string describe(const ghj::Record& record) {
  return concat("(", common::printable(record.key()), " ", common::printable(record.data()), ")");
}

Words pairs_of(const Account& account) {
  Words pairs;
  for (const Records& page : account.result) {
    for (std::size_t i = 0; i + 1 < page.size(); i += 2) {
      const auto [first, second] = std::minmax(page[i], page[i + 1]);
      pairs.push_back(concat(describe(first), " with ", describe(second)));
    }
  }
  return pairs;
}

Traffic traffic_during(const Account& account, std::size_t function) {
  const Traffic before = function == 0 ? Traffic{} : account.traffic[function - 1];
  const Traffic& after = account.traffic[function];
  return {after.reads - before.reads, after.writes - before.writes,
          after.empty_writes - before.empty_writes};
}

std::string partitions_text(const Account& account) {
  if (account.traffic.empty()) return "";
  std::string text = concat("partition() returns ", counted(account.buckets, "bucket"), "\n");
  for (const std::size_t id : account.input_pages) {
    text += concat("a bucket has disk page ", id, ", which is of the input\n");
  }
  Words lines;
  for (const auto& [record, bucket] : account.left) {
    lines.push_back(concat("left ", describe(record), " is in bucket ", bucket));
  }
  for (const auto& [record, bucket] : account.right) {
    lines.push_back(concat("right ", describe(record), " is in bucket ", bucket));
  }
  return text + as_sorted_lines(lines);
}

std::string pairs_text(const Account& account) {
  if (account.traffic.size() < 2) return "";
  Words lines = pairs_of(account);
  const std::string count = concat("probe() returns ", counted(lines.size(), "pair"), "\n");
  for (const Records& page : account.result) {
    if (page.size() % 2 != 0) lines.push_back(describe(page.back()) + " alone");
  }
  return as_sorted_lines(lines) + count;
}

std::string pages_text(const Account& account) {
  if (account.traffic.size() < 2) return "";
  std::string text = concat("Size of GHJ result: ", account.result.size(), " pages\n");
  for (std::size_t i = 0; i < account.result.size(); ++i) {
    text += concat("page ", i, " holds ", counted(account.result[i].size(), "record"), "\n");
  }
  for (const std::size_t function : {kPartition, kProbe}) {
    const Traffic traffic = traffic_during(account, function);
    text += concat(kFunctionNames[function], " reads ", counted(traffic.reads, "page"),
                   " and writes ", traffic.writes, "\n");
  }
  return concat(text, "the hash table ",
                account.has_table_outside   ? "is outside Mem"
                : account.has_table_overlap ? "shares a page of Mem"
                                            : "has its own pages of Mem",
                "\n");
}

}  // namespace checker
