// What the parts of a run have to tell the user beside the solution.
#pragma once

#include <map>
#include <string>

#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"

namespace hjsolve {

struct Report {
  /// Measured quantities, by their names in summary.json.
  std::map<std::string, double> figures;
  Warnings warnings;
  /// What the run has found that the user should know, and that puts the result in no doubt.
  std::vector<std::string> notes{};
};

}  // namespace hjsolve
