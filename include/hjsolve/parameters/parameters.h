// The values of a parameter file, with messages that name the file, the line and the key.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hjsolve/base/error.h"
#include "hjsolve/base/warnings.h"
#include "hjsolve/formula/constants.h"
#include "hjsolve/parameters/prm_reader.h"

namespace hjsolve {

class Parameters {
 public:
  /// The values of `keys` in `file`, under the overrides, each of which is 'Section/Key=value'.
  /// Without a file, paths start from the working directory. Throws InputError, as every method
  /// does.
  Parameters(Keys keys, const std::optional<std::filesystem::path>& file,
             const std::vector<std::string>& overrides = {});

  /// In the order of their declaration.
  [[nodiscard]] const Keys& keys() const { return keys_; }
  /// Of lines of the file that may not mean what their writer meant.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  void add_warning(std::string code, std::string text) {
    warnings_.add(std::move(code), std::move(text));
  }
  [[nodiscard]] const std::string& get(const Key& key) const;
  /// Changes the value, and keeps its origin.
  void set(const Key& key, const std::string& value);

  /// A value that must not be empty; `example` shows the user one.
  [[nodiscard]] const std::string& required(const Key& key, const std::string& example) const;
  /// Whether the value is `word`, in any letter case.
  [[nodiscard]] bool is(const Key& key, const std::string& word) const;
  /// The one of `allowed` that the value is.
  [[nodiscard]] std::string choice(const Key& key, const std::vector<std::string>& allowed) const;
  /// A formula in constants. `words` are what the key accepts in its place.
  [[nodiscard]] double number(const Key& key, const Constants& constants,
                              const std::vector<std::string>& words = {}) const;
  [[nodiscard]] int whole_number(const Key& key, int largest) const;
  /// Whether any of them differs from its default.
  [[nodiscard]] bool any_set(const Keys& keys) const;
  /// A file to read, relative to the file that names it, or with ~ to the home folder. The error
  /// for a Windows path does not name the key, so call it within `about`.
  [[nodiscard]] std::filesystem::path input_file(const Key& key) const {
    return input_file(key, get(key));
  }
  /// The same for a name that is a part of the value.
  [[nodiscard]] std::filesystem::path input_file(const Key& key, const std::string& text) const;

  /// "FILE:LINE: Section/Key".
  [[nodiscard]] std::string origin(const Key& key) const;
  [[noreturn]] void refuse(const Key& key, const std::string& reason) const;

  /// Refuses the first of these keys that is not at its default, so that none is ignored silently.
  void refuse_if_set(const Keys& keys, const std::string& reason) const;

  /// Calls `read`, and puts the key's origin before the message of an InputError.
  template <typename Read>
  auto about(const Key& key, const Read& read) const {
    return hjsolve::about(origin(key), read);
  }

 private:
  Keys keys_;
  std::map<std::string, Assignment> values_;
  Warnings warnings_;
};

/// An input file's path as used.prm records it: absolute, with the file's own name kept.
std::string anchored(const std::filesystem::path& file);

}  // namespace hjsolve
