// Lays an array or an image over the domain, or over a box of its own. Each function throws
// InputError.
#pragma once

#include <filesystem>

#include "hjsolve/formula/constants.h"
#include "hjsolve/io/read_npy.h"
#include "hjsolve/spaces/grid/grid_data.h"

namespace hjsolve {

/// What an array is laid over, unless its options say otherwise.
struct ArrayGround {
  /// The domain's box, or for a mesh the box around it. It is called only if it is needed.
  std::function<std::vector<Axis>()> box;
  /// Whether the box has cells, which a .npy file must then fit.
  bool has_cells = false;
  /// Into how many parts the run divides each of them along an axis.
  std::size_t parts = 1;
};

bool is_array_file(const std::filesystem::path& path);

/// What the user should know of the reading is added to `notes`.
std::shared_ptr<const DataField> read_array_field(const std::filesystem::path& path,
                                                  const std::vector<std::string>& options,
                                                  const Constants& constants,
                                                  const ArrayGround& ground,
                                                  std::vector<std::string>& notes);

/// Of an array with a value for each node or each cell of the box.
std::shared_ptr<const DataField> array_on_box(Array array, const std::vector<Axis>& box,
                                              bool on_cells);

}  // namespace hjsolve
