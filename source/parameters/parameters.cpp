#include "hjsolve/parameters/parameters.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "hjsolve/base/paths.h"
#include "hjsolve/base/text.h"

namespace hjsolve {

Parameters::Parameters(Keys keys, const std::optional<std::filesystem::path>& file,
                       const std::vector<std::string>& overrides)
    : keys_(std::move(keys)) {
  const std::string name = file ? file->string() : "the model";
  for (const Key& key : keys_) values_[key.path()] = {key.path(), key.default_value, name, {}};
  const std::filesystem::path path = file ? path_to_read(name) : "";
  if (file) {
    ParameterFile contents = read_prm(path, keys_);
    for (const Assignment& assignment : contents.assignments) values_[assignment.key] = assignment;
    warnings_ = std::move(contents.warnings);
  }
  for (const std::string& text : overrides) {
    Assignment assignment = read_override(text, keys_);
    assignment.place = file ? name + " with --set" : name;
    assignment.directory = path.parent_path();
    values_[assignment.key] = assignment;
  }
}

const std::string& Parameters::get(const Key& key) const {
  const std::string& value = values_.at(key.path()).value;
  return value.empty() ? key.default_value : value;
}

void Parameters::set(const Key& key, const std::string& value) {
  values_.at(key.path()).value = value;
}

const std::string& Parameters::required(const Key& key, const std::string& example) const {
  if (get(key).empty()) {
    refuse(key, fmt::format("it has no value. In subsection {}, write for example 'set {} = {}'.",
                            key.section, key.name, example));
  }
  return get(key);
}

bool Parameters::is(const Key& key, const std::string& word) const {
  return fold(get(key)) == word;
}

std::string Parameters::choice(const Key& key, const std::vector<std::string>& allowed) const {
  for (const std::string& word : allowed) {
    if (is(key, word)) return word;
  }
  refuse(key, fmt::format("'{}' is not available. {}Choose from: {}.", get(key),
                          suggestion(get(key), allowed), join(allowed)));
}

double Parameters::number(const Key& key, const Constants& constants,
                          const std::vector<std::string>& words) const {
  try {
    return constant_value(get(key), constants);
  } catch (const InputError& error) {
    if (words.empty() || get(key).find_first_of("0123456789()") != std::string::npos) {
      refuse(key, error.what());
    }
    refuse(key, fmt::format("'{}' is not available. {}Give a number, or: {}.", get(key),
                            suggestion(get(key), words), join(words)));
  }
}

int Parameters::whole_number(const Key& key, int largest) const {
  const double value = to_number(get(key)).value_or(-1);
  if (value < 0 || value > largest || value != std::floor(value)) {
    refuse(key, fmt::format("'{}' is not allowed. Give a whole number from 0 to {}.", get(key),
                            largest));
  }
  return static_cast<int>(value);
}

std::filesystem::path Parameters::input_file(const Key& key, const std::string& text) const {
  const Assignment& assignment = values_.at(key.path());
  const std::string name = unquote(text);
  const std::filesystem::path beside = assignment.directory / name;
  // A path that the shell completed starts from the working directory.
  std::error_code ignored;
  const bool completed = assignment.from_command_line && !exists(beside, ignored) &&
                         std::filesystem::exists(name, ignored);
  return path_to_read(name, completed ? "" : assignment.directory);
}

std::string Parameters::origin(const Key& key) const {
  return fmt::format("{}: {}", values_.at(key.path()).place, key.path());
}

bool Parameters::any_set(const Keys& keys) const {
  return std::any_of(keys.begin(), keys.end(),
                     [&](const Key& key) { return !is(key, key.default_value); });
}

void Parameters::refuse_if_set(const Keys& keys, const std::string& reason) const {
  for (const Key& key : keys) {
    if (!is(key, key.default_value)) refuse(key, reason);
  }
}

void Parameters::refuse(const Key& key, const std::string& reason) const {
  hjsolve::refuse(origin(key), reason);
}

std::string anchored(const std::filesystem::path& file) {
  const std::filesystem::path path = std::filesystem::absolute(file);
  return (weakly_canonical(path.parent_path()) / path.filename()).string();
}

}  // namespace hjsolve
