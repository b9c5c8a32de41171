// Berkeley DB's hash method, without transactions, and with a cache that holds the whole file.

#if __has_include(<db.h>)
#include <db.h>

#include <stdexcept>

#include "tests/bench/index_peer.hpp"

namespace {

void check(int status) {
  if (status != 0) throw std::runtime_error(db_strerror(status));
}

DBT thing_of(std::string_view bytes) {
  return {.data = const_cast<char*>(bytes.data()), .size = static_cast<u_int32_t>(bytes.size())};
}

class Store {
 public:
  Store(const char* path, bool writable, std::int64_t /*count*/) {
    check(db_create(&store_, nullptr, 0));
    check(store_->set_cachesize(store_, 1, 0, 1));
    check(store_->open(store_, nullptr, path, nullptr, DB_HASH, writable ? DB_CREATE : DB_RDONLY,
                       0666));
  }

  void put(std::string_view key, std::string_view value) {
    DBT stored_key = thing_of(key);
    DBT stored_value = thing_of(value);
    check(store_->put(store_, nullptr, &stored_key, &stored_value, 0));
  }
  std::string_view get(std::string_view key) {
    DBT stored_key = thing_of(key);
    DBT value{};
    check(store_->get(store_, nullptr, &stored_key, &value, 0));
    return {static_cast<const char*>(value.data), value.size};
  }
  void sync() { check(store_->sync(store_, 0)); }

 private:
  DB* store_ = nullptr;
};

}  // namespace

int main(int argc, char** argv) { return bench::run_peer<Store>(argc, argv); }
#endif
