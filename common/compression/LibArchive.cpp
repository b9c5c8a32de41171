#include "common/compression/LibArchive.hpp"

#include "common/Error.hpp"
#include "common/keys/XxHash.hpp"

namespace common {
namespace {

/// The message for when `compression` is out of reach; `remedy` would bring it back.
std::string without_libarchive(const Source& file, Compression compression,
                               const std::string& remedy) {
  const std::string tool = name_of(compression);
  return file.name() + ": " + tool + " needs libarchive; " + remedy +
         ", or pipe the data through " + tool + " (with -dc to read it)";
}

}  // namespace
}  // namespace common

#ifdef TRIO_HAVE_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#include <dlfcn.h>

#include <cerrno>
#include <exception>
#include <new>
#include <utility>
#include <vector>

#include "common/system/Region.hpp"

namespace common {
namespace {

struct Library {
  void* handle = nullptr;
  std::string failure;  ///< In the loader's words, if there is no handle.

  bool is_absent() const { return failure.find("o such file") != std::string::npos; }
};

/// libarchive needs a dozen other libraries, ICU among them. Linking them would double the time
/// that every command takes to start, so it is loaded on first use.
const Library& libarchive() {
  static const Library library = [] {
    Library tried;
    for (const char* path :
         {TRIO_LIBARCHIVE_NAME, TRIO_LIBARCHIVE_FOLDER "/" TRIO_LIBARCHIVE_NAME}) {
      if (void* handle = dlopen(path, RTLD_LAZY)) return Library{handle};
      tried.failure = dlerror();
      if (!tried.is_absent()) break;
    }
    return tried;
  }();
  return library;
}

void* libarchive_function(const char* name) {
  void* function = dlsym(libarchive().handle, name);
  if (function == nullptr) throw Error(std::string("libarchive is too old: it lacks ") + name);
  return function;
}

/// The function `name` of the loaded library, with the type that the header gives it.
#define LOADED(name) reinterpret_cast<decltype(&(name))>(libarchive_function(#name))

using Archive = std::unique_ptr<archive, int (*)(archive*)>;

void require_libarchive(const Source& file, Compression compression) {
  const Library& library = libarchive();
  if (library.handle != nullptr) return;
  throw Error(without_libarchive(
      file, compression,
      library.is_absent()
          ? "install libarchive13"
          : "it could not be loaded (" + library.failure + "), so check the limits in ulimit -a"));
}

/// `status` is that of choosing a filter. Anything short of success means that the library was
/// built without it, and would run an outside program.
void require_built_in(int status, const Source& file, Compression compression) {
  if (status != ARCHIVE_OK) {
    throw Error(without_libarchive(file, compression, "install one that has it built in"));
  }
}

Archive own(archive* made) {
  if (made == nullptr) throw std::bad_alloc();
  return {made, LOADED(archive_free)};
}

/// What went wrong, in brackets, or "". A lack of memory is thrown instead.
std::string reason_of(archive* failed) {
  const char* text = LOADED(archive_error_string)(failed);
  const std::string reason = text != nullptr ? text : "";
  // The filter for zstd has no error number for it.
  if (LOADED(archive_errno)(failed) == ENOMEM || reason.ends_with("not enough memory")) {
    throw std::bad_alloc();
  }
  return reason.empty() ? "" : " (" + reason + ")";
}

class ArchiveSource final : public Source {
 public:
  ArchiveSource(std::unique_ptr<Source> compressed, Compression compression)
      : compressed_(std::move(compressed)), compression_(compression) {
    archive* reader = archive_.get();
    const auto support_filter =
        compression == Compression::kZstd ? LOADED(archive_read_support_filter_zstd)
        : compression == Compression::kXz ? LOADED(archive_read_support_filter_xz)
                                          : LOADED(archive_read_support_filter_bzip2);
    require_built_in(support_filter(reader), *compressed_, compression);
    check(LOADED(archive_read_support_format_raw)(reader));
    check(LOADED(archive_read_support_format_empty)(reader));
    check(LOADED(archive_read_open)(reader, this, nullptr, supply, nullptr));
    // Data that no filter recognises would be passed on as it is.
    if (LOADED(archive_filter_code)(reader, 0) == ARCHIVE_FILTER_NONE) refuse();
    archive_entry* entry = nullptr;
    ended_ = check(LOADED(archive_read_next_header)(reader, &entry)) == ARCHIVE_EOF;
  }

  const std::string& name() const override { return compressed_->name(); }

  std::size_t read(std::span<char> buffer) override {
    const la_ssize_t count =
        ended_ ? 0 : check(read_data_(archive_.get(), buffer.data(), buffer.size()));
    ended_ = count == 0;
    // The library takes a bzip2 member with a damaged start for the end of the data.
    if (ended_ && LOADED(archive_filter_bytes)(archive_.get(), -1) != supplied_bytes_) refuse();
    return static_cast<std::size_t>(count);
  }

