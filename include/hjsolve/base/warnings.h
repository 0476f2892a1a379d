// Reasons why an answer may not be the viscosity solution.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace hjsolve {

/// A sequence of texts. Each has a code, which is the heading of its entry in
/// docs/reference/warnings.md and keeps its meaning in later releases.
class Warnings {
 public:
  using value_type = std::string;
  using const_iterator = std::vector<std::string>::const_iterator;

  Warnings() = default;
  /// Explicit, so that a search for its name finds every code.
  explicit Warnings(std::string code, std::string text) { add(std::move(code), std::move(text)); }

  void add(std::string code, std::string text);
  /// Puts `opening` before each of their texts.
  void append(const Warnings& others, const std::string& opening = "");
  /// Those whose texts are not among the others'.
  [[nodiscard]] Warnings without(const Warnings& others) const;

  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }
  [[nodiscard]] const std::vector<std::string>& codes() const { return codes_; }

  [[nodiscard]] const_iterator begin() const { return texts_.begin(); }
  [[nodiscard]] const_iterator end() const { return texts_.end(); }
  [[nodiscard]] std::size_t size() const { return texts_.size(); }
  [[nodiscard]] bool empty() const { return texts_.empty(); }

 private:
  std::vector<std::string> codes_;
  std::vector<std::string> texts_;
};

}  // namespace hjsolve
