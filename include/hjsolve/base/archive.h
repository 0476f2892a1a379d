// The state that a run needs to go on, by name. One function of each part both saves and loads it.
//
// The names are part of the checkpoint format: they keep their meaning, and one that an older
// checkpoint lacks leaves its values as they are.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <type_traits>

#include "hjsolve/base/field.h"

namespace hjsolve {

class Archive {
 public:
  using Numbers = std::map<std::string, std::vector<double>>;
  /// Notes where the field is, or fills it.
  using FieldAccess = std::function<void(const std::string& name, Field& field)>;

  Archive(bool loading, Numbers& numbers, FieldAccess fields)
      : loading_(loading), numbers_(numbers), fields_(std::move(fields)) {}

  [[nodiscard]] bool is_loading() const { return loading_; }

  /// For a member, whose names are then its own.
  [[nodiscard]] Archive part(const std::string& name) const {
    Archive inner = *this;
    inner.prefix_ += name + '/';
    return inner;
  }

  /// Numbers, truth values, intervals and boxes, which are the same on all ranks.
  template <typename... Values>
  void keep(const std::string& name, Values&... values) const {
    std::vector<double>& stored = numbers_[prefix_ + name];
    std::size_t next = 0;
    (visit(stored, next, values), ...);
  }

  /// A list of any length, which is the same on all ranks.
  void keep_list(const std::string& name, std::vector<double>& values) const {
    if (!loading_) {
      numbers_[prefix_ + name] = values;
    } else if (const auto stored = numbers_.find(prefix_ + name); stored != numbers_.end()) {
      values = stored->second;
    }
  }

  /// A value for each unknown. It must stay in place until the checkpoint is written.
  void keep_field(const std::string& name, Field& field) const { fields_(prefix_ + name, field); }

 private:
  template <typename Value>
  void visit(std::vector<double>& stored, std::size_t& next, Value& value) const {
    if constexpr (std::is_same_v<Value, Box>) {
      for (Interval& range : value) visit(stored, next, range);
    } else if constexpr (std::is_same_v<Value, Interval>) {
      visit(stored, next, value.lower);
      visit(stored, next, value.upper);
    } else if (!loading_) {
      stored.push_back(static_cast<double>(value));
    } else if (next < stored.size()) {
      value = static_cast<Value>(stored[next++]);
    }
  }

  bool loading_;
  Numbers& numbers_;
  FieldAccess fields_;
  std::string prefix_;
};

}  // namespace hjsolve
