// Tkrzw's HashDBM, told the final size so that it never has to rebuild.

#if __has_include(<tkrzw_dbm_hash.h>)
#include <tkrzw_dbm_hash.h>

#include "tests/bench/index_peer.hpp"

namespace {

class Store {
 public:
  Store(const char* path, bool writable, std::int64_t count) {
    tkrzw::HashDBM::TuningParameters tuning;
    tuning.num_buckets = 2 * count;
    store_.OpenAdvanced(path, writable, tkrzw::File::OPEN_DEFAULT, tuning).OrDie();
  }
  ~Store() { store_.Close().OrDie(); }

  void put(std::string_view key, std::string_view value) { store_.Set(key, value).OrDie(); }
  std::string_view get(std::string_view key) {
    store_.Get(key, &value_).OrDie();
    return value_;
  }
  void sync() { store_.Synchronize(true).OrDie(); }

 private:
  tkrzw::HashDBM store_;
  std::string value_;
};

}  // namespace

int main(int argc, char** argv) { return bench::run_peer<Store>(argc, argv); }
#endif
