#pragma once

#include <set>
#include <string>

#include "tests/checker/engine/Part.hpp"

namespace checker {

/// Whether `path` has the extension of a C++ source file or header.
bool names_code(const std::string& path);

/// A copy of a student's files, and of all that they include, in which the headers that the course
/// supplies are ours. The originals cannot be compiled where they lie, since a quoted include
/// finds the student's own constants.hpp first, whatever the compiler is told.
///
/// Each file is copied to its whole path below a new root, so `../` leads where it did.
class Sources {
 public:
  /// `path` is the student's folder, or a file in it. Throws common::UsageError if there is
  /// nothing to check.
  Sources(Recipe recipe, std::string path, std::string root);

  const std::string& original_folder() const { return folder_; }
  std::string copied_folder() const { return root_ + folder_; }

  // These are relative to either folder.
  /// The source files that are handed in.
  const Words& handed_in() const { return handed_in_; }
  /// The header of the class that our main.cpp calls; empty if we supply that.
  const std::string& header() const { return header_; }
  /// Copies the other source files that lie beside any file so far and may be needed, and returns
  /// them.
  Words copy_neighbours();

  /// The names of the student's own headers for which ours stand in.
  Words replaced() const { return {replaced_.begin(), replaced_.end()}; }

 private:
  /// The name of the file with that stem and one of the extensions, or nothing.
  std::string find(const std::string& stem, const Words& extensions) const;
  bool is_supplied(const std::string& stem) const;
  void copy_with_includes(const std::string& file);
  void supply(const std::string& header);
  void put(const std::string& file, const std::string& text) const;

  Recipe recipe_;
  std::string root_;
  std::string folder_;
  Words handed_in_;
  std::string header_;
  std::set<std::string> copied_;
  std::set<std::string> replaced_;
};

}  // namespace checker
