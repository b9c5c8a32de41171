#include "common/text/LibArchive.hpp"

#include "common/Error.hpp"

namespace common {
namespace {

/// The message for when `compression` is out of reach; `remedy` would bring it back.
std::string without_libarchive(const Source& file, Compression compression,
                               const std::string& remedy) {
  const std::string tool = name_of(compression);
  return file.name() + ": " + tool + " needs libarchive; " + remedy + ", or use a pipe with " +
         tool + " -dc or " + tool;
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

namespace common {
namespace {

/// libarchive needs a dozen other libraries, ICU among them. Linking them would double the time
/// that every command takes to start, so it is loaded on first use. Null if it is not installed.
void* libarchive() {
  static void* const library = [] {
    void* by_name = dlopen(TRIO_LIBARCHIVE_NAME, RTLD_LAZY);
    return by_name != nullptr ? by_name
                              : dlopen(TRIO_LIBARCHIVE_FOLDER "/" TRIO_LIBARCHIVE_NAME, RTLD_LAZY);
  }();
  return library;
}

void* libarchive_function(const char* name) {
  void* function = dlsym(libarchive(), name);
  if (function == nullptr) throw Error(std::string("libarchive is too old: it lacks ") + name);
  return function;
}

/// The function `name` of the loaded library, with the type that the header gives it.
#define LOADED(name) reinterpret_cast<decltype(&(name))>(libarchive_function(#name))

using Archive = std::unique_ptr<archive, int (*)(archive*)>;

void require_libarchive(const Source& file, Compression compression) {
  if (libarchive() == nullptr) {
    throw Error(without_libarchive(file, compression, "install libarchive13"));
  }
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

class ArchiveSource final : public Source {
 public:
  ArchiveSource(std::unique_ptr<Source> packed, Compression compression)
      : packed_(std::move(packed)), compression_(compression) {
    archive* reader = archive_.get();
    const auto support_filter =
        compression == Compression::kZstd ? LOADED(archive_read_support_filter_zstd)
        : compression == Compression::kXz ? LOADED(archive_read_support_filter_xz)
                                          : LOADED(archive_read_support_filter_bzip2);
    require_built_in(support_filter(reader), *packed_, compression);
    check(LOADED(archive_read_support_format_raw)(reader));
    check(LOADED(archive_read_support_format_empty)(reader));
    check(LOADED(archive_read_open)(reader, this, nullptr, supply, nullptr));
    // Data that no filter recognises would be passed on as it is.
    if (LOADED(archive_filter_code)(reader, 0) == ARCHIVE_FILTER_NONE) refuse();
    archive_entry* entry = nullptr;
    ended_ = check(LOADED(archive_read_next_header)(reader, &entry)) == ARCHIVE_EOF;
  }

  const std::string& name() const override { return packed_->name(); }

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
      const auto count = static_cast<la_ssize_t>(source.packed_->read(source.input_));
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
    if (LOADED(archive_errno)(archive_.get()) == ENOMEM) throw std::bad_alloc();
    const char* reason = LOADED(archive_error_string)(archive_.get());
    throw InputError(name() + ": the " + name_of(compression_) + " data is damaged or cut short" +
                     (reason != nullptr ? std::string(" (") + reason + ")" : ""));
  }

  std::unique_ptr<Source> packed_;
  Compression compression_;
  std::vector<char> input_ = std::vector<char>(32 << 10);
  la_int64_t supplied_bytes_ = 0;
  std::exception_ptr failure_;  ///< Of `supply`: it must not unwind through C.
  bool ended_ = false;
  decltype(&archive_read_data) read_data_ = LOADED(archive_read_data);
  Archive archive_ = own(LOADED(archive_read_new)());
};

class ArchivePacker final : public Packer {
 public:
  ArchivePacker(File& file, Compression compression) : file_(&file) {
    archive* writer = archive_.get();
    const auto add_filter =
        compression == Compression::kZstd ? LOADED(archive_write_add_filter_zstd)
        : compression == Compression::kXz ? LOADED(archive_write_add_filter_xz)
                                          : LOADED(archive_write_add_filter_bzip2);
    require_built_in(add_filter(writer), file, compression);
    // Each of these levels takes under 4 MiB. The usual one of xz would take 94.
    const char* level = compression == Compression::kXz ? "0" : "3";
    check(LOADED(archive_write_set_filter_option)(writer, nullptr, "compression-level", level));
    check(LOADED(archive_write_set_format_raw)(writer));
    check(LOADED(archive_write_set_bytes_in_last_block)(writer, 1));  // No padding.
    check(LOADED(archive_write_open)(writer, this, nullptr, deliver, nullptr));
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(
        LOADED(archive_entry_new)(), LOADED(archive_entry_free));
    if (!entry) throw std::bad_alloc();
    LOADED(archive_entry_set_filetype)(entry.get(), AE_IFREG);
    check(LOADED(archive_write_header)(writer, entry.get()));
  }
  /// Freeing the archive ends its stream, which must not make a part look like the whole.
  ~ArchivePacker() override {
    file_ = nullptr;
    archive_.reset();
  }

  void write(std::string_view bytes) override {
    check(write_data_(archive_.get(), bytes.data(), bytes.size()));
  }
  void finish() override { check(LOADED(archive_write_close)(archive_.get())); }

 private:
  static la_ssize_t deliver(archive* /*writer*/, void* self, const void* bytes, std::size_t count) {
    auto& packer = *static_cast<ArchivePacker*>(self);
    try {
      if (packer.file_ != nullptr) packer.file_->write({static_cast<const char*>(bytes), count});
      return static_cast<la_ssize_t>(count);
    } catch (...) {
      packer.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  void check(la_ssize_t result) const {
    if (failure_) std::rethrow_exception(failure_);
    if (result >= 0) return;
    const char* reason = LOADED(archive_error_string)(archive_.get());
    throw IoError("cannot compress " + file_->name() + ": " + (reason != nullptr ? reason : ""));
  }

  File* file_;
  std::exception_ptr failure_;  ///< Of `deliver`: it must not unwind through C.
  decltype(&archive_write_data) write_data_ = LOADED(archive_write_data);
  Archive archive_ = own(LOADED(archive_write_new)());
};

#undef LOADED

}  // namespace

std::unique_ptr<Source> unpack_with_libarchive(std::unique_ptr<Source> packed,
                                               Compression compression) {
  require_libarchive(*packed, compression);
  return std::make_unique<ArchiveSource>(std::move(packed), compression);
}

std::unique_ptr<Packer> make_libarchive_packer(File& file, Compression compression) {
  require_libarchive(file, compression);
  return std::make_unique<ArchivePacker>(file, compression);
}

}  // namespace common

#else

std::unique_ptr<common::Source> common::unpack_with_libarchive(std::unique_ptr<Source> packed,
                                                               Compression compression) {
  throw InputError(
      without_libarchive(*packed, compression, "install libarchive-dev and build again"));
}

std::unique_ptr<common::Packer> common::make_libarchive_packer(File& file,
                                                               Compression compression) {
  throw UsageError(without_libarchive(file, compression, "install libarchive-dev and build again"));
}

#endif
