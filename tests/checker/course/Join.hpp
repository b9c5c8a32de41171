#pragma once

// The course's headers, as a student's Join.cpp expects them: our classes under global names. The
// build makes Record.hpp, Page.hpp and the rest, each of which only includes this file.

#include <iostream>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "ghj/Bucket.hpp"
#include "ghj/Mem.hpp"

using namespace std;  // The headers of 2019 did this, and files from then rely on it.

using ghj::Bucket, ghj::Disk, ghj::Mem, ghj::Page, ghj::Record, ghj::uint;
using ghj::DISK_SIZE_IN_PAGE, ghj::MEM_SIZE_IN_PAGE, ghj::RECORDS_PER_PAGE;

vector<Bucket> partition(Disk* disk, Mem* mem, pair<uint, uint> left_rel,
                         pair<uint, uint> right_rel);

vector<uint> probe(Disk* disk, Mem* mem, vector<Bucket>& partitions);
