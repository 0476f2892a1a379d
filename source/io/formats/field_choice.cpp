#include "hjsolve/io/formats/field_choice.h"

#include <fmt/core.h>

#include <cmath>

#include "hjsolve/base/error.h"
#include "hjsolve/base/text.h"

namespace hjsolve {
namespace {

// Tensors are stored row by row, and symmetric ones in the order of VTK.
std::vector<std::string> component_names(std::size_t count) {
  switch (count) {
    case 2: return {"x", "y"};
    case 3: return {"x", "y", "z"};
    case 4: return {"xx", "xy", "yx", "yy"};
    case 6: return {"xx", "yy", "zz", "xy", "yz", "xz"};
    case 9: return {"xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"};
    default: return {};
  }
}

}  // namespace

std::optional<std::size_t> FieldChoice::component_among(std::size_t count) const {
  const std::string wanted = fold(component);
  if (wanted.empty() && count == 1) return 0;
  if (wanted == "magnitude") return std::nullopt;
  const double number = to_number(wanted).value_or(-1);
  if (number >= 0 && number < static_cast<double>(count) && number == std::floor(number))
    return static_cast<std::size_t>(number);
  const std::vector<std::string> names = component_names(count);
  const std::string mirrored(wanted.rbegin(), wanted.rend());
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (names[k] == wanted || (count == 6 && names[k] == mirrored)) return k;
  }
  if (count == 1)
    throw InputError(
        fmt::format("the field is a scalar, and has no '{}'. Remove that.", component));
  throw InputError(fmt::format(
      "the field has {} components{}. After {} and a comma, choose one: {}{}a number from 0 to {}, "
      "or magnitude.",
      count, wanted.empty() ? "" : fmt::format(", and none is '{}'", component),
      name.empty() ? "the file" : "its name", join(names), names.empty() ? "" : ", ", count - 1));
}

std::vector<double> FieldChoice::component_of(std::vector<double> tuples, std::size_t count) const {
  const std::optional<std::size_t> chosen = component_among(count);
  const std::size_t size = tuples.size() / count;
  for (std::size_t i = 0; i < size; ++i) {
    double value = chosen ? tuples[i * count + *chosen] : 0;
    for (std::size_t k = 0; k < count && !chosen; ++k)
      value = std::hypot(value, tuples[i * count + k]);
    tuples[i] = value;
  }
  tuples.resize(size);
  return tuples;
}

}  // namespace hjsolve
