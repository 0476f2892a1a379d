// Writes the fields of a frame in the format that suits the space's view.
#pragma once

#include "hjsolve/io/grid_files.h"

namespace hjsolve {

/// What a run on a grid writes. Other spaces have no such choices.
struct GridOutput {
  /// Each slice is a series of frames, of which the first is solution.pvd. An empty slice is the
  /// whole grid.
  std::vector<Slice> slices;
  /// Whether the last state, and whether every frame, is written whole as .npy.
  bool last_array = false;
  bool every_array = false;
};

/// Says what each series of frames shows, unless that is the whole grid.
std::vector<std::string> describe_slices(const GridOutput& output, int dimension);

/// Adds a frame to each series. All ranks must call this and the others, which throw RunError.
void write_frame(OutputDirectory& directory, double time, const View& view,
                 const std::vector<NamedField>& fields, const GridOutput& output);

/// The same for a series with that name, which of a grid shows the first slice only.
void write_side_frame(OutputDirectory& directory, const std::string& series, double time,
                      const View& view, const std::vector<NamedField>& fields,
                      const GridOutput& output);

/// The same as a single .vtu file, on one rank.
void write_frame_file(const std::filesystem::path& path, const View& view,
                      const std::vector<NamedField>& fields, const GridOutput& output);

/// Writes each field of a grid whole, and the coordinates along each axis.
void write_arrays(OutputDirectory& directory, const GridView& grid,
                  const std::vector<NamedField>& fields);

}  // namespace hjsolve
