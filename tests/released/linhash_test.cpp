// An outside program's use of release 0.1.0. It must compile and pass, unchanged, in every later
// one.

#include <gtest/gtest.h>
#include <unistd.h>

#include <sstream>

#include "linhash/LinHashIdx.hpp"
#include "linhash/index/Index.hpp"

namespace {

struct Listener {
  void on(const linhash::KeyFound& e) { seen << " found " << e.key << e.bucket; }
  void on(const linhash::KeyInserted& e) {
    seen << ' ' << e.key << '>' << e.bucket << e.overflowed;
  }
  void on(const linhash::SplitBegun& e) { seen << " split " << e.keys.size(); }
  void on(const linhash::KeyDealt& e) { seen << ' ' << e.key << '~' << e.bucket; }
  void on(const linhash::SplitEnded& e) { seen << " end " << e.next << e.level; }
  std::ostringstream seen;
};

TEST(LinHashIdx, ReportsAndPrints) {
  Listener listener;
  const linhash::Config config{2, 1, linhash::USING_HASH};
  linhash::LinHashIdx index(config, linhash::Observer(&listener));
  for (const char* key : {"2", "4", "2"}) index.insert(key);
  EXPECT_EQ(listener.seen.str(), " 2>00 4>01 split 2 2~2 4~0 end 10 found 22");
  EXPECT_TRUE(index.contains("4"));
  std::ostringstream out;
  index.print(out);
  EXPECT_TRUE(out.str().starts_with("Level: 0\n"));
  EXPECT_EQ(linhash::custom_hash("7"), 7U);
  EXPECT_EQ(linhash::Config().initial_num_buckets, linhash::INITIAL_NUM_BUCKETS);
}

TEST(Bucket, HoldsAChain) {
  linhash::Bucket bucket(linhash::MAX_BUCKET_SIZE);
  for (const char* key : {"a", "b", "c"}) bucket.insert(key);
  std::ostringstream out;
  bucket.print(out);
  EXPECT_NE(out.str().find("a b || c"), std::string::npos);
  EXPECT_TRUE(bucket.contains("c"));
  EXPECT_EQ(bucket.takeKeys(), (std::vector<std::string>{"a", "b", "c"}));
}

/// Overrides just what the release required.
class OwnFiles : public common::FileSystem {
 public:
  using Opened = std::unique_ptr<common::File>;
  Opened open(const std::string& path, common::OpenMode mode) override {
    return real_.open(path, mode);
  }
  Opened standard_input() override { return real_.standard_input(); }
  Opened standard_output() override { return real_.standard_output(); }
  Opened create_temporary(const std::string& in) override { return real_.create_temporary(in); }
  Opened create_output(const std::string& path) override { return real_.create_output(path); }
  bool exists(const std::string& path) override { return real_.exists(path); }
  void remove(const std::string& path) override { real_.remove(path); }
  void sync_directory_of(const std::string& path) override { real_.sync_directory_of(path); }

 private:
  common::FileSystem& real_ = common::posix_file_system();
};

TEST(Index, StoresAndFinds) {
  using namespace linhash::index;
  OwnFiles files;
  const common::StoreWorkspace workspace{
      {files, 1 << 20, 1, testing::TempDir(), common::ignore_progress}, [](const std::string&) {}};
  const std::string path = testing::TempDir() + "released-" + std::to_string(getpid());
  const Settings settings{SchemeKind::kExtendible, HashKind::kMix, 512};
  Index(workspace, path, common::Access::kCreate, settings).commit();
  {
    Index index(workspace, path, common::Access::kWrite);
    index.reserve(Volume{5, 100});
    for (const char* value : {"1", "2", "3", "4"}) index.insert("a", value);
    index.replace("b", "5");
    EXPECT_TRUE(index.remove("a", "1"));
    const std::vector<std::string_view> values = {"2", "9"};
    EXPECT_EQ(index.remove("a", values), 1U);
    EXPECT_EQ(index.remove("c"), 0U);
    index.commit();
  }
  Index index(workspace, path, common::Access::kWrite);
  const Index::EntryVisitor ignore = [](std::string_view, std::string_view) {};
  EXPECT_EQ(index.search("b"), "5");
  EXPECT_EQ(index.scan("a", ignore), 2U);
  index.scan(ignore, common::ignore_progress);
  EXPECT_TRUE(index.volume().entries == 3 && index.settings() == settings && !index.is_changed());
  EXPECT_GT(index.pool().counts().reads, 0U);
  index.destroy();
  EXPECT_FALSE(files.exists(index.path()));
}

}  // namespace
