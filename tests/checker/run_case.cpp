// Runs a student's partition() and probe() on one case, and judges what they did.
//
//   run_case LEFT RIGHT STAGE_FILE FAULTS_FILE
//
// Each fault becomes a line of FAULTS_FILE. STAGE_FILE always names what is running, so that
// check-join.sh can say where a crash or a hang was. Standard output and error are the student's.

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <iterator>
#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"
#include "ghj/Join.hpp"
#include "tests/checker/course/Join.hpp"

namespace {

using common::concat;
using common::counted;
using ghj::PageRange;

/// Records or pairs as text, which is how they are both compared and shown.
using Items = std::vector<std::string>;

std::string describe(const Record& record) {
  return concat("(", common::printable(record.key()), " ", common::printable(record.data()), ")");
}

/// The course lets the two records of a pair come in either order.
std::string describe(const Record& a, const Record& b) {
  return concat(describe(std::min(a, b)), " with ", describe(std::max(a, b)));
}

/// A fresh disk that holds the two relations, and a fresh memory.
struct Machine {
  Machine(const char* left_path, const char* right_path)
      : left(disk.read_data(left_path)), right(disk.read_data(right_path)) {}

  std::vector<Record> records_of(PageRange pages) const {
    std::vector<Record> records;
    for (uint id = pages.first; id < pages.second; ++id) {
      records.insert(records.end(), disk.diskRead(id)->begin(), disk.diskRead(id)->end());
    }
    return records;
  }

  struct Traffic {
    std::size_t reads = 0;
    std::size_t writes = 0;
  };
  /// Since the last call.
  Traffic take_traffic() {
    const Traffic before = std::exchange(total, {mem.loadFromDiskTimes(), mem.flushToDiskTimes()});
    return {total.reads - before.reads, total.writes - before.writes};
  }

  Disk disk;
  Mem mem;
  PageRange left;
  PageRange right;
  Traffic total;
};

class Judge {
 public:
  Judge(const char* left_path, const char* right_path, const char* faults_path)
      : student_(left_path, right_path), reference_(left_path, right_path), faults_(faults_path) {}

  void check_partition() {
    reference_buckets_ =
        ghj::partition(&reference_.disk, &reference_.mem, reference_.left, reference_.right);
    buckets_ = ::partition(&student_.disk, &student_.mem, student_.left, student_.right);
    if (buckets_.size() != MEM_SIZE_IN_PAGE - 1) {
      fault("partition() returned ", counted(buckets_.size(), "bucket"),
            "; it should return MEM_SIZE_IN_PAGE - 1 = ", MEM_SIZE_IN_PAGE - 1);
    }
    check_side("left", reference_.left, &Bucket::get_left_rel);
    check_side("right", reference_.right, &Bucket::get_right_rel);
    check_traffic("partition()",
                  "flush a bucket's page only when it is full, or at the end of a "
                  "relation if it is not empty");
  }

  void check_probe() {
    ghj::probe(&reference_.disk, &reference_.mem, reference_buckets_);
    const std::vector<uint> result = ::probe(&student_.disk, &student_.mem, buckets_);
    check_pairs(result);
    // After a wrong partitioning, or with wrong pairs, other counts would only mislead.
    const bool comparable = !has_faults_;
    check_filling(result);
    if (comparable)
      check_traffic("probe()", "flush the output page only when it is full, or at the very end");
  }

  template <typename... Parts>
  void fault(const Parts&... parts) {
    faults_ << concat(parts...) << std::endl;
    has_faults_ = true;
  }

 private:
  void check_side(const std::string& side, PageRange relation,
                  std::vector<uint> (Bucket::*pages_of)() const) {
    Items found;
    Items misplaced;
    for (uint bucket = 0; bucket < buckets_.size(); ++bucket) {
      for (const uint id : (buckets_[bucket].*pages_of)()) {
        for (const Record& record : *student_.disk.diskRead(id)) {
          found.push_back(describe(record));
          const uint home = record.partition_hash() % (MEM_SIZE_IN_PAGE - 1);
          if (home == bucket) continue;
          misplaced.push_back(concat(found.back(), " is in bucket ", bucket,
                                     ", but partition_hash() % (MEM_SIZE_IN_PAGE - 1) is ", home));
        }
      }
    }
    report(misplaced, side + " record", " in the wrong partition");

    Items expected;
    for (const Record& record : reference_.records_of(relation)) {
      expected.push_back(describe(record));
    }
    compare(expected, found, "record", concat("the ", side, " side of the partitions"));
  }

