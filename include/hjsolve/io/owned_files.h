// Which files of a folder a run has written, so that the next one removes those and no others.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"

namespace hjsolve {

/// Whether it is a name that a run might give a file: no path, and nothing that XML would escape.
bool is_plain_name(const std::string& name);

/// What an earlier run in the folder has listed as its own.
std::vector<std::filesystem::path> earlier_files(const std::filesystem::path& directory);

/// It holds the folder's lock, which ends with the process.
class OwnedFiles {
 public:
  /// Throws InputError if another run has the folder.
  explicit OwnedFiles(std::filesystem::path directory);
  ~OwnedFiles();
  OwnedFiles(const OwnedFiles&) = delete;
  OwnedFiles& operator=(const OwnedFiles&) = delete;

  /// Lists a name before its file is written. Someone else's file of that name is renamed.
  void claim(const std::string& name);
  /// Renames a file, with a warning, so that no run replaces it.
  void set_aside(const std::string& name);
  /// Lists files that an earlier part of this run has written.
  void adopt(const std::set<std::string>& names);
  /// Removes all other listed files, and those that were never finished.
  void keep_only(const std::set<std::string>& names);

  [[nodiscard]] const std::set<std::string>& names() const { return names_; }

  Warnings warnings;

 private:
  void append(const std::string& lines);

  std::filesystem::path directory_;
  int descriptor_;
  std::set<std::string> names_;
};

}  // namespace hjsolve
