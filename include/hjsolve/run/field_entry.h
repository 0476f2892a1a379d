// One entry of Problem/Fields: 'name: file, option, ...' or 'name: regions(...)'.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace hjsolve {

struct FieldEntry {
  /// Throws InputError.
  explicit FieldEntry(const std::string& text);

  /// What stands between the brackets, if the source is the list of a constant for each region.
  [[nodiscard]] std::optional<std::string> regions() const;

  std::string name;
  /// A file, or that list.
  std::string source;
  std::vector<std::string> options;
};

/// What stands between the brackets, if `text` is of the form 'word(...)'.
std::optional<std::string> arguments_of(const std::string& word, const std::string& text);

}  // namespace hjsolve
