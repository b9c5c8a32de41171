#pragma once

// All of the course's headers for a Join.cpp. The classes do what those in ghj/ do, but are C++14,
// make public only what the course does, and tell a Watcher how they are used.

#include <iostream>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "constants.hpp"

using namespace std;  // The headers of 2019 did this, and files from then rely on it.

namespace harness {
class Watcher;
}

class Record {
 public:
  Record(string record_key, string record_data);

  course_int partition_hash() const;
  course_int probe_hash() const;
  bool operator==(const Record& other) const;
  bool operator<(const Record& other) const;
  bool equal(const Record& other) const;
  void print() const;

 private:
  friend class harness::Watcher;
  string key;
  string data;
  int number = 0;  ///< Counted from 1 through both relations.
};

class Page {
 public:
  course_int size() const;
  bool empty() const;
  bool full() const;
  void reset();
  Record get_record(course_int record_id) const;
  void loadRecord(const Record& record);
  void loadPair(const Record& left, const Record& right);
  void loadPage(const Page* other);
  void print() const;

 private:
  friend class harness::Watcher;
  vector<Record> records;
};

class Disk {
 public:
  pair<course_int, course_int> read_data(const char* file_name);
  Page* diskRead(course_int page_id) const;
  course_int diskWrite(const Page& page);
  void print() const;
  void print(course_int page_id) const;

 private:
  friend class harness::Watcher;
  vector<shared_ptr<Page>> pages;
};

class Mem {
 public:
  Mem();

  void reset();
  Page* mem_page(course_int mem_page_id);
  void loadFromDisk(Disk* disk, course_int disk_page_id, course_int mem_page_id);
  course_int flushToDisk(Disk* disk, course_int mem_page_id);
  size_t loadFromDiskTimes() const { return reads; }
  size_t flushToDiskTimes() const { return writes; }
  void print() const;

 private:
  vector<Page> pages;
  size_t reads = 0;
  size_t writes = 0;
};

class Bucket {
 public:
#ifdef STARTER_OF_2018
  Bucket();
#endif
  Bucket(Disk* its_disk);  // NOLINT(google-explicit-constructor): a Join.cpp may pass the disk.

  vector<course_int> get_left_rel() const;
  vector<course_int> get_right_rel() const;
  void add_left_rel_page(course_int page_id);
  void add_right_rel_page(course_int page_id);

  course_int num_left_rel_record = 0;
  course_int num_right_rel_record = 0;

 private:
  Disk* disk;
  vector<course_int> left_rel;
  vector<course_int> right_rel;
};

vector<Bucket> partition(Disk* disk, Mem* mem, pair<course_int, course_int> left_rel,
                         pair<course_int, course_int> right_rel);

vector<course_int> probe(Disk* disk, Mem* mem, vector<Bucket>& partitions);
