// Which of a file's fields is wanted, and which of its components.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace hjsolve {

struct FieldChoice {
  /// The index of the wanted component among `count`. It is empty for the magnitude. Throws
  /// InputError if the choice does not fit.
  [[nodiscard]] std::optional<std::size_t> component_among(std::size_t count) const;

  /// One value for each tuple of `count` components. Throws InputError, as that does.
  [[nodiscard]] std::vector<double> component_of(std::vector<double> tuples,
                                                 std::size_t count) const;

  /// Empty for the file's only field.
  std::string name;
  /// Empty for a scalar; or a number from 0, x, y, z, xx, xy and so on, or magnitude.
  std::string component{};
};

}  // namespace hjsolve
