// Reads deal.II's parameter files, and remembers where each value came from. ParameterHandler's
// own reader refuses other letter case and byte-order marks, and lets a repeated key win.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "hjsolve/base/warnings.h"
#include "hjsolve/parameters/key.h"

namespace hjsolve {

struct Assignment {
  /// The key's path as it is declared.
  std::string key;
  std::string value;
  /// "FILE:LINE", for messages.
  std::string place;
  /// Paths in the value start from here.
  std::filesystem::path directory;
  bool from_command_line = false;
};

struct ParameterFile {
  /// In order, with included files in their place.
  std::vector<Assignment> assignments;
  /// Of lines that may not mean what their writer meant.
  Warnings warnings;
};

/// Reads the .prm, the JSON or the XML form, whatever the file's name. Throws InputError.
ParameterFile read_prm(const std::filesystem::path& file, const Keys& keys);

/// 'Section/Key=value'. Throws InputError.
Assignment read_override(const std::string& text, const Keys& keys);

}  // namespace hjsolve