  void check_pairs(const std::vector<uint>& result) {
    Items expected;
    for (const Record& left : reference_.records_of(reference_.left)) {
      for (const Record& right : reference_.records_of(reference_.right)) {
        if (left.key() == right.key()) expected.push_back(describe(left, right));
      }
    }
    Items found;
    for (const uint id : result) {
      const Page& page = *student_.disk.diskRead(id);
      if (page.size() % 2 != 0) fault("disk page ", id, " of the result ends with half a pair");
      for (uint i = 0; i + 1 < page.size(); i += 2) {
        found.push_back(describe(page.get_record(i), page.get_record(i + 1)));
      }
    }
    compare(expected, found, "pair", "the result");
  }

  void check_filling(const std::vector<uint>& result) {
    Items short_pages;
    for (std::size_t i = 0; i < result.size(); ++i) {
      const Page& page = *student_.disk.diskRead(result[i]);
      if (page.full() || (i + 1 == result.size() && !page.empty())) continue;
      short_pages.push_back(concat("page ", i, " holds ", page.size(), " of ", RECORDS_PER_PAGE,
                                   " records; only the last may have room, and none may be empty"));
    }
    report(short_pages, "result page", " not full");
  }

  void check_traffic(std::string_view function, std::string_view when_to_flush) {
    const Machine::Traffic actual = student_.take_traffic();
    const Machine::Traffic wanted = reference_.take_traffic();
    const auto check = [&](std::string_view verb, std::size_t pages, std::size_t wanted_pages,
                           std::string_view if_above, std::string_view if_below) {
      if (pages == wanted_pages) return;
      const bool above = pages > wanted_pages;
      fault(function, verb, counted(pages, "page"), above ? ", above" : ", below",
            " the reference's ", wanted_pages, ": ", above ? if_above : if_below);
    };
    check(" read ", actual.reads, wanted.reads, "load each page once",
          "load every page with loadFromDisk(), even where nothing can match");
    check(" wrote ", actual.writes, wanted.writes, when_to_flush,
          "flush every page that holds records with flushToDisk()");
  }

  void compare(Items expected, Items found, const std::string& noun, const std::string& place) {
    std::ranges::sort(expected);
    std::ranges::sort(found);
    Items missing;
    Items extra;
    std::ranges::set_difference(expected, found, std::back_inserter(missing));
    std::ranges::set_difference(found, expected, std::back_inserter(extra));
    report(missing, noun, " missing from " + place);
    for (std::string& item : extra) {
      if (std::ranges::binary_search(expected, item)) item += ", once too often";
    }
    report(extra, "extra " + noun, " in " + place);
  }

  /// One line for a kind of fault, with the first as an example.
  void report(const Items& items, const std::string& noun, const std::string& predicate) {
    if (items.empty()) return;
    fault(counted(items.size(), noun), predicate, items.size() > 1 ? ", for example: " : ": ",
          items.front());
  }

  Machine student_;
  Machine reference_;
  std::vector<Bucket> buckets_;
  std::vector<Bucket> reference_buckets_;
  std::ofstream faults_;
  bool has_faults_ = false;
};

/// A right join of any case takes a few milliseconds and megabytes.
void limit_resources() {
  const auto limit = [](auto resource, rlim_t amount) {
    const rlimit bounds{amount, amount + 1};
    ::setrlimit(resource, &bounds);
  };
  limit(RLIMIT_CPU, 1);
  limit(RLIMIT_FSIZE, 16 << 20);
  limit(RLIMIT_CORE, 0);
  if (!SANITIZED) limit(RLIMIT_AS, 1 << 30);
  ::alarm(10);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  limit_resources();
  std::cout << std::unitbuf;
  Judge judge(argv[1], argv[2], argv[4]);
  std::string stage;
  const auto enter = [&](const std::string& name) { std::ofstream(argv[3]) << (stage = name); };
  try {
    enter("partition()");
    judge.check_partition();
    enter("probe()");
    judge.check_probe();
  } catch (const std::bad_alloc&) {
    judge.fault(stage, " ran out of memory: look for a loop that never ends");
  } catch (const std::exception& error) {
    judge.fault(stage, " stopped with an error: ", error.what());
    if (stage == "probe()" && std::string_view(error.what()).starts_with("a record was loaded")) {
      judge.fault(
          "if that is a hash page: build on the relation with fewer records in all, and "
          "empty the table after each bucket");
    }
  }
  enter("done");
}
