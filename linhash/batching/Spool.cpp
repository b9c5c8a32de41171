#include "linhash/batching/Spool.hpp"

#include "linhash/batching/BatchBudget.hpp"

namespace linhash::batching {

Spool::Spool(const common::StoreWorkspace& workspace, std::size_t max_record_bytes)
    : workspace_(workspace),
      buffer_(workspace_, {.chunk_bytes = BatchBudget(workspace).spool_bytes(),
                           .max_record_bytes = kHeaderBytes + max_record_bytes}) {}

void Spool::drain(const std::function<void(const Chunk&)>& visit) {
  buffer_.drain_chunks([&visit](std::span<char> records) { visit(Chunk(records)); });
  count_ = 0;
}

}  // namespace linhash::batching
