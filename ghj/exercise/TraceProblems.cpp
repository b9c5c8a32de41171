#include "ghj/exercise/TraceProblems.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"
#include "ghj/Join.hpp"
#include "ghj/NestedLoopJoin.hpp"
#include "ghj/SortMergeJoin.hpp"

namespace ghj {
namespace {

using common::concat;
using common::counted;
using common::joined;

constexpr uint kMaxPageRecords = 10;
constexpr uint kMaxMemPages = 20;
constexpr std::size_t kMaxRelationRecords = 14;

/// Six records, or enough for two pages. A relation of this size fits in three pages.
std::size_t usual_records(const Config& config) {
  return std::max<std::size_t>(6, config.records_per_page + 2);
}

/// A size that spills over `pages` pages, unless that is too much work.
std::size_t records_beyond(std::size_t pages, const Config& config) {
  const std::size_t records = pages * config.records_per_page + 2;
  return std::max(usual_records(config), records <= kMaxRelationRecords ? records : 0);
}

std::string record_text(const Record& record) {
  return concat("(", record.key(), " ", record.data(), ")");
}

std::string page_text(const Page& page) {
  std::vector<std::string> records;
  for (const Record& record : page) records.push_back(record_text(record));
  return concat("[", joined(records, " "), "]");
}

/// A disk that holds two relations and a memory to join them in. It notes what the join reports.
struct Worksheet {
  Worksheet(Relations drawn, const Config& constants)
      : relations(std::move(drawn)), config(constants) {}

  void on(const BucketBegun&) { ++buckets_begun; }
  void on(const RecordBuilt& event) {
    hash_tables[buckets_begun - 1][event.hash_page].push_back(record_text(event.record));
  }
  void on(const HashPageFull&) { has_overflowed = true; }
  void on(const RepartitionBegun&) { has_overflowed = true; }
  void on(const OuterChosen& event) { outer = event; }
  void on(const BlockBegun&) { ++blocks; }
  void on(const SortPassBegun& event) {
    sort_passes.push_back({concat(event.is_left ? "R" : "S", " after pass ", event.pass), {}});
  }
  void on(const RunPageFlushed& event) {
    sort_passes.back().runs[event.run].push_back(page_text(*disk.diskRead(event.disk_page)));
  }

  std::string pages_text(const std::vector<uint>& pages) const {
    std::vector<std::string> texts;
    texts.reserve(pages.size());
    for (const uint page : pages) texts.push_back(page_text(*disk.diskRead(page)));
    return pages.empty() ? "nothing" : joined(texts, " ");
  }

  std::string givens(std::string_view method) const {
    std::string pages;
    for (uint page = left.first; page < right.second; ++page) {
      pages += concat("page ", page, ", of ", page < left.second ? "R" : "S", ": ",
                      page_text(*disk.diskRead(page)), "\n");
    }
    return concat("Join the left relation R with the right relation S on equal keys, by ", method,
                  ". Memory has ", config.mem_size_in_page, " pages, and a page holds ",
                  config.records_per_page, " records. A record is written (key data).\n\n",
                  common::code_block(pages));
  }

  /// Ends `problem` with the questions on the join's `result`.
  JoinProblem finish(common::Problem problem, const std::vector<uint>& result, bool asks_ios) {
    std::vector<std::string> pairs;
    for (const uint page_id : result) {
      const Page& page = *disk.diskRead(page_id);
      for (uint at = 0; at < page.size(); at += 2) {
        pairs.push_back(concat(record_text(page.get_record(at)), " with ",
                               record_text(page.get_record(at + 1))));
      }
    }
    problem.parts.push_back({"List the pairs of the result, in the order in which they are found.",
                             joined(pairs, "; ") + '.'});
    if (asks_ios) {
      problem.conventions.push_back(
          concat("The result is written to disk, ", counted(config.records_per_page / 2, "pair"),
                 " to a page; only its last page may be partly filled. R and S start on disk."));
      problem.parts.push_back({"How many pages are read, and how many written, result included?",
                               concat(counted(mem.loadFromDiskTimes(), "read"), " and ",
                                      counted(mem.flushToDiskTimes(), "write"), ".")});
    }
    return {std::move(problem), std::move(relations)};
  }

  using Groups = std::map<std::size_t, std::vector<std::string>>;
  struct SortPass {
    std::string name;
    Groups runs;  ///< The pages of each.
  };

  Relations relations;
  Config config;
  Mem mem{config};
  Disk disk{config};
  PageRange left = store_relation(relations.left, config, disk);
  PageRange right = store_relation(relations.right, config, disk);

