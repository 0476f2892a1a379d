// Arrays as the values of a field. On several ranks the values stay in a file, and each rank loads
// only the pages of it that it looks at.
#pragma once

#include <filesystem>

#include "hjsolve/base/open_file.h"
#include "hjsolve/io/read_npy.h"
#include "hjsolve/spaces/grid/grid_data.h"

namespace hjsolve {

RegularData regular_data(Array array);

/// Of a .npy file. Throws InputError.
RegularData regular_data(const std::shared_ptr<const OpenFile>& file, const NpyHeader& header);

}  // namespace hjsolve
