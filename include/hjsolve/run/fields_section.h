// The key Problem/Fields: data from files or from memory, under names that formulas can use.
#pragma once

#include <set>

#include "hjsolve/base/warnings.h"
#include "hjsolve/parameters/parameters.h"
#include "hjsolve/problem/data_field.h"
#include "hjsolve/run/case_data.h"
#include "hjsolve/spaces/grid/grid.h"
#include "hjsolve/spaces/space.h"

namespace hjsolve {

Keys fields_keys();

struct LoadedFields {
  /// Adds what was noticed on reading, and what part of the space lies outside each field's data.
  /// Throws InputError if nearly all of it does. All ranks must call it.
  void report(const Space& space, std::vector<std::string>& run_notes,
              Warnings& run_warnings) const;

  /// On several ranks, lets each free the data that are far from its part of the space.
  void keep_own_parts(const Space& space) const;

  DataFields by_name;
  /// The names of those from memory, with checksums of their values.
  std::vector<std::string> from_memory;
  /// The names of those that are known to fit the domain's box.
  std::set<std::string> on_box;
  std::string origin;
  std::vector<std::string> notes;
  Warnings warnings;
  /// Whether a field was laid over the domain's mesh, and so must be made anew for a finer one.
  bool follow_mesh = false;
};

/// The domain, as far as fields depend on it.
struct FieldDomain {
  /// The unrefined box, if the domain is one.
  std::vector<Axis> box;
  /// Otherwise this loads the mesh, which only the first rank then has. All ranks must call it.
  std::function<const SimplexMesh&()> mesh;
  /// Into how many parts Domain/Refinements divides a cell of the box along each axis.
  std::size_t parts = 1;
};

/// It takes the values of the arrays in `data`. All ranks must call it. Throws InputError.
LoadedFields read_fields(const Parameters& parameters, const Constants& constants,
                         const FieldDomain& domain, CaseData& data);

/// The fields' names, with checksums in the place of their files.
std::string describe_fields(const Parameters& parameters, const LoadedFields& fields);

/// Throws InputError if a run in `directory` would remove a field's file.
void protect_fields(const Parameters& parameters, const std::filesystem::path& directory);

/// Makes the files' paths absolute, so that the parameters can be saved elsewhere.
void anchor_fields(Parameters& parameters);

}  // namespace hjsolve