 private:
  static la_ssize_t supply(archive* /*reader*/, void* self, const void** bytes) {
    auto& source = *static_cast<ArchiveSource*>(self);
    try {
      *bytes = source.input_.data();
      const auto count = static_cast<la_ssize_t>(source.compressed_->read(source.input_));
      source.supplied_bytes_ += count;
      return count;
    } catch (...) {
      source.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  la_ssize_t check(la_ssize_t result) const {
    if (failure_) std::rethrow_exception(failure_);
    if (result < 0) refuse();
    return result;
  }

  [[noreturn]] void refuse() const {
    const std::string reason = reason_of(archive_.get());
    if (reason.find("too much memory") != std::string::npos) {
      throw InputError(name() + ": the zstd data needs a window of over 128 MiB; pipe it through " +
                       "zstd -dc --long=31");
    }
    throw InputError(name() + ": the " + name_of(compression_) + " data is damaged or cut short" +
                     reason);
  }

  std::unique_ptr<Source> compressed_;
  Compression compression_;
  std::vector<char> input_ = std::vector<char>(32 << 10);
  la_int64_t supplied_bytes_ = 0;
  std::exception_ptr failure_;  ///< Of `supply`: it must not unwind through C.
  bool ended_ = false;
  decltype(&archive_read_data) read_data_ = LOADED(archive_read_data);
  Archive archive_ = own(LOADED(archive_read_new)());
};

/// Not every libarchive gives a zstd frame a checksum, without which damage would read as data.
void add_checksum(std::string& frame, std::string_view text) {
  constexpr std::size_t kFlagsOffset = 4;
  constexpr char kHasChecksum = 4;
  if ((frame.at(kFlagsOffset) & kHasChecksum) != 0) return;
  frame[kFlagsOffset] |= kHasChecksum;
  frame.resize(frame.size() + 4);
  store(&frame[frame.size() - 4], static_cast<std::uint32_t>(xx_hash(text)));
}

/// Makes each block a whole stream, as pzstd and pbzip2 do: in all three formats, streams may
/// follow each other. The library's own threads would take tens of MiB, and change the bytes.
class ArchiveCodec final : public BlockCodec {
 public:
  ArchiveCodec(const File& file, Compression compression) : file_(file), compression_(compression) {
    new_writer();  // What the library lacks is refused before any work.
  }

  std::size_t block_bytes() const override { return 1 << 20; }
  std::size_t scratch_bytes() const override { return 7 << 19; }

  std::string compress(std::string_view block) const override {
    // No format grows text by a sixteenth. Only the part that is written becomes resident.
    const Region room(block.size() + block.size() / 16 + 4096);
    std::size_t used = 0;
    const Archive owner = new_writer();
    archive* writer = owner.get();
    check(writer, LOADED(archive_write_open_memory)(writer, room.data(), room.size(), &used));
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(
        LOADED(archive_entry_new)(), LOADED(archive_entry_free));
    if (!entry) throw std::bad_alloc();
    LOADED(archive_entry_set_filetype)(entry.get(), AE_IFREG);
    check(writer, LOADED(archive_write_header)(writer, entry.get()));
    check(writer, LOADED(archive_write_data)(writer, block.data(), block.size()));
    check(writer, LOADED(archive_write_close)(writer));
    std::string compressed(room.data(), used);
    if (compression_ == Compression::kZstd) add_checksum(compressed, block);
    return compressed;
  }

 private:
  Archive new_writer() const {
    Archive owner = own(LOADED(archive_write_new)());
    archive* writer = owner.get();
    const auto add_filter =
        compression_ == Compression::kZstd ? LOADED(archive_write_add_filter_zstd)
        : compression_ == Compression::kXz ? LOADED(archive_write_add_filter_xz)
                                           : LOADED(archive_write_add_filter_bzip2);
    require_built_in(add_filter(writer), file_, compression_);
    // These levels keep within `scratch_bytes`. The usual one of xz would take 94 MiB.
    const char* level = compression_ == Compression::kXz ? "0" : "3";
    check(writer,
          LOADED(archive_write_set_filter_option)(writer, nullptr, "compression-level", level));
    check(writer, LOADED(archive_write_set_format_raw)(writer));
    check(writer, LOADED(archive_write_set_bytes_in_last_block)(writer, 1));  // No padding.
    return owner;
  }

  void check(archive* writer, la_ssize_t result) const {
    if (result < 0) throw IoError("cannot compress " + file_.name() + reason_of(writer));
  }

  const File& file_;
  Compression compression_;
};

#undef LOADED

}  // namespace

std::unique_ptr<Source> decompress_with_libarchive(std::unique_ptr<Source> compressed,
                                                   Compression compression) {
  require_libarchive(*compressed, compression);
  return std::make_unique<ArchiveSource>(std::move(compressed), compression);
}

std::unique_ptr<BlockCodec> make_libarchive_codec(const File& file, Compression compression) {
  require_libarchive(file, compression);
  return std::make_unique<ArchiveCodec>(file, compression);
}

}  // namespace common

#else

std::unique_ptr<common::Source> common::decompress_with_libarchive(
    std::unique_ptr<Source> compressed, Compression compression) {
  throw InputError(
      without_libarchive(*compressed, compression, "install libarchive-dev and build again"));
}

std::unique_ptr<common::BlockCodec> common::make_libarchive_codec(const File& file,
                                                                  Compression compression) {
  throw UsageError(without_libarchive(file, compression, "install libarchive-dev and build again"));
}

#endif
