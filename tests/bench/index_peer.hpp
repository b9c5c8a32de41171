#pragma once

#include <iostream>
#include <string>
#include <string_view>

#include "common/io/FileSystem.hpp"
#include "common/io/Writer.hpp"
#include "common/text/LineReader.hpp"

// What the peers of `linhash.exe index` share. They read and write text with our own classes, so
// that only the stores differ.
//
//   PEER load FILE COUNT < pairs     sets each key, and syncs at the end
//   PEER get FILE COUNT < keys       prints each key and its value

namespace bench {

/// `Store(path, writable, count)` opens the file, and has `put`, `get` and `sync`.
template <typename Store>
int run_peer(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: PEER load|get FILE COUNT\n";
    return 2;
  }
  const bool loads = std::string_view(argv[1]) == "load";
  Store store(argv[2], loads, std::stoll(argv[3]));
  common::LineReader lines(common::posix_file_system().standard_input(), {});
  common::Writer out(common::posix_file_system().standard_output());
  while (const auto line = lines.next_line()) {
    if (loads) {
      const std::size_t tab = line->find('\t');
      store.put(line->substr(0, tab), line->substr(tab + 1));
    } else {
      out.write(*line);
      out.put('\t');
      out.write(store.get(*line));
      out.put('\n');
    }
  }
  if (loads) store.sync();
  out.flush();
  return 0;
}

}  // namespace bench
