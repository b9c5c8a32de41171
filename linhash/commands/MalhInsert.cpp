#include <string>

#include "linhash/batching/BatchBudget.hpp"
#include "linhash/commands/MalhTracing.hpp"
#include "linhash/commands/MalhVerbs.hpp"
#include "linhash/explain/MalhInsertNarrator.hpp"
#include "linhash/malh/Loading.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {
namespace {

/// One run of `insert`. Its output and its page are written before the commit, so that a failure to
/// write either changes nothing.
class Insertion {
 public:
  explicit Insertion(const common::Context& context)
      : command_(
            context,
            {.path = "linhash.exe malh insert",
             .operands = "NAME",
             .about =
                 "Stores the tuples of standard input, one a line, and prints the hash of each.\n"
                 "All of them are stored or, after an error or a crash, none.",
             .example = "linhash.exe malh gendata 250 3 101 | linhash.exe malh insert -q R",
             .reads_input = true}) {}

  int run(common::Arguments arguments) {
    common::OptionParser& parser = command_.parser;
    parser.add("-q, --quiet", "do not print the hashes", [this](auto&) { echo_.hashes = false; });
    parser.add_flag("-v, --verbose", "print the bucket of each tuple", echo_.buckets);
    parser.add_encoding(command_.text);
    parser.since(2, [&] { tracing_.add_to(parser); });
    name_ = parser.parse(arguments, 1, 1)[0];
    echo_.is_flushed = tracing_.explain;
    try {
      read_and_store();
    } catch (const common::Error& error) {
      if (!tracing_.explain && tracing_.html_path.empty()) throw;
      // The steps so far, or an error about the page alone, would not tell what was stored.
      throw common::Error(std::string(error.what()) +
                          (has_committed_ ? "; the tuples are stored" : "; no tuple was stored"));
    }
    return 0;
  }

 private:
  void read_and_store() {
    const common::StoreWorkspace& workspace = command_.workspace;
    look_at_relation();
    common::Trace trace = start_trace(command_, tracing_, name_);
    batching::Spool tuples(workspace, kMaxTupleBytes);
    read(tuples);
    if (tuples.count() == 0 && !trace.wanted()) return;

    const auto body = [&](batching::SpooledOutput& out) { store(tuples, trace, out); };
    if (echo_.hashes || echo_.buckets) {
      command_.write_results(body);
    } else {
      batching::SpooledOutput::run(workspace, body);
    }
  }

  /// It holds the lock only for a moment, since the input may be slow to come.
  void look_at_relation() {
    Relation relation(command_.workspace.for_one_pass(), name_, common::Access::kRead);
    info_ = relation.info();
    overflow_pages_ = relation.overflow_pages();
  }

  void read(batching::Spool& tuples) {
    common::FileSystem& files = command_.context.files;
    const bool echoes_at_once = echo_.hashes && !echo_.buckets && command_.input_is_terminal() &&
                                files.standard_output()->is_terminal();
    if (echoes_at_once) echo_.hashes = false;
    command_.read_lines([&](std::string_view tuple) {
      if (!spool_tuple(tuple, info_, tuples) || !echoes_at_once) return;
      std::string line;
      append_hash_line(line, tuple, info_.hash(tuple));
      files.standard_output()->write(line);
    });
  }

  void store(batching::Spool& tuples, common::Trace& trace, batching::SpooledOutput& out) {
    out.ignore_closed_pipe();
    const common::StoreWorkspace& workspace = command_.workspace;
    // A trace shows the steps in the course's order.
    const bool sweeps =
        !trace.wanted() && outgrows_cache(tuples, info_, overflow_pages_, workspace.budget_bytes);
    const batching::BatchBudget budget(workspace);
    Relation relation(sweeps ? budget.sweep_pool() : budget.relation_pool(tuples.memory_bytes()),
                      name_, common::Access::kWrite);
    if (relation.info().attributes != info_.attributes ||
        relation.info().choice_vector != info_.choice_vector) {
      throw common::InputError("the relation " + name_ + " was replaced while its input was read");
    }
    check_room_for(tuples, relation.info());
    const std::uint64_t count = tuples.count();
    MalhInsertNarrator narrator(relation, trace);
    if (trace.wanted()) narrator.introduce(name_, count);
    if (sweeps) {
      SweepInserter inserter(relation, workspace, tuples.has_spilled());
      store_tuples(tuples, inserter, echo_, out, workspace.progress);
    } else {
      Inserter inserter(relation, InsertObserver(trace.wanted() ? &narrator : nullptr));
      store_tuples(tuples, inserter, echo_, out, workspace.progress);
    }
    out.flush();
    try {
      trace.finish();
    } catch (const common::ClosedPipe&) {
      // The page went to a pipe. As with the output, a reader that leaves costs no tuple.
    }
    if (count > 0) relation.commit();
    has_committed_ = true;
  }

  StoreCommand command_;
  Echo echo_;
  common::TraceOptions tracing_;
  std::string name_;
  Info info_{};  ///< As it was before the input was read, like the next.
  std::uint32_t overflow_pages_ = 0;
  bool has_committed_ = false;
};

}  // namespace

int run_insert(const common::Context& context, common::Arguments arguments) {
  return Insertion(context).run(arguments);
}

}  // namespace linhash::malh
