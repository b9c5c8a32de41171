#include "linhash/commands/IndexCommand.hpp"

#include <array>
#include <string>

#include "linhash/commands/Verbs.hpp"
#include "linhash/index/format/Header.hpp"

namespace linhash::index {

int run_index(const common::Context& context, common::Arguments arguments) {
  static constexpr auto kVerbs = std::to_array<common::Command>({
      {"create", "make an empty index", run_create},
      {"insert", "add entries", run_insert},
      {"get", "print the entries of keys", run_get},
      {"remove", "take out keys or entries", run_remove},
      {"scan", "print all entries", run_scan},
      {"print", "draw the directory and the buckets", run_print},
      {"stats", "print counts, the load factor and chain lengths", run_stats},
      {"check", "verify every checksum and invariant", run_check},
      {"compact", "give unused space back", run_compact},
      {"drop", "delete an index", run_drop},
      {"workload", "compare the schemes on uniform and skewed keys", run_workload},
  });
  constexpr common::CommandGroup kGroup{
      .path = "linhash.exe index",
      .about =
          "A hash index in one file. Keys and values are bytes, and a key may have many\n"
          "values. Each command takes effect whole or not at all, even in a crash.\n"
          "Exit status: 0; 1 if a key is absent or the check fails; 2 after an error.",
      .example =
          "linhash.exe index create fruit.idx\n"
          "  linhash.exe index insert fruit.idx apple red\n"
          "  linhash.exe index get fruit.idx apple",
      .verbs = kVerbs};
  try {
    return common::run_group(kGroup, context, arguments);
  } catch (const DamageError& error) {
    throw DamageError(error.what() + std::string(kSalvageAdvice));
  }
}

}  // namespace linhash::index
