#include "linhash/malh/Reports.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace linhash::malh {
namespace {

using std::to_string;

/// Reads buckets, each once.
class BucketReader {
 public:
  BucketReader(Relation& relation, const ReportSink& sink)
      : relation_(relation), sink_(sink), seen_(relation.overflow_pages()) {}

  template <typename Visit>
  void read(std::uint32_t bucket, Visit visit) {
    const Info& info = relation_.info();
    relation_.walk(relation_.primary_page(bucket), [&](const TuplePage& page) {
      const TuplePageHeader header = page.header();
      visit(page);
      tuples_ += header.tuples;
      if (header.next != kNoPage) {
        if (seen_[header.next])
          relation_.fail(page.address(), "closes a cycle, or joins two chains");
        seen_[header.next] = true;
      }
      return true;
    });
    if (++buckets_ == info.pages && tuples_ != info.tuples) {
      relation_.fail(Relation::kInfoFile, "it counts " + to_string(info.tuples) +
                                              " tuples, but the pages hold " + to_string(tuples_));
    }
    if (buckets_ % 1024 == 0) sink_.progress("buckets read", buckets_, 0);
  }

 private:
  Relation& relation_;
  const ReportSink& sink_;
  std::vector<bool> seen_;
  std::uint64_t tuples_ = 0;
  std::uint32_t buckets_ = 0;
};

bool is_primary(const TuplePage& page) { return page.address().file == Relation::kDataFile; }

}  // namespace

SelectionCounts write_selection(Relation& relation, const Query& query, const ReportSink& sink,
                                const SelectObserver& observer) {
  const Info& info = relation.info();
  BucketReader reader(relation, sink);
  SelectionCounts counts;
  std::string lines;
  query.for_each_bucket([&](std::uint32_t bucket) {
    ++counts.buckets_read;
    reader.read(bucket, [&](const TuplePage& page) {
      ++counts.pages_read;
      // A wrong link or choice vector would hide tuples without a sign. One sample a page shows it.
      const std::string_view first = page.text().substr(0, page.text().find('\0'));
      if (!page.text().empty() && info.bucket_of(info.hash(first)) != bucket) {
        relation.fail(page.address(), "has a tuple that does not hash to its bucket");
      }
      lines.clear();
      for_each_tuple(page.text(), [&](std::string_view tuple) {
        if (!query.matches(tuple)) return;
        query.append_result(lines, tuple);
        ++counts.matches;
      });
      observer.report(PageSearched{bucket, page, lines});
      sink.write(lines);
    });
  });
  return counts;
}

void write_stats(Relation& relation, const ReportSink& sink) {
  const Info& info = relation.info();
  std::string text = "Global Info:\n#attrs:" + to_string(info.attributes) +
                     "  #pages:" + to_string(info.pages) + "  #tuples:" + to_string(info.tuples) +
                     "  d:" + to_string(info.depth) + "  sp:" + to_string(info.split_pointer) +
                     "\nChoice vector\n";
  for (const auto [attribute, bit] : info.choice_vector.entries) {
    text += to_string(attribute) + ',' + to_string(bit) + ':';
  }
  text.back() = '\n';
  sink.write(
      text +
      "Bucket Info:\n#    Info on pages in bucket\n     (pageID,#tuples,freebytes,ovflow)\n");

  BucketReader reader(relation, sink);
  for (std::uint32_t bucket = 0; bucket < info.pages; ++bucket) {
    reader.read(bucket, [&](const TuplePage& page) {
      const auto [used_bytes, next, tuples] = page.header();
      text =
          is_primary(page) ? (bucket < 10 ? "[ " : "[") + to_string(bucket) + "]  (d" : " -> (ov";
      text += to_string(page.address().number) + ',' + to_string(tuples) + ',' +
              to_string(kPayloadBytes - used_bytes) + ',';
      sink.write(text += next == kNoPage ? "-1)\n" : to_string(next) + ')');
    });
  }
}

void write_dump(Relation& relation, const ReportSink& sink) {
  BucketReader reader(relation, sink);
  std::string lines;
  for (std::uint32_t bucket = 0; bucket < relation.info().pages; ++bucket) {
    reader.read(bucket, [&](const TuplePage& page) {
      lines = is_primary(page) ? "Bucket[" + to_string(bucket) + "]\n" : "Ovflow->\n";
      std::ranges::replace(lines += page.text(), '\0', '\n');
      sink.write(lines);
    });
  }
}

}  // namespace linhash::malh
