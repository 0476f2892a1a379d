// Compares where a field has data with where a run has unknowns.
#pragma once

#include "hjsolve/base/warnings.h"
#include "hjsolve/problem/data_field.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

/// Says what lies outside the data: in `notes` if it is within half a cell of them, as on a curved
/// boundary, and else in `warnings`. Throws InputError if nearly all does. Also notes data that are
/// much finer than the space. All ranks must call it.
void report_coverage(const std::string& name, const DataField& field, const Space& space,
                     std::vector<std::string>& notes, Warnings& warnings);

/// The box around this rank's unknowns.
Box own_box(const Space& space);

}  // namespace hjsolve
