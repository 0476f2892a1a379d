// Hints for formulas that are written as on paper, or as for other programs.
#pragma once

#include <string>

#include "hjsolve/formula/parser.h"

namespace hjsolve::formula {

/// How to write |a| among these symbols. No hint ends in a full stop.
std::string hint_for_bars(const Symbols& symbols);

/// How to write the derivative of u that `text` begins with, such as u_x, du/dx or grad(u). Empty
/// if it begins with none.
std::string hint_for_derivative(const std::string& text, const Symbols& symbols);

}  // namespace hjsolve::formula
