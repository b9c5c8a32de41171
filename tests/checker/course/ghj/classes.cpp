// The classes of Join.hpp. Misuse ends the program, as it does in the course.

#include <fstream>
#include <tuple>

#include "../Harness.hpp"
#include "Join.hpp"
#include "Watcher.hpp"
#include "common/keys/MurmurHash.hpp"
#include "ghj/Config.hpp"

using harness::fail;
using harness::watcher;

namespace {

course_int hash_of(const string& text) {
  return static_cast<course_int>(common::murmur_hash(text) % ghj::HASH_RANGE);
}

template <typename Items>
auto& item_at(Items& items, course_int id, const char* noun) {
  const auto position = static_cast<size_t>(id);
  if (position >= items.size()) {
    fail("there is no " + (noun + (' ' + to_string(id))) + ", only " + to_string(items.size()) +
         " counted from 0");
  }
  return items[position];
}

}  // namespace

Record::Record(string record_key, string record_data)
    : key(std::move(record_key)), data(std::move(record_data)) {}

course_int Record::partition_hash() const { return hash_of(key); }
course_int Record::probe_hash() const { return hash_of("key:" + key); }

bool Record::operator==(const Record& other) const {
  watcher().comparing(*this, other);
  return key == other.key;
}

bool Record::operator<(const Record& other) const {
  return tie(key, data) < tie(other.key, other.data);
}

bool Record::equal(const Record& other) const { return key == other.key && data == other.data; }
void Record::print() const { cout << "Record with key=" << key << " and data=" << data << '\n'; }

course_int Page::size() const { return static_cast<course_int>(records.size()); }
bool Page::empty() const { return records.empty(); }
bool Page::full() const { return size() >= RECORDS_PER_PAGE; }
Record Page::get_record(course_int record_id) const {
  return item_at(records, record_id, "record");
}

void Page::reset() {
  watcher().emptying(*this);
  records.clear();
}

void Page::loadRecord(const Record& record) {
  watcher().loading_record(*this, record);
  if (full()) fail("a record was loaded into a full page");
  records.push_back(record);
}

void Page::loadPair(const Record& left, const Record& right) {
  watcher().loading_pair(*this, left, right);
  if (size() + 2 > RECORDS_PER_PAGE) fail("a pair was loaded into a full page");
  records.insert(records.end(), {left, right});
}

void Page::loadPage(const Page* other) {
  watcher().emptying(*this);
  records = other->records;
}

void Page::print() const {
  for (const Record& record : records) record.print();
}

pair<course_int, course_int> Disk::read_data(const char* file_name) {
  const auto begin = static_cast<course_int>(pages.size());
  ifstream file(file_name);
  Page page;
  for (string key, data; getline(file, key, ' ') && getline(file, data);) {
    if (page.full()) diskWrite(exchange(page, {}));
    page.loadRecord(watcher().numbered({key, data}));
  }
  return {begin, diskWrite(page) + 1};
}

Page* Disk::diskRead(course_int page_id) const {
  return item_at(pages, page_id, "disk page").get();
}

course_int Disk::diskWrite(const Page& page) {
  const auto page_id = static_cast<course_int>(pages.size());
  if (page_id == DISK_SIZE_IN_PAGE) fail("can not write to the disk due to out of disk space.");
  pages.push_back(make_shared<Page>(page));
  return page_id;
}

void Disk::print() const {
  for (const shared_ptr<Page>& page : pages) page->print();
}

void Disk::print(course_int page_id) const { diskRead(page_id)->print(); }

Mem::Mem() : pages(static_cast<size_t>(MEM_SIZE_IN_PAGE)) {}

void Mem::reset() {
  for (Page& page : pages) page.reset();
}

Page* Mem::mem_page(course_int mem_page_id) { return &item_at(pages, mem_page_id, "memory page"); }

void Mem::loadFromDisk(Disk* disk, course_int disk_page_id, course_int mem_page_id) {
  Page& page = *mem_page(mem_page_id);
  watcher().reading(disk_page_id, page);
  page = *disk->diskRead(disk_page_id);
  ++reads;
}

course_int Mem::flushToDisk(Disk* disk, course_int mem_page_id) {
  Page& page = *mem_page(mem_page_id);
  watcher().flushing(page);
  const course_int disk_page_id = disk->diskWrite(page);
  watcher().flushed(disk_page_id);
  page = Page();
  ++writes;
  return disk_page_id;
}

void Mem::print() const {
  for (const Page& page : pages) page.print();
}

#ifdef STARTER_OF_2018
Bucket::Bucket() : Bucket(&watcher().disk) {}
#endif
Bucket::Bucket(Disk* its_disk) : disk(its_disk) {}

vector<course_int> Bucket::get_left_rel() const { return left_rel; }
vector<course_int> Bucket::get_right_rel() const { return right_rel; }

void Bucket::add_left_rel_page(course_int page_id) {
  watcher().adding_to_bucket(page_id);
  num_left_rel_record += disk->diskRead(page_id)->size();
  left_rel.push_back(page_id);
}

void Bucket::add_right_rel_page(course_int page_id) {
  watcher().adding_to_bucket(page_id);
  num_right_rel_record += disk->diskRead(page_id)->size();
  right_rel.push_back(page_id);
}
