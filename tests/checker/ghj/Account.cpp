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
    } else if (kind == "page") {
      account.result.emplace_back();
    } else if (kind == "record" && !account.result.empty()) {
      account.result.back().push_back(record_of(rest(), config));
    } else if (kind == "traffic") {
      Traffic& traffic = account.traffic.emplace_back();
      words >> traffic.reads >> traffic.writes >> traffic.empty_writes;
    } else if (kind == "outside") {
      account.has_table_outside = true;
    } else if (kind == "clue") {
      account.clue = rest();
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

std::string output_of(const Account& account) {
  if (account.traffic.size() < 2) return "";
  std::string text = concat("Size of GHJ result: ", account.result.size(), " pages\n");
  for (std::size_t i = 0; i < account.result.size(); ++i) {
    text += concat("Page ", i, ":");
    for (const ghj::Record& record : account.result[i]) text += ' ' + describe(record);
    text += '\n';
  }
  return concat(text, "reads: ", account.traffic[1].reads, "\nwrites: ", account.traffic[1].writes);
}

}  // namespace checker
