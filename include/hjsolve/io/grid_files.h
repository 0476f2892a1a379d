// Writes fields on a grid: whole or sliced for ParaView, and whole for NumPy. A periodic axis has
// both of its ends.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "hjsolve/base/field.h"
#include "hjsolve/io/output_directory.h"
#include "hjsolve/spaces/grid/grid.h"
#include "hjsolve/spaces/view.h"

namespace hjsolve {

/// The coordinate at which each of some axes is held.
using Slice = std::map<int, double>;

/// The one to three axes that the slice leaves become x, y and z. All ranks must call this and the
/// next, and each throws RunError.
void add_frame(OutputDirectory& directory, const std::string& series, double time,
               const GridView& layout, const Slice& slice, const std::vector<NamedField>& fields);

/// The same as a file of its own, on one rank.
void write_vtu(const std::filesystem::path& path, const GridView& layout, const Slice& slice,
               const std::vector<NamedField>& fields);

/// Its indices are in the order of the axes.
void write_npy(const std::filesystem::path& path, const GridView& layout, const Field& values);

/// The coordinates of the nodes along an axis, or of the centres of its cells.
void write_npy(const std::filesystem::path& path, const Axis& axis, bool on_cells);

}  // namespace hjsolve
