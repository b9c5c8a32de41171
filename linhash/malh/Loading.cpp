#include "linhash/malh/Loading.hpp"

#include <string>
#include <vector>

#include "common/text/Ascii.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {

bool spool_tuple(std::string_view tuple, const Info& info, common::Spool& tuples) {
  if (info.attributes > 1 && common::trimmed(tuple).empty()) return false;
  info.check_tuple(tuple);
  tuples.append(info.hash(tuple), tuple);
  return true;
}

void store_tuples(common::Spool& tuples, Inserter& inserter, Echo echo, common::ResultWriter& out,
                  const common::ProgressSink& progress) {
  std::uint64_t done = 0;
  std::vector<std::uint32_t> hashes;
  std::string lines;
  tuples.drain([&](const common::Spool::Chunk& chunk) {
    for (std::uint32_t offset = 0, ahead = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      if (offset == ahead) {
        hashes.clear();
        for (; ahead < chunk.end() && hashes.size() < Inserter::kPrefetchGroup;
             ahead = chunk.after(ahead)) {
          hashes.push_back(chunk.at(ahead).tag);
        }
        inserter.prefetch(hashes);
      }
      const auto [hash, tuple] = chunk.at(offset);
      const std::uint32_t bucket = inserter.insert(tuple, hash);
      lines.clear();
      if (echo.hashes) append_hash_line(lines, tuple, hash);
      if (echo.buckets) lines.append(tuple).append(" -> ").append(std::to_string(bucket)) += '\n';
      out.write(lines);
      if (echo.is_flushed) out.flush();
      if (++done % 4096 == 0) progress("tuples stored", done, tuples.count());
    }
  });
}

}  // namespace linhash::malh
