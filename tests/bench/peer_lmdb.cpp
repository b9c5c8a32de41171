// LMDB, in one transaction, writing straight to its map.

#if __has_include(<lmdb.h>)
#include <lmdb.h>

#include <stdexcept>

#include "tests/bench/index_peer.hpp"

namespace {

void check(int status) {
  if (status != 0) throw std::runtime_error(mdb_strerror(status));
}

MDB_val value_of(std::string_view bytes) { return {bytes.size(), const_cast<char*>(bytes.data())}; }

class Store {
 public:
  Store(const char* path, bool writable, std::int64_t count) {
    check(mdb_env_create(&environment_));
    check(mdb_env_set_mapsize(environment_, static_cast<std::size_t>(count / 8192 + 1) << 20));
    check(mdb_env_open(environment_, path, MDB_NOSUBDIR | (writable ? MDB_WRITEMAP : MDB_RDONLY),
                       0666));
    check(mdb_txn_begin(environment_, nullptr, writable ? 0 : MDB_RDONLY, &transaction_));
    check(mdb_dbi_open(transaction_, nullptr, 0, &table_));
  }

  void put(std::string_view key, std::string_view value) {
    MDB_val stored_key = value_of(key);
    MDB_val stored_value = value_of(value);
    check(mdb_put(transaction_, table_, &stored_key, &stored_value, 0));
  }
  std::string_view get(std::string_view key) {
    MDB_val stored_key = value_of(key);
    MDB_val value{};
    check(mdb_get(transaction_, table_, &stored_key, &value));
    return {static_cast<const char*>(value.mv_data), value.mv_size};
  }
  void sync() { check(mdb_txn_commit(transaction_)); }

 private:
  MDB_env* environment_ = nullptr;
  MDB_txn* transaction_ = nullptr;
  MDB_dbi table_ = 0;
};

}  // namespace

int main(int argc, char** argv) { return bench::run_peer<Store>(argc, argv); }
#endif
