// What the paged joins are measured against.
//
//   bench_paged sort   FILE P_R P_S               joins in memory with std::sort
//   bench_paged floor  FILE P_R P_S READS WRITES  moves that many pages, and does nothing else
//   bench_paged digest FILE P_R P_S TUPLES        prints a fingerprint of the result

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

#include "common/io/FileSystem.hpp"
#include "ghj/paged/TupleWriter.hpp"
#include "ghj/paged/Verifier.hpp"

namespace ghj::paged {
namespace {

std::vector<Tuple> read_sorted(File& file, Extent table) {
  std::vector<Tuple> tuples(tuples_in(table.pages));
  file.read(tuples.data(), table.first, table.pages);
  std::sort(tuples.begin(), tuples.end(), [](Tuple x, Tuple y) { return x.a < y.a; });
  return tuples;
}

int join_in_memory(File& file, Layout layout, Frames output) {
  const std::vector<Tuple> r = read_sorted(file, layout.r());
  const std::vector<Tuple> s = read_sorted(file, layout.s());
  TupleWriter result(file, layout.result(), output);
  auto match = s.begin();
  for (const Tuple tuple : r) {
    while (match != s.end() && match->a < tuple.a) ++match;
    if (match != s.end() && match->a == tuple.a) result.add(tuple.b, match->b);
  }
  return result.finish();
}

/// Writes new pages in order after S, and reads the file round and round, all in large calls.
void move_pages(File& file, Layout layout, int reads, int writes, Frames frames) {
  const Extent written{layout.result().first, writes};
  for (int page = written.first; page < written.end(); page += frames.count) {
    file.write(frames.data, page, std::min(frames.count, written.end() - page));
  }
  for (; reads > 0; reads -= written.end()) {
    scan(file, {0, std::min(reads, written.end())}, frames, [](Tuples) {});
  }
}

void run(const std::vector<std::string>& words) {
  const auto number = [&](std::size_t index) { return std::stoi(words.at(index)); };
  const auto bytes = common::posix_file_system().open(words.at(1), common::OpenMode::kUpdate);
  File file(*bytes);
  const Layout layout{number(2), number(3)};
  std::vector<char> buffer(bytes_in(kBatchPages));
  const Frames frames{buffer.data(), kBatchPages};

  if (words[0] == "sort") {
    std::cout << "tuples: " << join_in_memory(file, layout, frames) << '\n';
  } else if (words[0] == "floor") {
    move_pages(file, layout, number(4), number(5), frames);
    bytes->truncate(bytes_in(layout.first_scratch_page()));  // As GHJ paged join does.
  } else {
    const Fingerprint fingerprint = fingerprint_result(file, layout, number(4));
    std::cout << fingerprint.count << ' ' << fingerprint.sum << '\n';
  }
}

}  // namespace
}  // namespace ghj::paged

int main(int argc, char** argv) { ghj::paged::run({argv + 1, argv + argc}); }
