#include "common/io/Backup.hpp"

#include "common/Error.hpp"

namespace common {

std::string save_backup(FileSystem& files, File& file, const std::string& path) {
  std::string name = path + ".bak";
  while (files.exists(name)) name += '~';
  const auto copy = files.create_like(name, path);
  try {
    copy_contents(file, *copy);
    copy->sync();
    files.sync_directory_of(name);
  } catch (const IoError&) {
    files.remove(name);
    throw;
  }
  return name;
}

}  // namespace common