  std::size_t buckets_begun = 0;
  std::map<std::size_t, Groups> hash_tables;  ///< For a bucket, the records of each hash page.
  bool has_overflowed = false;
  OuterChosen outer{};
  std::size_t blocks = 0;
  std::vector<SortPass> sort_passes;
};

std::vector<std::string> grace_conventions(uint mem_pages) {
  return {concat("Partitioning: each record of R, and then each of S, goes in order to bucket "
                 "number (key mod ",
                 mem_pages - 1,
                 "). A bucket's page is written when it is full, and, unless empty, when the "
                 "relation ends. So no page mixes R and S."),
          concat("Probing: the buckets are joined in order, from bucket 0. The build side is the "
                 "relation with fewer records in all. Its records of the bucket go into an empty "
                 "hash table of ",
                 counted(mem_pages - 2, "page"), ", each to page number (key mod ", mem_pages - 2,
                 "). Then the other relation's records of the bucket are looked up, in order."),
          "Every page of every bucket is read, even if the bucket's other side is empty."};
}

}  // namespace

void check_workable_by_hand(const Config& config) {
  if (config.records_per_page > kMaxPageRecords) {
    throw common::UsageError(concat("relations of several pages are too long to join by hand if",
                                    " --records-per-page is above ", kMaxPageRecords));
  }
  if (config.mem_size_in_page > kMaxMemPages) {
    throw common::UsageError(concat("a join that is worked by hand has at most ", kMaxMemPages,
                                    " pages of memory; lower --mem-pages, or give --kind cost"));
  }
}

std::optional<JoinProblem> draw_grace_problem(common::Random& random, const Config& config,
                                              bool asks_ios) {
  const uint mem_pages = config.mem_size_in_page;
  const std::size_t table_records = std::size_t{mem_pages - 2} * config.records_per_page;
  const std::size_t records = std::min(usual_records(config), (mem_pages - 1) * table_records);
  Worksheet sheet(draw_relations(random, config, records, records + 2), config);
  std::vector<Bucket> buckets = partition(&sheet.disk, &sheet.mem, sheet.left, sheet.right);
  const std::vector<uint> result = probe(&sheet.disk, &sheet.mem, buckets, Observer(&sheet));
  if (sheet.has_overflowed) return std::nullopt;

  std::string partitions = "The buckets:\n";
  for (std::size_t bucket = 0; bucket < buckets.size(); ++bucket) {
    partitions +=
        concat("\n- Bucket ", bucket, ": of R, ", sheet.pages_text(buckets[bucket].get_left_rel()),
               "; of S, ", sheet.pages_text(buckets[bucket].get_right_rel()), ".");
  }
  std::string tables = "R is the build side. The hash pages that are not empty:\n";
  for (const auto& [bucket, hash_pages] : sheet.hash_tables) {
    for (const auto& [page, built] : hash_pages) {
      tables += concat("\n- Bucket ", bucket, ", hash page ", page, ": ", joined(built, " "));
    }
  }
  return sheet.finish(
      {.givens = sheet.givens("Grace hash join"),
       .conventions = grace_conventions(mem_pages),
       .parts = {{"Show the pages of each bucket after partitioning.", partitions},
                 {"Which relation is the build side? Show each bucket's hash table.", tables}},
       .hardness = {sheet.hash_tables.size()}},
      result, asks_ios);
}

JoinProblem draw_nested_loop_problem(common::Random& random, const Config& config, bool asks_ios) {
  const uint block_pages = config.mem_size_in_page - 2;
  const std::size_t records = records_beyond(block_pages, config);
  Worksheet sheet(draw_relations(random, config, records, records + 2), config);
  const std::vector<uint> result =
      nested_loop_join(&sheet.disk, &sheet.mem, sheet.left, sheet.right, Observer(&sheet));

  return sheet.finish(
      {.givens = sheet.givens("block nested loops"),
       .conventions =
           {concat("The outer relation is read in blocks of ", counted(block_pages, "page"),
                   "; the last may be shorter. For each block, all pages of the inner "
                   "relation are read anew."),
            "The outer relation is the one that makes for fewer reads, or R on a tie.",
            "Each inner record, in order, is compared with those of the block, in order."},
       .parts = {{"How many pages are read with R as the outer relation, and how many with S? "
                  "Which is chosen, and how many blocks has it?",
                  concat(sheet.outer.left_reads, " with R and ", sheet.outer.right_reads,
                         " with S. ", sheet.outer.left_outside ? "R" : "S", " is chosen, and has ",
                         counted(sheet.blocks, "block"), ".")}},
       .hardness = {sheet.blocks}},
      result, asks_ios);
}

JoinProblem draw_sort_merge_problem(common::Random& random, const Config& config, bool asks_ios) {
  const uint mem_pages = config.mem_size_in_page;
  Worksheet sheet(
      draw_relations(random, config, usual_records(config), records_beyond(mem_pages, config)),
      config);
  const std::vector<uint> result =
      sort_merge_join(&sheet.disk, &sheet.mem, sheet.left, sheet.right, Observer(&sheet));

  std::string runs = "The runs:\n";
  for (const Worksheet::SortPass& pass : sheet.sort_passes) {
    for (const auto& [run, pages] : pass.runs) {
      runs += concat("\n- ", pass.name, ", run ", run, ": ", joined(pages, " "));
    }
  }
  return sheet.finish(
      {.givens = sheet.givens("sort-merge"),
       .conventions = {"Keys are ordered as numbers. Records with equal keys keep their order.",
                       concat("Pass 0 reads each relation ", mem_pages,
                              " pages at a time, sorts them, and writes them as a run."),
                       concat("If R and S then have more than ", mem_pages - 1,
                              " runs together, pass 1 merges the runs of S into one, and writes "
                              "it. Otherwise there is no pass 1."),
                       "The join reads all the remaining runs side by side, each once and to its "
                       "end, and pairs equal keys from the least up."},
       .parts = {{"Show the runs of R and of S after each pass, page by page.", runs}},
       .hardness = {sheet.sort_passes.size()}},
      result, asks_ios);
}

}  // namespace ghj
