// Writes parameter files as deal.II's ParameterHandler does. Every run writes one, and most need no
// deal.II otherwise.
#pragma once

#include <string>

#include "hjsolve/parameters/parameters.h"

namespace hjsolve {

/// Every key with its default and its help.
std::string parameter_template(const Keys& keys);

/// Every key with its value.
std::string parameter_text(const Parameters& parameters);

}  // namespace hjsolve
