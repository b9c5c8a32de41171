// Each block of the outer relation is compared with the whole inner one (Ramakrishnan and Gehrke,
// section 14.4.1). The M pages of memory:
//
//   | block page 0 | ... | block page M-3 | input | output |

#include "ghj/NestedLoopJoin.hpp"

#include <cstdint>

#include "common/cost/JoinCost.hpp"
#include "ghj/KeyIndex.hpp"
#include "ghj/Machine.hpp"

namespace ghj {

std::vector<uint> nested_loop_join(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                                   const Observer& observer) {
  const Machine machine{disk, mem, observer};
  const uint block_pages = mem->size() - 2;
  const uint input = mem->size() - 2;

  const PageIds left = page_ids(left_rel);
  const PageIds right = page_ids(right_rel);
  const std::uint64_t left_reads =
      common::nested_loop_reads(left.size(), right.size(), mem->size());
  const std::uint64_t right_reads =
      common::nested_loop_reads(right.size(), left.size(), mem->size());
  const bool left_is_outer = left_reads <= right_reads;
  observer.report(OuterChosen{left_reads, right_reads, left_is_outer});
  const PageIds& outer = left_is_outer ? left : right;
  const PageIds& inner = left_is_outer ? right : left;

  mem->reset();
  OutputBuffer output(machine, left_is_outer);
  for (std::size_t first = 0; first < outer.size(); first += block_pages) {
    observer.report(BlockBegun{});
    std::vector<Page*> block;
    for (uint page = 0; page < block_pages && first + page < outer.size(); ++page) {
      machine.read(outer[first + page], page);
      block.push_back(mem->mem_page(page));
    }
    KeyIndex index(block);
    std::vector<const Record*> matches;
    for (const uint page_id : inner) {
      for (const Record& record : machine.read(page_id, input)) {
        matches.clear();
        if (KeyIndex::is_needed_for(block)) {
          index.find(record, matches);
        } else {
          for (const Page* page : block) {
            for (const Record& candidate : *page) {
              if (candidate.same_key(record)) matches.push_back(&candidate);
            }
          }
        }
        observer.report(RecordProbed{record, matches});
        for (const Record* match : matches) output.add(*match, record);
      }
    }
  }
  return output.finish();
}

}  // namespace ghj
